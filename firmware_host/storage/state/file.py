"""The state file: its form, and which files may serve as one."""

from __future__ import annotations

import contextlib
import errno
import hashlib
import os
import re
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import Literal
from urllib.parse import quote, unquote_to_bytes

from pydantic import BaseModel, ConfigDict

from firmware_host.storage.files import write_durably
from interlocking.text.mistakes import Place, bad_input
from interlocking.text.source import MOST_BYTES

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
    """Gives the format's number, also of a file that is damaged or that this version cannot read."""
    found = re.match(rb'(?s)\{(?:.*?,)??"format":([0-9]{1,9})', content.translate(None, _BLANKS))
    return int(found[1]) if found else None


def may_be_state(content: bytes) -> bool:
    """Tells whether it is what a power cut can leave of a state file: nothing, its beginning, or its end."""
    bare = content.translate(None, _BLANKS)
    return _OPENING.startswith(bare[: len(_OPENING)]) or b'"left_at_rest":' in bare


def read_state(path: Path) -> SavedState:
    """Reads a state file, and raises OSError or ValueError if it is missing or damaged."""
    state = SavedState.model_validate_json(path.read_bytes())
    if state.checksum != state.true_checksum:
        raise ValueError(path)
    return state


def write_state(path: Path, state: SavedState) -> None:
    write_durably(path, state.model_copy(update={"checksum": state.true_checksum}).model_dump_json(indent=1).encode())


_ANOTHER = "name another file with --state"


def check_state_file(path: Path, is_named: bool) -> None:
    """Refuses what must not be written over. In Seinhuis's own folder, any other content counts as damage."""
    here = Place(str(path))
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise bad_input(here, f"this is a folder or a device, and cannot be a state file; {_ANOTHER}")
        with path.open("rb") as file:
            content = file.read(MOST_BYTES)
    except OSError as error:
        if error.errno in (errno.ENAMETOOLONG, errno.ELOOP):
            raise bad_input(here, f"cannot be a state file ({error.strerror}); {_ANOTHER}") from None
        return
    version = format_of(content) or 0
    if version > FORMAT:
        advice = f"it is left as it is; update Seinhuis, or {_ANOTHER}"
        raise bad_input(here, f"this file has format {version}, and {FORMAT} is the latest known, so {advice}")
    if is_named and not may_be_state(content):
        raise bad_input(here, f"this is not a state file, so it is left as it is; {_ANOTHER}")


def left_behind(folder: Path) -> Iterator[tuple[Path, SavedState]]:
    """Gives the state files of stations that are no longer where they were."""
    for path in sorted(folder.glob("*.json")):
        with contextlib.suppress(OSError, ValueError):
            state = read_state(path)
            if state.station_file and not state.station_file.exists():
                yield path, state
