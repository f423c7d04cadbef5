"""Makes a large station out of copies of Uitgeest."""

from __future__ import annotations

import json
import re
import tomllib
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
    """Gives its text. The copies share the choice buttons, the cancel timer, the changeover and the recovery."""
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
