"""Puts a run's inputs through today's circuit, which need not be the one that ran. All goes by name."""

from __future__ import annotations

import sqlite3
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from firmware_host.storage.journal.first_release import inferred_release
from firmware_host.storage.journal.runs import (
    RecordedRun,
    RecordedScan,
    RecordedStretch,
    release_of,
    scans_of,
    stretches_of,
)
from firmware_host.storage.journal.store import output_names
from interlocking.box import Box
from interlocking.build import build_box
from interlocking.circuits.language import fingerprint
from interlocking.circuits.model import InputRole
from interlocking.circuits.scan import Scan
from interlocking.text.source import Source

PERIOD = 10
LEEWAY = 500
"""How far another circuit's scans may be from the run's. At 30 times the speed, a period lasts 300 ms."""
MOST_PASSES_TO_SETTLE = 20
PERIODS_KEPT = 20


@dataclass(frozen=True)
class ReplayedScan:
    """One scan of a replay, beside what the run did in it."""

    time: int
    powered: bool
    inputs: dict[str, bool]
    recorded: dict[str, bool]
    """The outputs that changed in the run."""
    outputs: dict[str, bool]
    """Those that have changed now."""
    changed: list[int]
    is_extra: bool = False
    """The run had no scan here, but today's circuit has work to do."""
    taken_up: RecordedStretch | None = None
    """The stored state from which this scan began."""
    after_gap: bool = False


def rebuild_box(path: Path, run: RecordedRun) -> Box:
    """Builds the station as it was in a run of the journal at `path`, by today's rules."""
    return build_box(Source(f"{path}, run {run.id}", run.source))


class Replay:
    """Replays one run. `scan` has the state after each step."""

    def __init__(self, journal: sqlite3.Connection, run: RecordedRun, box: Box) -> None:
        self.run, self.box, self.scan = run, box, Scan(box.program)
        kept = release_of(journal, run)
        self.is_of_first_release = kept is None
        self.release = kept or inferred_release(journal, run, box)
        self.is_same_circuit = fingerprint(box.circuit) == run.circuit
        self._outputs = {self.scan.index[name] for name in output_names(box.circuit)}
        self._now, self._is_settled = 0, True
        self._periods = deque([PERIOD], maxlen=PERIODS_KEPT)

    def steps(self, journal: sqlite3.Connection, catching_up: bool = True) -> Iterator[ReplayedScan]:
        """Gives each scan of the run.

        A stored state is used where the journal begins or has a gap, and to catch up after straying.
        """
        taken_up, after_gap = None, False
        for number, stretch in enumerate(stretches_of(journal, self.run)):
            is_gap = not number or not stretch.follows_on
            if is_gap or (catching_up and self._has_strayed_from(stretch)):
                self.take_up(stretch)
                taken_up, after_gap = stretch, after_gap or is_gap
            for recorded in scans_of(journal, stretch):
                yield from self._scans_before(recorded)
                yield replace(self._recorded_scan(recorded), taken_up=taken_up, after_gap=after_gap)
                taken_up, after_gap = None, False
        yield from self._extra_scans(max(self._now + LEEWAY, self.run.last))

    def steps_of(self, scans: Iterable[RecordedScan], end: int) -> Iterator[ReplayedScan]:
        """Gives each scan of the one stretch that has just been taken up, and that lasts until `end`."""
        for recorded in scans:
            yield from self._scans_before(recorded)
            yield self._recorded_scan(recorded)
        yield from self._extra_scans(end + 1)

    def _scans_before(self, recorded: RecordedScan) -> Iterator[ReplayedScan]:
        # A scan without news from outside was for the old circuit's own work, and will do for today's too.
        return self._extra_scans(recorded.time - (PERIOD if recorded.inputs else LEEWAY))

    def _recorded_scan(self, recorded: RecordedScan) -> ReplayedScan:
        """Replays a scan of the run.

        One that only finishes the work of the scan before shows the run's period, which grows with its speed.
        """
        waited, deadline = recorded.time - self._now, self.scan.next_deadline
        step = self._scan(recorded)
        is_prompted = recorded.inputs or (deadline is not None and deadline <= recorded.time)
        if self.scan.had_work and not is_prompted and PERIOD <= waited <= LEEWAY:
            self._periods.append(waited)
        return step

    def _scan(self, recorded: RecordedScan) -> ReplayedScan:
        scan = self.scan
        inputs = {name: closed for name, closed in recorded.inputs.items() if name in self.box.circuit.inputs}
        scan.set_power(recorded.powered)
        for name, closed in inputs.items():
            scan.set_input(scan.index[name], closed)
        changed = scan.run(recorded.time)
        self._now, self._is_settled = recorded.time, not changed
        outputs = {scan.names[number]: scan.state[number] for number in changed if number in self._outputs}
        return ReplayedScan(recorded.time, recorded.powered, inputs, recorded.outputs, outputs, changed)

    def _extra_scans(self, before: int) -> Iterator[ReplayedScan]:
        """Gives the scans that only today's circuit needs.

        Only scans that did something were recorded, and another circuit has its work at other times.
        """
        while not self.is_same_circuit and (due := self._next_work) is not None and due < before:
            step = self._scan(RecordedScan(due, self.scan.powered, {}, {}))
            if self.scan.had_work:
                yield replace(step, is_extra=True)

    @property
    def _next_work(self) -> int | None:
        times = self.scan.next_deadline, None if self._is_settled else self._now + max(self._periods)
        return min((time for time in times if time is not None), default=None)

    def _has_strayed_from(self, stretch: RecordedStretch) -> bool:
        outputs = self.release.outputs & self.scan.index.keys()
        return not self.is_same_circuit and any(self.scan[name] != (name in stretch.up) for name in outputs)

    def is_before_first_scan(self, stretch: RecordedStretch) -> bool:
        relays = self.box.circuit.relays.items()
        return stretch.powered and not any(name in stretch.up for name, relay in relays if not relay.latched)

    def take_up(self, stretch: RecordedStretch) -> None:
        """Puts the scan in the state with which a stretch begins."""
        scan, circuit = self.scan, self.box.circuit
        added = (each for name, each in circuit.inputs.items() if name not in self.release.inputs)
        at_rest = {each.name for each in added if each.on_at_rest or each.role is InputRole.START}
        timed = {name for name, relay in circuit.relays.items() if relay.delay}
        timers = {name: left for name, left in stretch.timers.items() if name in timed}
        scan.resume(stretch.up | at_rest, timers, stretch.time)
        scan.powered, self._now, self._is_settled = stretch.powered, stretch.time, True
        if not self.is_same_circuit and stretch.powered and not self.is_before_first_scan(stretch):
            self._settle_added_relays(stretch)

    def _settle_added_relays(self, stretch: RecordedStretch) -> None:
        """Gives a state to the relays that the run lacked.

        One that is fed, yet was neither up nor timing, is new, and is taken to have been fed for long.
        """
        scan, known = self.scan, stretch.up | stretch.timers.keys() | self.release.outputs
        unknown = [scan.index[name] for name in self.box.circuit.relays if name not in known]
        for _ in range(MOST_PASSES_TO_SETTLE):
            before = scan.state.copy()
            for number in unknown:
                scan.state[number] = scan.program.coils[number](scan.state)
            if scan.state == before:
                return
