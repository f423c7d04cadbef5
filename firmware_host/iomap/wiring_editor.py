"""Writes cells into a user's wiring list. Its other rows stay as they are, to the byte."""

from __future__ import annotations

import codecs
import csv
import io
import re
import shutil
from collections.abc import Mapping
from itertools import count
from pathlib import Path

from firmware_host.iomap.sheet import ACTIVE, Cell, find_header, read_sheet
from firmware_host.iomap.wiring import REQUIRED
from firmware_host.storage.files import write_durably
from interlocking.text.mistakes import Findings, Place, bad_input
from interlocking.text.source import MOST_BYTES, ZIP_MARK, decode, encoding_of, read_bytes, read_source

_LINE = re.compile(r"[^\r\n]*(?:\r+\n|\r|\n)|[^\r\n]+")
_KEEPING_THE_MARK = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


class WiringList:
    def __init__(self, path: Path) -> None:
        if read_bytes(path, MOST_BYTES).startswith(ZIP_MARK):
            advice = "save it as CSV, and name that under wiring in the map"
            raise bad_input(
                Place(str(path)), f"a workbook cannot be filled in without risk to the rest of it; {advice}"
            )
        self.path, self.filled = path, 0
        self.backup: Path | None = None

    @property
    def open_names(self) -> list[str]:
        return [row["name"].text for row in self._open_rows()]

    def _open_rows(self) -> list[dict[str, Cell]]:
        rows = read_sheet(read_source(self.path), REQUIRED, [ACTIVE], Findings())
        return [row for row in rows if not (row["device"].text or row["pin"].text)]

    def fill(self, name: str, texts: Mapping[str, str]) -> None:
        """Fills in the open row of that name. It reads the file afresh, in case that has been saved since."""
        row = next((each for each in self._open_rows() if each["name"].text == name), None)
        if not row:
            raise bad_input(Place(str(self.path)), f"the row of {name} has been changed meanwhile; run this again")
        try:
            data = self._with_cells(self.path.read_bytes(), row, texts)
            self.backup = self.backup or self._back_up()
            write_durably(self.path.resolve(), data)
            shutil.copymode(self.backup, self.path)
        except OSError as error:
            advice = "close it in your spreadsheet, and check that its folder is yours"
            raise bad_input(Place(str(self.path)), f"cannot be written ({error.strerror}); {advice}") from None
        except UnicodeError:
            raise bad_input(Place(str(self.path)), "its encoding cannot hold this name; save it as UTF-8") from None
        self.filled += 1

    def _with_cells(self, data: bytes, row: Mapping[str, Cell], texts: Mapping[str, str]) -> bytes:
        marked = (encoding for mark, encoding in _KEEPING_THE_MARK.items() if data.startswith(mark))
        encoding = next(marked, None) or encoding_of(str(self.path), data)
        text, header = data.decode(encoding), find_header(decode(str(self.path), data), REQUIRED)
        mark = "\ufeff" if text.startswith("\ufeff") else ""
        lines = _LINE.findall(text.removeprefix(mark))
        widest = max(map(len, csv.reader(lines, delimiter=header.separator, skipinitialspace=True)))
        columns = {(row[heading].place.column or widest + 1): each for heading, each in texts.items()}
        _set_cells(lines, row["name"].place.line, header.separator, columns)
        if not row[ACTIVE].place.column:
            _set_cells(lines, header.line, header.separator, {widest + 1: ACTIVE})
        return (mark + "".join(lines)).encode(encoding)

    def _back_up(self) -> Path:
        names = (self.path.with_name(f"{self.path.name}.bak{number or ''}") for number in count())
        return Path(shutil.copy2(self.path, next(path for path in names if not path.exists())))


def _set_cells(lines: list[str], line: int, separator: str, texts: Mapping[int, str]) -> None:
    """Sets cells of one row. Lines and columns count from 1. A cell in quotes may go on over several lines."""
    reader = csv.reader(lines[line - 1 :], delimiter=separator, skipinitialspace=True)
    cells = next(reader)
    cells += [""] * (max(texts) - len(cells))
    last, written = lines[line + reader.line_num - 2], io.StringIO()
    csv.writer(written, delimiter=separator).writerow(texts.get(place, cell) for place, cell in enumerate(cells, 1))
    ending = last[len(last.rstrip("\r\n")) :]
    lines[line - 1 : line - 1 + reader.line_num] = [written.getvalue().removesuffix("\r\n") + ending]
