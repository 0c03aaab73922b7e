"""From text or Python operators to a question: one table of nodes, and what is asked of them."""
