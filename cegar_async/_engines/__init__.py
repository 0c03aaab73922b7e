"""The search, as plain synchronous code."""
