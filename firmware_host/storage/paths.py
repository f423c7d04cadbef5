"""Where a user's boxes keep what outlasts a command."""

from __future__ import annotations

import hashlib
import re
from pathlib import Path

import platformdirs

from interlocking.station.files import SHIPPED, STATION_FILE


def state_folder() -> Path:
    return platformdirs.user_state_path("seinhuis")


def own_place(station_file: str) -> Path | None:
    """Gives the full path of a station's file.

    A shipped station has none: it is known by its name, wherever Seinhuis is installed.
    """
    path = Path(station_file).resolve()
    return None if path.parent.parent == SHIPPED.resolve() else path


def _key(station_file: str) -> str:
    path = own_place(station_file)
    if not path:
        return Path(station_file).resolve().parent.name
    name = re.sub(r"[^A-Za-z0-9]+", "-", path.parent.name if path.name == STATION_FILE else path.stem)
    return f"{name[:40]}-{hashlib.sha256(bytes(path)).hexdigest()[:8]}"


def default_journal(station_file: str) -> Path:
    return state_folder() / "journals" / f"{_key(station_file)}.sqlite"


def default_state(station_file: str) -> Path:
    return state_folder() / "relays" / f"{_key(station_file)}.json"


def guided_check_file(station_file: str) -> Path:
    return state_folder() / "bench" / f"{_key(station_file)}.json"


def address_file(station_file: str) -> Path:
    """Gives the file that holds where the station's panel is, while it runs."""
    return state_folder() / "running" / _key(station_file)
