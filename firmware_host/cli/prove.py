"""`seinhuis prove`."""

from __future__ import annotations

import contextlib
import gc
import json
import os
import shlex
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from firmware_host.proof.background import in_background
from firmware_host.proof.cache import cache_verdicts, digest_of
from firmware_host.proof.progress import shown_progress
from firmware_host.proof.solver import NO_SOLVER, has_solver, time_limit
from firmware_host.storage.files import write_files
from interlocking.box import Box, load_box
from interlocking.proof.counterexample import OPENING
from interlocking.proof.invariants import watch_box
from interlocking.proof.properties.assumptions import assumptions, exceptions
from interlocking.proof.result import Result, Verdict, overall
from interlocking.station.files import SCENARIO_SUFFIX
from interlocking.text.durations import duration_option
from interlocking.text.mistakes import Place, bad_input, printable

if TYPE_CHECKING:
    from interlocking.proof.witnesses import Witnessed

EXIT_STATUS = {Result.PROVED: 0, Result.VIOLATED: 1, Result.UNDECIDED: 3}


def prove_station(station: str, as_json: bool, limit: str, out: Path | None) -> int:
    gc.disable()  # The proof makes millions of objects and no cycles.
    began, out_of_time = time.monotonic(), time_limit(duration_option("--limit", limit))
    box = load_box(station)
    if not has_solver():
        print(NO_SOLVER, file=sys.stderr)
        return EXIT_STATUS[Result.UNDECIDED]
    from interlocking.proof.prover import Prover
    from interlocking.proof.witnesses import find_witnesses, seen_in_operation

    watched = watch_box(box)
    with in_background(lambda: seen_in_operation(watched, out_of_time)) as seen, shown_progress() as progress:
        prover = Prover(box, out_of_time, progress)
        verdicts = prover.decide()
        witnessed = find_witnesses(prover, seen())
    cache_verdicts(digest_of(box), verdicts)

    folder = out or Path(box.source.name).parent / "violations"
    files = {each: folder / f"{each.name}{SCENARIO_SUFFIX}" for each in verdicts if each.scenario}
    if as_json:
        print(json.dumps(_as_data(box, verdicts, witnessed, files), indent=2))
    else:
        lines = [*_property_lines(station, verdicts, witnessed, files), *_small_print(box, witnessed)]
        counts = counts_of(verdicts)
        print(
            "\n".join(map(printable, [*lines, "", f"{box.station.name}: {counts} in {time.monotonic() - began:.1f} s"]))
        )
    for path in files.values():
        if os.path.lexists(path) and not _is_a_violation(path):
            advice = "rename it, or choose another folder with --out"
            raise bad_input(Place(str(path)), f"no proof wrote this, so it is not replaced; {advice}")
    write_files({path: each.scenario for each, path in files.items()}, if_there=None)
    for each in (each for each in verdicts if each.result is Result.PROVED):
        _remove_stale(folder / f"{each.name}{SCENARIO_SUFFIX}")
    return EXIT_STATUS[overall(verdicts)]


def _is_a_violation(path: Path) -> bool:
    with contextlib.suppress(OSError):
        return path.read_bytes().startswith(OPENING.encode())
    return False


def _remove_stale(path: Path) -> None:
    with contextlib.suppress(OSError):
        if _is_a_violation(path):
            path.unlink()


def _property_lines(
    station: str, verdicts: tuple[Verdict, ...], witnessed: Witnessed, files: dict[Verdict, Path]
) -> list[str]:
    lines = []
    for each in verdicts:
        notes = []
        if each in files:
            notes.append(f"to see it happen: seinhuis test {shlex.quote(station)} {shlex.quote(str(files[each]))}")
        if each.result is Result.PROVED and each.name not in witnessed.premises:
            notes.append("but no run was found in which this comes into play")
        lines += verdict_lines(each, notes)
    return lines


def verdict_lines(verdict: Verdict, notes: list[str]) -> list[str]:
    word = verdict.result if verdict.result is Result.PROVED else verdict.result.upper()
    return [
        f"{word:<10} {verdict.name}: {verdict.claim}",
        *(" " * 11 + each for each in (verdict.sentence, *notes) if each),
    ]


def counts_of(verdicts: Sequence[Verdict]) -> str:
    return ", ".join(f"{count} {each}" for each in Result if (count := sum(v.result is each for v in verdicts)))


def _small_print(box: Box, witnessed: Witnessed) -> list[str]:
    unseen = [route.id for route in box.table.routes if route.id not in witnessed.routes]
    lines = ["", f"The signal was seen to clear for {len(witnessed.routes)} of {len(box.table.routes)} routes."]
    lines += [f"warning: no run was found in which it clears for {', '.join(unseen)}"] * bool(unseen)
    for heading, items in (("Exceptions", exceptions(box.station)), ("Assumptions", assumptions(box.station))):
        lines += ["", f"{heading}:", *(f"- {item}" for item in items)]
    return lines


def _as_data(
    box: Box, verdicts: tuple[Verdict, ...], witnessed: Witnessed, files: dict[Verdict, Path]
) -> dict[str, object]:
    properties = [
        {"name": each.name, "result": each.result, "claim": each.claim, "witnessed": each.name in witnessed.premises}
        | ({"sentence": each.sentence} if each.sentence else {})
        | ({"scenario": str(files[each])} if each in files else {})
        for each in verdicts
    ]
    return {
        "properties": properties,
        "routes": [{"id": route.id, "witnessed": route.id in witnessed.routes} for route in box.table.routes],
        "exceptions": exceptions(box.station),
        "assumptions": assumptions(box.station),
    }
