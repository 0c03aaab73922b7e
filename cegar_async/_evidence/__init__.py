"""Models and proofs: building, showing, storing and checking them."""
