"""Knowledge bases: axioms that are read once and asked about many times.

sources -> a theory -> warm reasoners -> answers, hierarchies and explanations
"""
