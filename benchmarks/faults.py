"""Runs the long fault campaign, on every kind of device."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from tests.support.faults.campaign import MAPS, Campaign

FAULTS = 10_000


def measure() -> Iterator[str]:
    for seed, (io, station) in enumerate(MAPS.items()):
        outcome = Campaign(station, io, seed).run(len(range(seed, FAULTS, len(MAPS))))
        kinds = ", ".join(f"{count} {kind}" for kind, count in sorted(outcome.kinds.items()))
        yield f"{Path(io).name}: {outcome.kinds.total()} faults ({kinds}), {outcome.met_clear_signal} with a signal off"
        yield f"  {outcome.trains} trains, {len(outcome.accidents)} accidents {outcome.accidents[:1] or ''}"
        yield f"  unsafe for at most {outcome.longest[0]} ms of {outcome.allowed} allowed: {outcome.longest[1]}"
