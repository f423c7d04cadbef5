"""HTML that is made to be printed, and needs no other file."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from pathlib import Path

from interlocking.box import Box
from interlocking.circuits.language import fingerprint
from interlocking.exporting.tables import TextTable
from interlocking.text.mistakes import printable

_STYLE = Path(__file__).with_name("print.css")


def escaped(words: str) -> str:
    return escape(printable(words))


def as_page(box: Box, what: str, parts: Iterable[str], style: str = "") -> str:
    """Gives a whole page. It carries the circuit's fingerprint, which tells whether a print is still true."""
    title = escaped(f"{box.station.name}: {what}")
    style = _STYLE.read_text() + style
    head = f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title><style>{style}</style>'
    small_print = f"<p>Circuit {fingerprint(box.circuit)[:12]}. Made by Seinhuis; not for real trains.</p>"
    return "\n".join([head, f"<h1>{title}</h1>", small_print, *parts, "</html>\n"])


def as_html(table: TextTable) -> str:
    headings = "".join(f"<th>{escaped(each)}" for each in table.headings)
    rows = ("<tr>" + "".join(f"<td>{_unbroken(cell)}" for cell in row) for row in table.rows)
    return "\n".join(
        [f"<table><caption>{escaped(table.caption)}</caption><thead><tr>{headings}<tbody>", *rows, "</table>"]
    )


def _unbroken(cell: str) -> str:
    return " ".join(f"<span>{escaped(word)}</span>" if "-" in word else escaped(word) for word in cell.split(" "))
