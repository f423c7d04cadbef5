"""Writes the files that commands make, with a plain message if that fails."""

from __future__ import annotations

import errno
import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from interlocking.text.mistakes import BadInput, Place, bad_input


def is_same_file(one: Path, other: Path | str) -> bool:
    """Tells whether two names are one file.

    It is false for a name that cannot be looked up; whoever goes on to use it says why.
    """
    try:
        return one.samefile(other)
    except OSError:
        return False


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        advice = "make room on the disk, or choose another place" if is_full else "choose another place"
        raise bad_input(Place(str(path)), f"cannot be written ({error.strerror}); {advice}") from None


def check_writable(path: Path) -> None:
    """Refuses at once a file that could not be written after long work.

    It changes nothing, and leaves nothing behind.
    """
    with _writing(path):
        try:
            os.close(os.open(path, os.O_WRONLY | os.O_NONBLOCK))
        except FileNotFoundError:
            tempfile.TemporaryFile(dir=next(each for each in path.absolute().parents if each.exists())).close()


def write_files(texts: Mapping[Path, str | bytes], if_there: str | None) -> None:
    """Writes the files. With `if_there`, which is advice for the user, nothing is written if any of them exists."""
    new = [path for path in texts if not os.path.lexists(path)]
    there = [path for path in texts if path not in new]
    if if_there and there:
        raise bad_input(Place(str(there[0])), f"this is there already, and nothing was written; {if_there}")
    try:
        for path, text in texts.items():
            with _writing(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(text.encode() if isinstance(text, str) else text)
    except BadInput:
        for path in new:  # Half a file would pass for a whole one, and stand in the way of the next try.
            with suppress(OSError):
                path.unlink()
        raise


def write_durably(path: Path, content: bytes) -> None:
    """Replaces a file so that, after a power cut at any moment, it is either the old one or the new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    new = path.with_name(f"{path.name}.new")
    with new.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    new.replace(path)
    if os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
