"""Knowledge bases: axioms that are read once and asked about many times.

a theory -> warm reasoners -> answers, hierarchies and explanations
"""
