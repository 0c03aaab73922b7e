"""Benchmarks for cegar-async and other modal provers. Start with ``python -m benchmarks -h``.

Timing needs Linux.
"""


class BenchmarkError(Exception):
    """A mistake in the options, the corpus or the results file, explained in one line."""
