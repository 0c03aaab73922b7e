"""Runs beside other provers and reasoners, and their reports."""
