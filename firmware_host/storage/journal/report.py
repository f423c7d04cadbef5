"""Prints a recorded run beside its replay, and says where the two differ."""

from __future__ import annotations

import heapq
import sqlite3
from collections.abc import Iterable, Iterator, Sequence

from firmware_host.storage.journal.comparison import Comparison, Difference
from firmware_host.storage.journal.replay import LEEWAY, Replay
from firmware_host.storage.journal.retelling import retold_changes
from firmware_host.storage.journal.runs import RecordedRun, changes_of, events_of
from interlocking.explain.events import Event, EventKind
from interlocking.text.durations import show_clock, show_duration
from interlocking.text.mistakes import counted, printable

MOST_NAMES = 5


def heading_of(run: RecordedRun) -> str:
    return printable(
        f"Run {run.id}: {run.station} {run.mode}, begun {run.started}, "
        f"{show_clock(run.first)} to {show_clock(run.listed_last)}"
    )


def print_recorded(journal: sqlite3.Connection, run: RecordedRun, start: int, end: int) -> None:
    """Prints what the journal says of a run, without replaying it."""
    print(heading_of(run))
    _print_events([changes_of(journal, run), events_of(journal, run)], start, end)


def print_replay(journal: sqlite3.Connection, replay: Replay, start: int, end: int) -> bool:
    """Prints a run with its replay, and gives whether the two agree."""
    print(heading_of(replay.run))
    if not replay.is_same_circuit:
        version = f" ({replay.release.version})" if replay.release.version else ""
        print(printable(f"Another release of Seinhuis{version} kept this run. It is replayed by today's rules."))
    retold = retold_changes(journal, replay) if replay.is_of_first_release else []
    comparison = _compare(journal, replay, end)
    differences = comparison.differences(end)
    kept = changes_of(journal, replay.run), events_of(journal, replay.run)
    _print_events([_marks(replay, differences), retold, *kept], start, end)
    if comparison.not_compared:
        lacking = "were never on in the run, or are newer" if replay.is_of_first_release else "are newer than the run"
        print(printable(f"Not compared, as they {lacking}: {_some(sorted(comparison.not_compared))}."))
    print(printable(_disagreement(replay, differences) if differences else _agreement(comparison)))
    return not differences


def _compare(journal: sqlite3.Connection, replay: Replay, end: int, catching_up: bool = True) -> Comparison:
    comparison = Comparison(replay)
    for step in replay.steps(journal, catching_up):
        if step.time > end + (0 if replay.is_same_circuit else LEEWAY):
            break
        comparison.see(step)
    return comparison


def _print_events(sources: Iterable[Iterable[Event]], start: int, end: int) -> None:
    for event in heapq.merge(*sources, key=lambda event: event.time):
        if start <= event.time <= end:
            print(event)


def _marks(replay: Replay, differences: list[Difference]) -> Iterator[Event]:
    """Gives a note for where each difference begins and ends."""
    what = "the replay" if replay.is_same_circuit else "the release"
    caveat = "; routes and lines are told as replayed" if replay.is_of_first_release else ""
    for each in differences:
        yield Event(each.since, EventKind.NOTE, f"({what} differs from here, in {_some(each.outputs)}{caveat})")
        if each.until is not None:
            yield Event(each.until, EventKind.NOTE, "(the outputs agree again)")


def _agreement(comparison: Comparison) -> str:
    gaps = f", around {comparison.gaps} gaps in the journal" if comparison.gaps else ""
    same = f"all {comparison.changes} changes of outputs are as they were"
    most = comparison.greatest_shift
    shift = f", some up to {show_duration(most)} earlier or later" if most else ""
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


def warn_if_different(journal: sqlite3.Connection, replay: Replay, end: int) -> None:
    """Says so if a scenario from this replay would expect other outputs than the run had."""
    comparison = _compare(journal, replay, end, catching_up=False)
    if differences := comparison.differences(end):
        print(printable(f"{_disagreement(replay, differences)} The scenario expects the outputs of the replay."))
