"""The wires that a guided check has found sound, kept until all are."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from firmware_host.iomap.model import IoMap
from firmware_host.storage.files import write_durably


class _Saved(BaseModel):
    format: Literal[1] = 1
    passed: dict[str, str]
    """Each with how it was wired, so that a row that has been changed is asked again."""


class PassedWires:
    def __init__(self, io_map: IoMap, path: Path | None, afresh: bool = False) -> None:
        self._path, self._earlier, self._rows = path, dict[str, str](), dict[str, str]()
        for wire in io_map.wires:
            row = f"{wire.device} {wire.pin_name} {'low' if wire.active_low else 'high'};"
            self._rows[wire.name] = self._rows.get(wire.name, "") + row
        if path and not afresh:
            with contextlib.suppress(OSError, ValueError):
                self._earlier = _Saved.model_validate_json(path.read_bytes()).passed

    def has(self, name: str) -> bool:
        return self._earlier.get(name) == self._rows[name]

    def keep(self, names: Iterable[str]) -> None:
        """Saves these as the wires that have passed. If that fails, the next run only asks more."""
        if self._path:
            with contextlib.suppress(OSError):
                saved = _Saved(passed={name: self._rows[name] for name in names})
                write_durably(self._path, saved.model_dump_json(indent=1).encode())

    def forget(self) -> None:
        if self._path:
            with contextlib.suppress(OSError):
                self._path.unlink()
