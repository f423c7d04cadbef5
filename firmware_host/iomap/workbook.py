"""Turns a wiring list that was saved as .xlsx into the CSV that it would have been."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.worksheet import Worksheet

from firmware_host.iomap.sheet import find_header
from interlocking.text.mistakes import BadInput, Place, bad_input
from interlocking.text.source import Source, decode

MOST_BYTES_UNPACKED, MOST_CELLS = 20_000_000, 500_000
_SPREAD_OVER_CELLS = re.compile(rb"""[<:](?:mergeCell|hyperlink)\s[^<>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")


def read_workbook(name: str, data: bytes, required: Collection[str]) -> Source:
    """Gives the one sheet that has the required headings. Rows and columns keep their numbers."""
    found = {}
    for values, formulas in _sheets(name, data):
        if values.max_row * values.max_column > MOST_CELLS:
            raise _too_large(name)
        source = _as_text(name, values)
        with suppress(BadInput):
            find_header(source, required)
            found[values.title] = source, values, formulas
    if len(found) > 1:
        titles = " and ".join(f'"{title}"' for title in found)
        raise bad_input(Place(name), f"the sheets {titles} each hold a wiring list; keep it all on one")
    if not found:
        raise bad_input(Place(name), f"no sheet has a header; begin with a row that has {', '.join(required)}")
    [(source, values, formulas)] = found.values()
    _refuse_uncalculated(name, values, formulas)
    return source


def _sheets(name: str, data: bytes) -> Iterator[tuple[Worksheet, Worksheet]]:
    try:
        _check_size(name, zipfile.ZipFile(io.BytesIO(data)))
        with warnings.catch_warnings(action="ignore"):
            books = [load_workbook(io.BytesIO(data), data_only=only) for only in (True, False)]
    except BadInput:
        raise
    except Exception:  # A damaged workbook can fail anywhere in the library.
        raise bad_input(Place(name), "is damaged, or no Excel workbook; save it again as .xlsx or CSV") from None
    return zip(books[0].worksheets, books[1].worksheets, strict=True)


def _check_size(name: str, archive: zipfile.ZipFile) -> None:
    """Refuses a huge workbook before the library unpacks it, and makes an object for each cell of a merged range."""
    if sum(part.file_size for part in archive.infolist()) > MOST_BYTES_UNPACKED:
        raise _too_large(name)
    spans = (span for part in archive.infolist() for span in _SPREAD_OVER_CELLS.findall(archive.read(part)))
    corners = ([each or 0 for each in range_boundaries(span.decode())] for span in spans)
    if sum(abs((right - left + 1) * (bottom - top + 1)) for left, top, right, bottom in corners) > MOST_CELLS:
        raise _too_large(name)


def _too_large(name: str) -> BadInput:
    limits = f"{MOST_CELLS} cells on a sheet, or {MOST_BYTES_UNPACKED // 1_000_000} MB unpacked"
    return bad_input(Place(name), f"has more than {limits}; delete its empty rows and columns, or save it as CSV")


def _as_text(name: str, sheet: Worksheet) -> Source:
    rows = [[_shown(value) for value in row] for row in sheet.iter_rows(min_row=1, min_col=1, values_only=True)]
    for merged in sheet.merged_cells.ranges:
        for row in rows[merged.min_row : merged.max_row]:
            row[merged.min_col - 1] = rows[merged.min_row - 1][merged.min_col - 1]
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return decode(name, text.getvalue().encode())


def _shown(value: object) -> str:
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else " ".join(str(value).split())


def _refuse_uncalculated(name: str, values: Worksheet, formulas: Worksheet) -> None:
    """Refuses a formula without a result. It would read as empty, and so take its column's default."""
    with_formulas = (cell for row in formulas.iter_rows() for cell in row if cell.data_type == "f")
    for cell in with_formulas:
        result = values[cell.coordinate]
        if result.value is None and result.data_type == "n":
            advice = "open the file in your spreadsheet, and save it again"
            raise bad_input(Place(name, result.row, result.column), f"this formula has not been calculated; {advice}")
