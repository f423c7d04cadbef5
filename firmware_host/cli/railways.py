"""`seinhuis check`, `test` and `prove` for a line of boxes."""

from __future__ import annotations

import gc
import json
import shlex
import sys
import time
from pathlib import Path

from firmware_host.cli.prove import EXIT_STATUS, counts_of, verdict_lines
from firmware_host.cli.test import tell_results
from firmware_host.proof.cache import cache_verdicts, cached_verdicts, digest_of
from firmware_host.proof.progress import shown_progress
from firmware_host.proof.solver import NO_SOLVER, has_solver, time_limit
from interlocking.box import Box
from interlocking.lines.reader import load_line_of_boxes
from interlocking.lines.scenarios import play_on_line, read_line_scenario
from interlocking.proof.lines import ASSUMPTIONS, boundary_verdicts
from interlocking.proof.result import Result, Verdict, overall
from interlocking.scenario.files import scenario_files
from interlocking.text.durations import duration_option
from interlocking.text.mistakes import counted, printable
from interlocking.text.source import read_source


def check_railway(path: Path) -> None:
    railway = load_line_of_boxes(path)
    for warning in (warning for box in dict.fromkeys(railway.boxes.values()) for warning in box.warnings):
        print(warning)
    print(printable(f"{railway.name}: {', '.join(railway.boxes)}, with {counted(len(railway.joins), 'join')}"))


def try_railway(path: Path, given: list[Path]) -> int:
    railway = load_line_of_boxes(path)
    scenarios = [read_line_scenario(railway, read_source(each)) for each in scenario_files(path, given)]
    return tell_results((Path(each.name).name, play_on_line(railway, each)) for each in scenarios)


def prove_railway(path: Path, as_json: bool, limit: str) -> int:
    """The limit holds for each box. A station that has been proved before is not proved again."""
    began, longest, railway = time.monotonic(), duration_option("--limit", limit), load_line_of_boxes(path)
    if not has_solver():
        print(NO_SOLVER, file=sys.stderr)
        return EXIT_STATUS[Result.UNDECIDED]
    proofs = {box: _proof_of(box, longest) for box in dict.fromkeys(railway.boxes.values())}
    of_boxes = {name: proofs[box] for name, box in railway.boxes.items()}
    verdicts = [
        Verdict(f"{name}/{each.name}", each.claim, each.result, _with_advice(each, railway.boxes[name]))
        for name, own in of_boxes.items()
        for each in own
    ]
    verdicts += (at_boundaries := list(boundary_verdicts(railway, of_boxes)))
    if as_json:
        properties = [{key: value for key, value in vars(each).items() if value} for each in verdicts]
        print(json.dumps({"properties": properties, "assumptions": ASSUMPTIONS}, indent=2))
    else:
        lines = [f"{name}: {counts_of(own)}" for name, own in of_boxes.items()]
        told = [each for each in verdicts if each.result is not Result.PROVED or each in at_boundaries]
        lines += ["", *(line for each in told for line in verdict_lines(each, []))]
        lines += ["", "Assumptions, beside those of each station:", *(f"- {each}" for each in ASSUMPTIONS)]
        lines += ["", f"{railway.name}: {counts_of(verdicts)} in {time.monotonic() - began:.1f} s"]
        print("\n".join(map(printable, lines)))
    return EXIT_STATUS[overall(tuple(verdicts))]


def _proof_of(box: Box, longest: int) -> tuple[Verdict, ...]:
    from interlocking.proof.prover import Prover

    if not (verdicts := cached_verdicts(digest := digest_of(box))):
        with shown_progress() as progress:
            verdicts = Prover(box, time_limit(longest), progress).decide()
        cache_verdicts(digest, verdicts)
        gc.collect()
    return verdicts


def _with_advice(verdict: Verdict, box: Box) -> str:
    return verdict.sentence + f'; "seinhuis prove {shlex.quote(box.source.name)}" shows how' * bool(verdict.scenario)
