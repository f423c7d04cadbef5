"""The files that release 10885ff wrote. Work on a copy: even reading a journal makes files beside it."""

import json
import tarfile
from functools import cache
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).parents[2]
RELEASE = ROOT / "tests" / "release" / "10885ff"


def stored(name):
    return json.loads((RELEASE / name).read_text())


def stems(pattern):
    found = sorted(path.stem for path in RELEASE.glob(pattern))
    assert found, f"{pattern} is missing from {RELEASE}"
    return found


@cache
def _archive():
    with tarfile.open(RELEASE.with_name(f"{RELEASE.name}-shipped.tar.xz")) as archive:
        return {
            PurePosixPath(each.name): archive.extractfile(each).read().decode() for each in archive if each.isfile()
        }


def shipped_then(pattern):
    """Gives the texts of the scenarios and IO maps that the release shipped, by their paths from the root."""
    found = {path: text for path, text in _archive().items() if path.match(pattern)}
    assert found, f"the release shipped no {pattern}"
    return found
