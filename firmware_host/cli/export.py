"""`seinhuis export` writes a table, a diagram or the panel's face to a file."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from firmware_host.cli.arguments import Map, Station
from interlocking.text.mistakes import BadInput, Place, bad_input, printable, unknown

if TYPE_CHECKING:
    from firmware_host.iomap.model import IoMap
    from interlocking.box import Box
    from interlocking.exporting.tables import TextTable


def command(
    station: Station,
    form: Annotated[
        str,
        typer.Option(
            "--as",
            metavar="FORMAT",
            help="What to write: table (the control table), circuits (every relay's), wiring (each chip's pins; needs "
            "--io), svg (the panel's face), locking or plates (of a lever frame), or aiger (for other proof "
            "tools).",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write; tables as .csv or .html.")],
    io: Map = None,
) -> None:
    """Write tables, circuit diagrams or the panel's face to a file."""
    from firmware_host.iomap.reader import MapReader
    from firmware_host.storage.files import is_same_file, write_files
    from firmware_host.storage.users_files import check_replaceable
    from interlocking.build import load_box
    from interlocking.racktest.reference import design_of

    if form.lower() not in FORMATS:
        raise bad_input(Place("--as"), unknown("format", form, FORMATS))
    if io and form.lower() != "wiring":
        raise bad_input(Place("--io"), 'only "--as wiring" reads an IO map; leave it out')
    box = load_box(station)
    io_map = MapReader.of(design_of(box), io).for_bench if io else None
    sources = [box.source.name, str(io_map.path), str(io_map.wiring)] if io_map else [box.source.name]
    if any(is_same_file(out, each) for each in sources):
        raise bad_input(Place("--out"), "this is the station file itself, or its map; choose another name")
    check_replaceable(out)
    write_files({out: FORMATS[form.lower()](_Export(box, io_map, out))}, if_there=None)
    print(printable(f"Wrote {out}."))


@dataclass(frozen=True)
class _Export:
    """What is exported, and where to."""

    box: Box
    io_map: IoMap | None
    out: Path

    @property
    def wants_a_page(self) -> bool:
        suffix = self.out.suffix.lower()
        if suffix not in (".csv", ".html", ".htm"):
            raise bad_input(Place("--out"), "end this name in .csv for a spreadsheet, or in .html for printing")
        return suffix != ".csv"

    def render(self, what: str, tables: list[TextTable]) -> str:
        """Gives the tables as a page or as CSV, whichever the name of the file asks for."""
        from interlocking.exporting.pages import as_html, as_page
        from interlocking.exporting.spreadsheets import as_csv

        if self.wants_a_page:
            return as_page(self.box, what, map(as_html, tables))
        return as_csv([*(table.headings for table in tables[:1]), *(row for table in tables for row in table.rows)])


def _table(export: _Export) -> str:
    from interlocking.exporting.tables import control_table

    return export.render("the control table", [control_table(export.box)])


def _locking(export: _Export) -> str:
    from interlocking.exporting.tables import Papers

    table = export.box.one(Papers).locking_table()
    if table is None:
        raise _only_for_a_frame()
    return export.render("the locking table", [table])


def _circuits(export: _Export) -> str:
    from interlocking.exporting.book import circuit_book, circuit_table

    return circuit_book(export.box) if export.wants_a_page else export.render("", [circuit_table(export.box)])


def _wiring(export: _Export) -> str:
    from firmware_host.iomap.schedule import wiring_schedule

    if not export.io_map:
        raise bad_input(Place("seinhuis export"), 'the wiring schedule needs --io MAP; "seinhuis wire" writes a map')
    return export.render("the wiring schedule", list(wiring_schedule(export.io_map)))


def _svg(export: _Export) -> str:
    from interlocking.drawing.face import printed_face

    return printed_face(export.box)


def _plates(export: _Export) -> str:
    from interlocking.exporting.tables import Papers

    plates = export.box.one(Papers).plates()
    if plates is None:
        raise _only_for_a_frame()
    return plates


def _only_for_a_frame() -> BadInput:
    return bad_input(Place("--as"), 'this is for a lever frame; a relay panel has "table"')


def _aiger(export: _Export) -> bytes:
    from interlocking.proof.aiger import as_aiger

    return as_aiger(export.box)


FORMATS: dict[str, Callable[[_Export], str | bytes]] = {
    "table": _table,
    "locking": _locking,
    "circuits": _circuits,
    "wiring": _wiring,
    "svg": _svg,
    "plates": _plates,
    "aiger": _aiger,
}
