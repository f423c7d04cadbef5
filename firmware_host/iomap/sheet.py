"""Reads a CSV file as spreadsheets save it: any separator, a title above the header, and columns in any order."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from interlocking.text.mistakes import Findings, Place, bad_input, nearest
from interlocking.text.source import Source

ACTIVE = "active"
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]$|N/[AB]$)")
"""But for a spreadsheet's errors, such as #REF!."""
_LEVEL = re.compile(r"(?i)(active[ _-]?)?(high|low)")
_ABOUT_LEVELS = re.compile(r"(^|_)(active|polarity|invert|inverted)($|_)")


@dataclass(frozen=True)
class Cell:
    text: str
    place: Place
    """The column counts cells, not characters."""


@dataclass(frozen=True)
class HeaderRow:
    separator: str
    line: int
    headings: list[str]


def find_header(source: Source, required: Collection[str]) -> HeaderRow:
    for separator in ",;\t|":
        for line, cells in _rows(source, separator):
            headings = [re.sub(r"[\s_-]+", "_", cell.lower()) for cell in cells]
            if all(name in headings for name in required):
                return HeaderRow(separator, line, headings)
    raise bad_input(Place(source.name, 1), f"no header was found; begin with a row that has {', '.join(required)}")


def read_sheet(
    source: Source, required: Collection[str], optional: Collection[str], findings: Findings
) -> list[dict[str, Cell]]:
    """Gives the rows below the header that are not empty. Columns with other headings are the user's own."""
    header = find_header(source, required)
    columns = _columns(Place(source.name, header.line), header.headings, (*required, *optional), findings)
    # In a column of the user's own, "#1" is more likely a wire's number than a comment.
    has_comments = 0 in columns.values()
    rows = [
        (line, cells)
        for line, cells in _rows(source, header.separator)
        if line > header.line and any(cells) and not (has_comments and _COMMENT.match(cells[0]))
    ]
    _refuse_unread_levels(source, columns, rows, findings)
    return [
        {name: _cell(source, line, cells, columns.get(name)) for name in (*required, *optional)} for line, cells in rows
    ]


def _refuse_unread_levels(
    source: Source, columns: Mapping[str, int], rows: list[tuple[int, list[str]]], findings: Findings
) -> None:
    """Refuses a level in a column that nothing reads. Passed over, it would turn a signal or a track circuit round."""
    for line, cells in rows:
        if not _cell(source, line, cells, columns.get(ACTIVE)).text:
            for index, text in enumerate(cells):
                if _LEVEL.fullmatch(text) and index not in columns.values():
                    advice = f'put the level that means on in a column "{ACTIVE}"'
                    findings.mistake(Place(source.name, line, index + 1), f'nothing reads "{text}" here; {advice}')


def _rows(source: Source, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(source.text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any(cell.partition("\n")[2].count(separator) >= 2 for cell in cells):
                raise bad_input(Place(source.name, line), "a quote is not closed, so rows run together; close it")
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise bad_input(Place(source.name, line), f"this is not valid CSV ({error}); save it again as CSV") from None


def _columns(header: Place, headings: list[str], known: Collection[str], findings: Findings) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, heading in enumerate(headings):
        place = Place(header.file, header.line, index + 1)
        if heading in columns:
            findings.mistake(place, f'there are two columns "{heading}"; remove one')
        elif heading in known:
            columns[heading] = index
        elif ACTIVE not in headings and _ABOUT_LEVELS.search(heading):
            findings.mistake(place, f'nothing reads the column "{heading}"; call it "{ACTIVE}", and write high or low')
        elif meant := nearest(heading, [name for name in known if name not in headings], likeness=0.8):
            findings.mistake(place, f'nothing reads the column "{heading}"; did you mean "{meant}"?')
    return columns


def _cell(source: Source, line: int, cells: list[str], index: int | None) -> Cell:
    if index is None:
        return Cell("", Place(source.name, line))
    return Cell(cells[index] if index < len(cells) else "", Place(source.name, line, index + 1))
