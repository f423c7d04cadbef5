"""One stretch of a run, replayed once and kept so that the state at any moment in it is quick to find."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from firmware_host.storage.journal.replay import Replay
from firmware_host.storage.journal.runs import RecordedScan, RecordedStretch


class CircuitState(NamedTuple):
    relays: list[bool]
    time_left: dict[str, int]
    powered: bool


class _Step(NamedTuple):
    time: int
    changes: list[tuple[int, bool]]
    timers: dict[str, int]
    powered: bool


class Timeline:
    def __init__(self, replay: Replay, stretch: RecordedStretch, scans: Iterable[RecordedScan], end: int) -> None:
        scan = replay.scan
        replay.take_up(stretch)
        self._start = scan.state.copy()
        self._steps = [_Step(stretch.time, [], scan.timers(stretch.time), scan.powered)]
        for step in replay.steps_of(scans, end):
            changes = [(number, scan.state[number]) for number in step.changed]
            self._steps.append(_Step(step.time, changes, scan.timers(step.time), step.powered))

    def at(self, time: int) -> CircuitState:
        """Gives the state after every scan up to and including `time`, which is not before the stretch begins."""
        steps = self._steps[: bisect_right(self._steps, time, lo=1, key=lambda step: step.time)]
        relays = self._start.copy()
        for step in steps:
            for number, up in step.changes:
                relays[number] = up
        last = steps[-1]
        time_left = {name: max(last.time + left - time, 0) for name, left in last.timers.items()}
        return CircuitState(relays, time_left, last.powered)
