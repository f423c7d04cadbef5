"""Injects faults, for the tests and for the benchmarks."""
