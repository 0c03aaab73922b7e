"""The binding to vendor/ksp. No other package touches CFFI."""
