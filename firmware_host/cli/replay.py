"""`seinhuis replay` shows a run again from its journal, or writes a stretch of it as a scenario."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from firmware_host.cli.arguments import Journal
from interlocking.text.durations import moment_option, show_clock
from interlocking.text.mistakes import BadInput, Place, bad_input, printable

if TYPE_CHECKING:
    import sqlite3

    from firmware_host.storage.journal.runs import RecordedRun


def command(
    station: Journal,
    listing: Annotated[bool, typer.Option("--list", help="Only list the runs, with their numbers.")] = False,
    number: Annotated[
        int | None, typer.Option("--run", metavar="N", help="The number of the run to replay; by default the last.")
    ] = None,
    since: Annotated[
        str | None,
        typer.Option("--from", metavar="TIME", help="Begin this long after the run's start, such as 90s or 0:01:30."),
    ] = None,
    until: Annotated[
        str | None,
        typer.Option("--to", metavar="TIME", help="End this long after the run's start; by default at its end."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write that stretch as a scenario.")] = None,
) -> None:
    """Show an earlier run again, from its journal. The same inputs must give the same outputs."""
    from firmware_host.storage.journal.report import heading_of
    from firmware_host.storage.journal.runs import chosen_run, runs_in
    from firmware_host.storage.journal.store import find_journal, read_journal

    if listing and (number is not None or since or until or out):
        raise bad_input(Place("--list"), "this lists all runs and does no more; leave it out, or the other options")
    path = find_journal(station)
    with read_journal(path) as journal:
        runs = runs_in(journal)
        if listing:
            print("\n".join(heading_of(run) for run in runs))
            return
        run = chosen_run(path, runs, number)
        start, end = _times_wanted(run, since, until)
        status = _replay(journal, path, run, start, end, out)
    raise typer.Exit(status)


def _times_wanted(run: RecordedRun, since: str | None, until: str | None) -> tuple[int, int]:
    from firmware_host.storage.journal.moments import through

    start = 0 if since is None else moment_option("--from", since)
    end = run.last if until is None else through(moment_option("--to", until))
    if start > run.last:
        raise bad_input(Place("--from"), f"nothing happens after {show_clock(run.last)}; give an earlier time")
    if start > end:
        raise bad_input(Place("--from"), f"this is later than --to, which is {show_clock(end)}; give an earlier time")
    return start, end


def _replay(journal: sqlite3.Connection, path: Path, run: RecordedRun, start: int, end: int, out: Path | None) -> int:
    """Prints the replay, or with `out` writes its scenario, and gives the exit status."""
    from firmware_host.processes.mirror import starting_time
    from firmware_host.storage.files import write_files
    from firmware_host.storage.journal.excerpt import excerpt
    from firmware_host.storage.journal.replay import Replay, rebuild_box
    from firmware_host.storage.journal.report import print_recorded, print_replay, warn_if_different

    try:
        box = rebuild_box(path, run)
    except BadInput as mistakes:
        if out:
            raise
        print_recorded(journal, run, start, end)
        print(f"The release differs: today's refuses the station as it was, so nothing is replayed.\n{mistakes}")
        return 1
    if not out:
        agrees = print_replay(journal, Replay(journal, run, box), start, end)
        return 0 if agrees else 1
    scenario = excerpt(journal, Replay(journal, run, box), start, end)
    if not scenario:
        raise bad_input(
            Place("--to"), "the journal holds no moment before this at which the box was at rest; give a later time"
        )
    write_files({out: scenario.text}, "choose another name")
    print(printable(f"Wrote {out}."))
    if scenario.begins_at > max(start, run.first + starting_time(box)):
        print(f"It follows the run from {show_clock(scenario.begins_at)}, as no steps lead to an earlier state.")
    if scenario.cut_short_at is not None:
        print(f"It ends at {show_clock(scenario.cut_short_at)}, where the journal has a gap; for the rest, use --from.")
    warn_if_different(journal, Replay(journal, run, box), end)
    return 0
