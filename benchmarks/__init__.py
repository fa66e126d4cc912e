"""Benchmarks: ``make bench``, or ``make bench ONLY=values`` for one group."""
