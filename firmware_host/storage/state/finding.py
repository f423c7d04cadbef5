"""Which file a box may keep its state in, and the file that a moved station has left behind."""

from __future__ import annotations

import contextlib
import errno
import stat
from collections.abc import Iterator
from pathlib import Path

from firmware_host.storage.state.file import FORMAT, SavedState, format_of, may_be_state, read_state
from interlocking.text.mistakes import Place, bad_input
from interlocking.text.source import MOST_BYTES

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
    if (version := format_of(content) or 0) > FORMAT:
        advice = f"it is left as it is; update Seinhuis, or {_ANOTHER}"
        raise bad_input(here, f"this file has format {version}, and {FORMAT} is the latest known, so {advice}")
    if is_named and not may_be_state(content):
        raise bad_input(here, f"this is not a state file, so it is left as it is; {_ANOTHER}")


def left_behind(folder: Path) -> Iterator[tuple[Path, SavedState]]:
    """The state files of stations that are no longer where they were."""
    for path in sorted(folder.glob("*.json")):
        with contextlib.suppress(OSError, ValueError):
            state = read_state(path)
            if state.station_file and not state.station_file.exists():
                yield path, state
