"""`seinhuis prove` proves a station, or each box of a line and the boundaries between them."""

from __future__ import annotations

import gc
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from firmware_host.cli.arguments import Json, StationOrLine, line_file_of
from interlocking.text.durations import duration_option

if TYPE_CHECKING:
    from interlocking.box import Box
    from interlocking.proof.result import Result, Verdict


def command(
    station: StationOrLine,
    as_json: Json = False,
    limit: Annotated[
        str,
        typer.Option(
            metavar="TIME", help="Give up after this long, such as 30s; what is not proved by then is called undecided."
        ),
    ] = "2min",
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help='The folder for scenarios that show what is unsafe; by default "violations" beside the station.',
        ),
    ] = None,
) -> None:
    """Prove that the circuit is safe. If it is not, a scenario is written that shows how."""
    from interlocking.proof.result import Result

    if line_file := line_file_of(station, out=out):
        result = _prove_line_of_boxes(line_file, as_json, limit)
    else:
        result = _prove_station(station, as_json, limit, out)
    exit_status = {Result.PROVED: 0, Result.VIOLATED: 1, Result.UNDECIDED: 3}
    raise typer.Exit(exit_status[result])


def _prove_station(station: str, as_json: bool, limit: str, out: Path | None) -> Result:
    from firmware_host.proof.background import in_background
    from firmware_host.proof.cache import cache_verdicts, digest_of
    from firmware_host.proof.limits import NO_SOLVER, has_solver, time_limit
    from firmware_host.proof.progress import shown_progress
    from firmware_host.proof.report import station_json, station_text
    from firmware_host.proof.violations import violation_files, write_violations
    from interlocking.build import load_box
    from interlocking.proof.result import Result, overall
    from interlocking.proof.watched import watch_box

    gc.disable()  # The proof makes millions of objects and no cycles.
    began, out_of_time = time.monotonic(), time_limit(duration_option("--limit", limit))
    box = load_box(station)
    if not has_solver():
        print(NO_SOLVER, file=sys.stderr)
        return Result.UNDECIDED
    from interlocking.proof.prover import Prover
    from interlocking.proof.witnesses import find_witnesses, seen_in_operation

    watched = watch_box(box)
    with in_background(lambda: seen_in_operation(watched, out_of_time)) as seen, shown_progress() as progress:
        prover = Prover(box, out_of_time, progress)
        verdicts = prover.decide()
        witnessed = find_witnesses(prover, seen())
    cache_verdicts(digest_of(box), verdicts)

    folder = out or Path(box.source.name).parent / "violations"
    files = violation_files(folder, verdicts)
    if as_json:
        print(station_json(box, verdicts, witnessed, files))
    else:
        print(station_text(station, box, verdicts, witnessed, files, time.monotonic() - began))
    write_violations(folder, verdicts)
    return overall(verdicts)


def _prove_line_of_boxes(path: Path, as_json: bool, limit: str) -> Result:
    """Proves each box, with the time limit for each, and then the boundaries."""
    from firmware_host.proof.limits import NO_SOLVER, has_solver
    from firmware_host.proof.report import LineOfBoxesProof
    from interlocking.lines.reader import load_line_of_boxes
    from interlocking.proof.lines import boundary_verdicts
    from interlocking.proof.result import Result, overall

    began, longest = time.monotonic(), duration_option("--limit", limit)
    line_of_boxes = load_line_of_boxes(path)
    if not has_solver():
        print(NO_SOLVER, file=sys.stderr)
        return Result.UNDECIDED
    proofs = {box: _prove_box(box, longest) for box in dict.fromkeys(line_of_boxes.boxes.values())}
    of_boxes = {name: proofs[box] for name, box in line_of_boxes.boxes.items()}
    proof = LineOfBoxesProof(line_of_boxes, of_boxes, tuple(boundary_verdicts(line_of_boxes.sides, of_boxes)))
    print(proof.as_json() if as_json else proof.as_text(time.monotonic() - began))
    return overall(proof.verdicts)


def _prove_box(box: Box, longest: int) -> tuple[Verdict, ...]:
    """Proves one box of a line, unless it has been proved before."""
    from firmware_host.proof.cache import cache_verdicts, cached_verdicts, digest_of
    from firmware_host.proof.limits import time_limit
    from firmware_host.proof.progress import shown_progress
    from interlocking.proof.prover import Prover

    digest = digest_of(box)
    if verdicts := cached_verdicts(digest):
        return verdicts
    with shown_progress() as progress:
        verdicts = Prover(box, time_limit(longest), progress).decide()
    cache_verdicts(digest, verdicts)
    gc.collect()
    return verdicts
