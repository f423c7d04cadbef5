"""How long `seinhuis prove` takes for Uitgeest, and for ten Uitgeests that are worked from one panel."""

from __future__ import annotations

import json
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from interlocking.station.files import find_station

_NAME = re.compile(r"(?<![\w.-])(?=[\w.-]+(?![\w.:-]))(?!left\b|right\b)")
_IN_A_COIL = re.compile(r"(?<=\bline\.)")
_BY_NAME = ("signals", "sections", "lines", "crossings", "stop_buttons", "holds")
_NAMING = ("approach", "announced_by", "switched_in_by", "begin", "end", "first_axle", "last_axle", "over", "requires")


def _renamed(value: Any, prefix: str, is_name: bool = False) -> Any:
    if isinstance(value, str) and not is_name:
        return _IN_A_COIL.sub(prefix, value)
    if isinstance(value, dict):
        return {key: _renamed(each, prefix, key in _NAMING) for key, each in value.items()}
    if isinstance(value, list):
        return [_renamed(each, prefix, is_name) for each in value]
    return _NAME.sub(prefix, str(value)) if is_name else value


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {_toml(each)}" for key, each in value.items()) + "}"
    return f"[{', '.join(map(_toml, value))}]" if isinstance(value, list) else json.dumps(value)


def multiplied(copies: int) -> str:
    """The copies share the choice buttons, the cancel timer, the changeover and the recovery."""
    station = tomllib.loads(find_station("uitgeest").read_text("utf-8"))
    prefixes = [f"n{number}_" for number in range(copies)]
    station["plan"] = "".join(_NAME.sub(prefix, station["plan"]) for prefix in prefixes)
    station["flank"] = [row for prefix in prefixes for row in _renamed(station["flank"], prefix)]
    for table in _BY_NAME:
        rows = station[table].items()
        station[table] = {prefix + name: _renamed(row, prefix) for prefix in prefixes for name, row in rows}
    distants = station["distants"].items()
    station["distants"] = {prefix + name: f"{prefix}{signal}" for prefix in prefixes for name, signal in distants}
    return "\n".join(f"{key} = {_toml(value)}" for key, value in station.items())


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
