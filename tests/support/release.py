"""The files that release 10885ff wrote. Work on a copy: even reading a journal makes files beside it."""

import json
from pathlib import Path

ROOT = Path(__file__).parents[2]
RELEASE = ROOT / "tests" / "release" / "10885ff"


def stored(name):
    return json.loads((RELEASE / name).read_text())


def stems(pattern):
    found = sorted(path.stem for path in RELEASE.glob(pattern))
    assert found, f"{pattern} is missing from {RELEASE}"
    return found
