"""The one place where a user's file becomes text."""

from __future__ import annotations

import bisect
import codecs
import contextlib
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from interlocking.text.mistakes import Place, bad_input

MOST_BYTES = 4_000_000
ZIP_MARK = b"PK\x03\x04"
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = str.maketrans({"\u00a0": " ", "\u202f": " ", "\ufeff": None, "\u200b": None})


@dataclass(frozen=True)
class Source:
    name: str
    text: str

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def place(self, offset: int) -> Place:
        line = bisect.bisect_right(self._line_starts, offset)
        return Place(self.name, line, offset - self._line_starts[line - 1] + 1)


def read_source(path: Path) -> Source:
    return decode(str(path), read_bytes(path, MOST_BYTES))


def read_bytes(path: Path, most: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise bad_input(Place(str(path)), f"cannot be read ({error.strerror}); check the name and folder") from None
    if len(data) > most:
        raise bad_input(Place(str(path)), f"is larger than {most // 1_000_000} MB; is this the right file?")
    return data


def decode(name: str, data: bytes) -> Source:
    text = data.decode(encoding_of(name, data))
    return Source(name, re.sub(r"\r+\n|\r", "\n", text.translate(_LOOKALIKES)).removesuffix("\x1a"))


def encoding_of(name: str, data: bytes) -> str:
    for encoding in _likely_encodings(data):
        with contextlib.suppress(UnicodeDecodeError):
            if "\0" not in data.decode(encoding):
                return encoding
    raise bad_input(Place(name), "is not a text file; save it as plain text (UTF-8)")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if 0 in data[:2]:
        return ("utf-16-be" if data[0] == 0 else "utf-16-le",)
    return ("utf-8", "cp1252")
