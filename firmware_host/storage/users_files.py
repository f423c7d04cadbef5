"""The kinds of file that hold a user's own work, which no export or report may replace."""

from __future__ import annotations

import contextlib
import re
from pathlib import Path

from firmware_host.iomap.sheet import find_header
from firmware_host.iomap.wiring import REQUIRED
from firmware_host.storage.journal.store import SQLITE_MARK
from interlocking.station.files import SCENARIO_SUFFIX
from interlocking.text.mistakes import BadInput, Place, bad_input
from interlocking.text.source import MOST_BYTES, ZIP_MARK, Source, decode

CHARACTERS_LOOKED_AT = 64_000
_IN_TOML, _LAYOUT = "a station, a line, a circuit or an IO map", "a layout from another tool"
_BY_SUFFIX = {".toml": _IN_TOML, SCENARIO_SUFFIX: "a scenario", ".bahn": _LAYOUT}
_BY_MARK = {ZIP_MARK: "a workbook or an archive", SQLITE_MARK: "a journal"}
_BY_TEXT = {
    r"(?m)^[ \t]*\[?(plan|devices|boxes|relays)[ \t]*[].=]": _IN_TOML,
    r"(?i)<(\w+:)?(layout-config|railml|imspoor)\b": _LAYOUT,
    r'"trackItems"\s*:': _LAYOUT,
    r'"left_at_rest":': "a state file",
}
_ONLY_IN_A_SCHEDULE = {"way", "on_is"}
"""An exported wiring schedule has a wiring list's headings too."""


def check_replaceable(path: Path) -> None:
    if kind := _kind_of(path):
        raise bad_input(Place(str(path)), f"this holds {kind}, so it is not replaced; choose another name")


def _kind_of(path: Path) -> str | None:
    with contextlib.suppress(OSError, BadInput):
        if path.is_file():
            with path.open("rb") as file:
                return _BY_SUFFIX.get(path.suffix.lower()) or _kind_in(file.read(MOST_BYTES))
    return None


def _kind_in(content: bytes) -> str | None:
    for mark, kind in _BY_MARK.items():
        if content.startswith(mark):
            return kind
    source = Source("", decode("", content).text[:CHARACTERS_LOOKED_AT])
    for pattern, kind in _BY_TEXT.items():
        if re.search(pattern, source.text):
            return kind
    return None if _ONLY_IN_A_SCHEDULE.issubset(find_header(source, REQUIRED).headings) else "a wiring list"
