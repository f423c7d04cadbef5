"""A stretch of a run as a scenario, scan by scan, with what the outputs did as its expectations."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from firmware_host.storage.journal.replay import Replay, ReplayedScan
from firmware_host.storage.journal.runs import gaps_between, spans_by_run
from firmware_host.storage.journal.station_copy import copy_as_comments, title_of
from interlocking.box import Box
from interlocking.circuits.model import OutputRole
from interlocking.circuits.scan import Scan
from interlocking.explain.events import EventNamer
from interlocking.simulation.rig import Rig
from interlocking.text.durations import show_clock
from interlocking.text.mistakes import printable
from interlocking.text.scenario_lines import FORMAT, scan_step

SCANS_TO_SETTLE = 4
SETTLED_AFTER = 3_600_000


class Excerpt(NamedTuple):
    text: str
    begins_at: int
    """From here on it has the state of the run."""
    cut_short_at: int | None
    """Where a gap in the journal ends it early."""


def excerpt(journal: sqlite3.Connection, replay: Replay, start: int, end: int) -> Excerpt | None:
    """Gives the scenario, or None if no moment to begin from is left.

    It begins at the last moment before `start` whose state follows from the inputs alone.
    """
    run, box, scan, rig = replay.run, replay.box, replay.scan, Rig(replay.box)
    rig.get_ready()
    namer, lines = EventNamer(box), list[str]()
    begun, begins_at, before, powered = False, 0, 0, True
    restart: _Restart | None = None
    gap_starts = [since for since, _ in gaps_between(spans_by_run(journal)[run.id])]
    for step in replay.steps(journal, catching_up=False):
        is_cut_short = begun and step.after_gap and any(max(before, start) <= each <= step.time for each in gap_starts)
        if step.time > end or is_cut_short:
            break
        if step.after_gap:
            begun, restart = False, _Restart(box, rig.scan, scan)
        if begun:
            lines += _steps(step, before, powered) + list(_expectations(box, scan, step))
            lines += (
                printable(f"    # {show_clock(step.time)}  {text}") for text in namer.describe(step.changed, scan.state)
            )
        elif restart and (prelude := restart.follow(step)):
            begun, lines, begins_at = True, prelude, step.time
        if (step.time <= start or not begun) and (prelude := _from_rest(box, rig.scan, scan, step)):
            begun, lines, begins_at = True, prelude, step.time
        before, powered = step.time, step.powered
    cut_short_at = next((each for each in gap_starts if before <= each < end), None)
    until = min(end if cut_short_at is None else cut_short_at, run.last)
    if not begun or until < start:
        return None
    if until > before:
        lines += [f"# Timers run on until {show_clock(until)}.", scan_step(until - before, {})]
    text = "\n".join([title_of(run), f"format {FORMAT}", *lines, "", *copy_as_comments(run), ""])
    return Excerpt(text, begins_at, cut_short_at)


def _steps(step: ReplayedScan, before: int, powered: bool) -> list[str]:
    return [scan_step(step.time - before, step.inputs, None if step.powered == powered else step.powered)]


def _expectations(box: Box, scan: Scan, step: ReplayedScan) -> Iterator[str]:
    if not step.outputs:
        return
    for output in box.circuit.outputs.values():
        if output.role is OutputRole.MARK or not (output.name in step.outputs or output.flasher in step.outputs):
            continue
        if output.flasher and scan[output.flasher]:
            yield f"expect lamp {output.name} flashing"
        else:
            yield f"expect lamp {output.name} {'on' if scan[output.name] else 'off'}"


def _differences(box: Box, ready: Scan, scan: Scan) -> dict[str, bool]:
    return {name: scan[name] for name in box.circuit.inputs if scan[name] != ready[name]}


class _Restart:
    """A box at rest that is switched on again, and gets the run's scans until it is in the run's state.

    That may take a while, since it has latched relays up that a new box has yet to set.
    """

    def __init__(self, box: Box, ready: Scan, scan: Scan) -> None:
        self._box, self._scan, self._trial = box, scan, ready.copy()
        self._trial.cut_power()
        self._before: int | None = None
        self._lines = ["restart"]

    def follow(self, step: ReplayedScan) -> list[str] | None:
        """Takes the scan that has just been replayed. Gives the steps so far, if they reach the same state."""
        trial, scan = self._trial, self._scan
        if self._before is None:
            step = replace(step, inputs=_differences(self._box, trial, scan))
        self._lines += _steps(step, step.time if self._before is None else self._before, trial.powered)
        self._before = step.time
        trial.set_power(step.powered)
        for name, closed in step.inputs.items():
            trial.set_input(trial.index[name], closed)
        trial.run(step.time)
        same = trial.state == scan.state and trial.time_left(step.time) == scan.time_left(step.time)
        return self._lines if same else None


def _essence(box: Box, scan: Scan, now: int) -> tuple[list[bool], dict[str, int]]:
    """Gives the state without the marks, on which nothing depends."""
    marks = {name for name, output in box.circuit.outputs.items() if output.role is OutputRole.MARK}
    timers = {name: left for name, left in scan.timers(now).items() if name not in marks}
    return [up for name, up in zip(scan.names, scan.state, strict=True) if name not in marks], timers


def _from_rest(box: Box, ready: Scan, scan: Scan, step: ReplayedScan) -> list[str] | None:
    """Gives the steps that reach this state from rest, if there are any.

    It tries only when a route has just come free or a section vacant, as it takes a few whole scans.
    """
    vacancies = {section.vacant.name for section in box.sections.values()}
    if not step.powered or step.inputs or not any(scan.names[number] in vacancies for number in step.changed):
        return None
    if any(scan[relays.held.name] for each, relays in box.routes.items() if each.begin in box.worked_signals):
        return None
    inputs, waits = _differences(box, ready, scan), [0] * SCANS_TO_SETTLE + [SETTLED_AFTER] * SCANS_TO_SETTLE
    for restarted in (False, True):
        trial, now = ready.copy(), 0
        if restarted:
            trial.cut_power()
        for name, closed in inputs.items():
            trial.set_input(trial.index[name], closed)
        for wait in waits:
            now += wait
            trial.run(now)
        if _essence(box, trial, now) == _essence(box, scan, step.time):
            told = f"# These steps bring the box into the state that it had at {show_clock(step.time)}."
            opening = [told, "restart"] if restarted else [told]
            return [*opening, scan_step(0, inputs), *(scan_step(wait, {}) for wait in waits[1:])]
    return None
