"""The scenario files in which a proof shows how a property is violated."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path

from firmware_host.storage.files import write_files
from interlocking.proof.counterexample import OPENING
from interlocking.proof.result import Result, Verdict
from interlocking.station.files import SCENARIO_SUFFIX
from interlocking.text.mistakes import Place, bad_input


def violation_files(folder: Path, verdicts: tuple[Verdict, ...]) -> dict[Verdict, Path]:
    return {each: _file_of(folder, each) for each in verdicts if each.scenario}


def write_violations(folder: Path, verdicts: tuple[Verdict, ...]) -> None:
    """Writes a scenario for each violation, and removes the old ones of what is now proved.

    A file that no proof wrote is neither replaced nor removed.
    """
    files = violation_files(folder, verdicts)
    for path in files.values():
        if os.path.lexists(path) and not _is_a_violation(path):
            advice = "rename it, or choose another folder with --out"
            raise bad_input(Place(str(path)), f"no proof wrote this, so it is not replaced; {advice}")
    write_files({path: each.scenario for each, path in files.items()}, if_there=None)
    for each in verdicts:
        if each.result is Result.PROVED:
            _remove_stale(_file_of(folder, each))


def _file_of(folder: Path, verdict: Verdict) -> Path:
    return folder / f"{verdict.name}{SCENARIO_SUFFIX}"


def _is_a_violation(path: Path) -> bool:
    with contextlib.suppress(OSError):
        return path.read_bytes().startswith(OPENING.encode())
    return False


def _remove_stale(path: Path) -> None:
    with contextlib.suppress(OSError):
        if _is_a_violation(path):
            path.unlink()
