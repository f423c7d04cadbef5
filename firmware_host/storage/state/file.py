"""The state file."""

from __future__ import annotations

import hashlib
import os
import re
from pathlib import Path
from typing import Literal
from urllib.parse import quote, unquote_to_bytes

from pydantic import BaseModel, ConfigDict

from firmware_host.storage.files import write_durably

FORMAT = 1
_OPENING = b'{"format":%d,"station":"' % FORMAT
_BLANKS = bytes(range(33)) + b"\xff"
"""White space, and what a card gives for a block that was never written."""


class SavedState(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, defer_build=True)

    format: Literal[1] = 1
    station: str
    circuit: str
    """These two are digests. A new comment changes only the first, and a new release only the second."""
    place: str = ""
    """Of the station's file, quoted as in a URL, since a path need not be text."""
    relays: dict[str, bool]
    left_at_rest: bool = False
    """The run ended in good order, with no route set."""
    checksum: str = ""

    @property
    def true_checksum(self) -> str:
        facts = (
            self.station,
            self.circuit,
            str(self.left_at_rest),
            *(f"{a}={b}" for a, b in sorted(self.relays.items())),
            *filter(None, [self.place]),
        )
        return hashlib.sha256("\n".join(facts).encode()).hexdigest()

    @property
    def station_file(self) -> Path | None:
        return Path(os.fsdecode(unquote_to_bytes(self.place))) if self.place else None


def as_place(station_file: Path | None) -> str:
    return quote(bytes(station_file)) if station_file else ""


def format_of(content: bytes) -> int | None:
    """Also of a file that is damaged, or that this version cannot read."""
    found = re.match(rb'(?s)\{(?:.*?,)??"format":([0-9]{1,9})', content.translate(None, _BLANKS))
    return int(found[1]) if found else None


def may_be_state(content: bytes) -> bool:
    """Whatever a power cut can leave of a state file: nothing, its beginning, or its end."""
    bare = content.translate(None, _BLANKS)
    return _OPENING.startswith(bare[: len(_OPENING)]) or b'"left_at_rest":' in bare


def read_state(path: Path) -> SavedState:
    """Raises OSError or ValueError."""
    state = SavedState.model_validate_json(path.read_bytes())
    if state.checksum != state.true_checksum:
        raise ValueError(path)
    return state


def write_state(path: Path, state: SavedState) -> None:
    write_durably(path, state.model_copy(update={"checksum": state.true_checksum}).model_dump_json(indent=1).encode())
