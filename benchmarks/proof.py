"""How long `seinhuis prove` takes for Uitgeest, and for ten Uitgeests that are worked from one panel."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from tests.support.large_station import multiplied


def _timed(station: str) -> tuple[float, int]:
    command = [str(Path(sys.executable).with_name("seinhuis")), "prove", station, "--json", "--limit", "1h"]
    start = time.perf_counter()
    routes = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["routes"]
    return time.perf_counter() - start, sum(route["witnessed"] for route in routes)


def measure() -> Iterator[str]:
    small, routes = sorted(_timed("uitgeest") for _ in range(3))[1]
    yield f"Uitgeest, {routes} routes, proved and witnessed: {small:.1f} s (median of 3)"
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "ten.toml")).write_text(multiplied(10), "utf-8")
        large, routes = _timed(str(path))
    yield f"Ten of them, {routes} routes: {large:.1f} s, which is {large / small:.1f} times as long"
