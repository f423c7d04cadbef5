"""Runs the proof on large samples of mutants, and accounts for those that it does not refute."""
