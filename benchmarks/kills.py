"""Kills boxes at random moments, and counts those that lost latched state."""

from __future__ import annotations

from collections.abc import Iterator

from tests.support.faults.kills import STATIONS, kill_once

KILLS = 200


def measure() -> Iterator[str]:
    losses = [loss for seed in range(KILLS) if (loss := kill_once(STATIONS[seed % len(STATIONS)], seed))]
    yield f"{KILLS} kills, of which {len(losses)} lost latched state {losses[:1] or ''}"
