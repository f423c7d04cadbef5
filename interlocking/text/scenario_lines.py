"""Writing a scenario that goes scan by scan, as a proof's counterexample and a journal's excerpt do."""

from __future__ import annotations

from collections.abc import Mapping

from interlocking.text.durations import show_duration

FORMAT = 1
"""The version of the scenario format."""


def scan_step(after: int, inputs: Mapping[str, bool], powered: bool | None = None) -> str:
    """Writes the line of the step `scan`."""
    power = [] if powered is None else [f"power {'on' if powered else 'off'}"]
    changes = (f"{'close' if closed else 'open'} {name}" for name, closed in inputs.items())
    return "  ".join([f"scan after {show_duration(after)}" if after else "scan", *power, *changes])
