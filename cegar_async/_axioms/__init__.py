"""Sets of axioms, from formulas or an ontology, and the questions that they make."""
