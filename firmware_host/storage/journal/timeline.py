"""One stretch of a run, replayed once and kept so that the state at any moment in it is quick to find."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from firmware_host.storage.journal.replay import Replay
from firmware_host.storage.journal.runs import RecordedScan, RecordedStretch
from interlocking.circuits.scan import Scan


class CircuitState(NamedTuple):
    relays: list[bool]
    time_left: dict[str, int]
    powered: bool


class _Step(NamedTuple):
    """One scan, in arrays: a large station has dozens of timers running in each."""

    time: int
    powered: bool
    picked_up: Sequence[int]
    dropped: Sequence[int]
    timers: Sequence[int]
    time_left: Sequence[int]


class Timeline:
    def __init__(self, replay: Replay, stretch: RecordedStretch, scans: Iterable[RecordedScan], end: int) -> None:
        scan = replay.scan
        replay.take_up(stretch)
        self._names, self._start = scan.names, scan.state.copy()
        self._steps = [_step(scan, stretch.time, [])]
        self._steps += (_step(scan, step.time, step.changed) for step in replay.steps_of(scans, end))

    def at(self, time: int) -> CircuitState:
        """Gives the state after every scan up to and including `time`, which is not before the stretch begins."""
        steps = self._steps[: bisect_right(self._steps, time, lo=1, key=lambda step: step.time)]
        relays = self._start.copy()
        for step in steps:
            for number in step.picked_up:
                relays[number] = True
            for number in step.dropped:
                relays[number] = False
        last = steps[-1]
        timers = zip(last.timers, last.time_left, strict=True)
        time_left = {self._names[number]: max(last.time + left - time, 0) for number, left in timers}
        return CircuitState(relays, time_left, last.powered)


def _step(scan: Scan, time: int, changed: list[int]) -> _Step:
    picked_up = array("I", [number for number in changed if scan.state[number]])
    dropped = array("I", [number for number in changed if not scan.state[number]])
    timers = scan.time_left(time)
    return _Step(time, scan.powered, picked_up, dropped, array("I", timers), array("q", timers.values()))
