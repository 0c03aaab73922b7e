"""What the statements of a TPTP file mean. The native reader has read their formulas."""
