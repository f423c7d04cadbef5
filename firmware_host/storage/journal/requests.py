"""How a reader asks the running box to write its journal now: by an empty file beside it, which the box takes away."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def write_requested(journal: Path) -> Iterator[None]:
    """Leaves the request for as long as the `with` lasts. There may be no box to take it, or no right to leave it."""
    with contextlib.suppress(OSError):
        _request_file(journal).touch()
    try:
        yield
    finally:
        take_request(journal)


def take_request(journal: Path) -> bool:
    try:
        _request_file(journal).unlink()
    except OSError:
        return False
    return True


def _request_file(journal: Path) -> Path:
    return Path(f"{journal.resolve()}-wanted")
