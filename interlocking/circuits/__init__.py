"""Relay circuits and how they are evaluated. Nothing here knows about railways."""
