"""`seinhuis replay`."""

from __future__ import annotations

import heapq
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from firmware_host.processes.mirror import starting_time
from firmware_host.storage.files import write_files
from firmware_host.storage.journal.comparison import Comparison, Difference
from firmware_host.storage.journal.excerpt import excerpt
from firmware_host.storage.journal.first_release import Narrator
from firmware_host.storage.journal.replay import LEEWAY, Replay
from firmware_host.storage.journal.runs import RecordedRun, changes_of, events_of, runs_in
from firmware_host.storage.journal.store import find_journal, read_journal
from interlocking.box import build_box
from interlocking.explain.events import Event, EventKind
from interlocking.text.durations import moment_option, show_clock, show_duration
from interlocking.text.mistakes import BadInput, Place, bad_input, counted, printable, suggest
from interlocking.text.source import Source

MOST_NAMES = 5


def replay_journal(
    given: str, listing: bool, number: int | None, since: str | None, until: str | None, out: Path | None
) -> int:
    if listing and (number is not None or since or until or out):
        raise bad_input(Place("--list"), "this lists all runs and does no more; leave it out, or the other options")
    path = find_journal(given)
    with read_journal(path) as journal:
        runs = {run.id: run for run in runs_in(journal)}
        if listing:
            print("\n".join(_heading(run) for run in runs.values()))
            return 0
        if not (run := runs.get(max(runs, default=0) if number is None else number)):
            raise bad_input(Place(str(path)), f"there is no such run; {suggest('', map(str, runs))}")
        start = moment_option("--from", since) if since else 0
        end = (
            moment_option("--to", until)
            if until
            else max(run.last, *(each.time for each in events_of(journal, run)), 0)
        )
        if since and start > min(end, run.last):
            raise bad_input(
                Place("--from"), f"nothing happens after {show_clock(min(end, run.last))}; give an earlier time"
            )
        try:
            box = build_box(Source(f"{path}, run {run.id}", run.source))
        except BadInput as mistakes:
            if out:
                raise
            print(_heading(run))
            _list([changes_of(journal, run), events_of(journal, run)], start, end)
            print(f"The release differs: today's refuses the station as it was, so nothing is replayed.\n{mistakes}")
            return 1
        if out:
            _write_scenario(Replay(journal, run, box), start, end, out)
            _warn_of_scenario(Replay(journal, run, box), end)
            return 0
        return _show(journal, Replay(journal, run, box), start, end)


def _heading(run: RecordedRun) -> str:
    return printable(
        f"Run {run.id}: {run.station} {run.mode}, begun {run.started}, "
        f"{show_clock(run.first)} to {show_clock(run.last)}"
    )


def _show(journal: sqlite3.Connection, replay: Replay, start: int, end: int) -> int:
    print(_heading(replay.run))
    if not replay.is_same_circuit:
        version = f" ({replay.release.version})" if replay.release.version else ""
        print(printable(f"Another release of Seinhuis{version} kept this run. It is replayed by today's rules."))
    comparison, retold = _go_through(replay, end)
    differences = comparison.differences(end)
    kept = changes_of(journal, replay.run), events_of(journal, replay.run)
    _list([_marks(replay, differences), retold, *kept], start, end)
    if comparison.not_compared:
        lacking = "were never on in the run, or are newer" if replay.is_of_first_release else "are newer than the run"
        print(printable(f"Not compared, as they {lacking}: {_some(sorted(comparison.not_compared))}."))
    print(printable(_disagreement(replay, differences) if differences else _agreement(comparison)))
    return 1 if differences else 0


def _go_through(replay: Replay, end: int, catching_up: bool = True) -> tuple[Comparison, list[Event]]:
    """Also gives the run's changes in words, if the journal does not have them."""
    comparison, retold = Comparison(replay), list[Event]()
    narrator = Narrator(replay.box) if replay.is_of_first_release else None
    for step in replay.steps(catching_up):
        if step.time > end + (0 if replay.is_same_circuit else LEEWAY):
            break
        comparison.see(step)
        if narrator:
            if step.taken_up:
                narrator.take_up(step.taken_up.up)
            routine = step.time > replay.run.first + starting_time(replay.box)
            texts = narrator.describe(step.recorded, step.changed, replay.scan.state, routine)
            retold += (Event(step.time, EventKind.CHANGE, text) for text in texts)
    return comparison, retold


def _list(sources: Iterable[Iterable[Event]], start: int, end: int) -> None:
    for event in heapq.merge(*sources, key=lambda event: event.time):
        if start <= event.time <= end:
            print(event)


def _marks(replay: Replay, differences: list[Difference]) -> Iterator[Event]:
    what = "the replay" if replay.is_same_circuit else "the release"
    caveat = "; routes and lines are told as replayed" if replay.is_of_first_release else ""
    for each in differences:
        yield Event(each.since, EventKind.NOTE, f"({what} differs from here, in {_some(each.outputs)}{caveat})")
        if each.until is not None:
            yield Event(each.until, EventKind.NOTE, "(the outputs agree again)")


def _agreement(comparison: Comparison) -> str:
    gaps = f", around {comparison.gaps} gaps in the journal" if comparison.gaps else ""
    same = f"all {comparison.changes} changes of outputs are as they were"
    shift = f", some up to {show_duration(most)} earlier or later" if (most := comparison.greatest_shift) else ""
    return f"{comparison.scans} scans replayed{gaps}; {same}{shift}."


def _disagreement(replay: Replay, differences: list[Difference]) -> str:
    when, outputs = show_clock(differences[0].since), _some(differences[0].outputs)
    if replay.is_same_circuit:
        return f"At {when} the replay differs from the run, in {outputs}."
    return (
        f"The release differs: today's rules give other outputs than the run had, {counted(len(differences), 'time')}, "
        f"first at {when} in {outputs}."
    )


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - MOST_NAMES} more" if len(names) > MOST_NAMES else ""
    return ", ".join(names[:MOST_NAMES]) + more


def _write_scenario(replay: Replay, start: int, end: int, out: Path) -> None:
    if not (text := excerpt(replay, start, end)):
        raise bad_input(
            Place("--to"), "the journal holds no moment before this at which the box was at rest; give a later time"
        )
    write_files({out: text}, "choose another name")
    print(printable(f"Wrote {out}."))


def _warn_of_scenario(replay: Replay, end: int) -> None:
    comparison, _ = _go_through(replay, end, catching_up=False)
    if differences := comparison.differences(end):
        print(printable(f"{_disagreement(replay, differences)} The scenario expects the outputs of the replay."))
