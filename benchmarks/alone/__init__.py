"""Measurements of cegar-async alone: evidence, scaling, and its behaviour inside a host."""
