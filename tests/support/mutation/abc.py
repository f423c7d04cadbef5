"""A second opinion from the model checker ABC."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from pathlib import Path

from interlocking.proof.result import Result

ABC = shutil.which("berkeley-abc")


def ask_abc(aiger: bytes, seconds: int, simplify: bool = False) -> Result:
    """Asks ABC about all properties together."""
    if not ABC:
        return Result.UNDECIDED
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "box.aig").write_bytes(aiger)
        command = [ABC, "-c", f"read box.aig; {'scorr; ' * simplify}pdr -T {seconds}"]
        said = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    if "Property proved" in said:
        return Result.PROVED
    return Result.VIOLATED if "was asserted" in said else Result.UNDECIDED
