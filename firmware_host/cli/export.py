"""`seinhuis export`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from firmware_host.iomap.model import IoMap
from firmware_host.iomap.reader import MapReader
from firmware_host.iomap.schedule import wiring_schedule
from firmware_host.storage.files import is_same_file, write_files
from firmware_host.storage.users_files import check_replaceable
from interlocking.box import Box, load_box
from interlocking.drawing.face import printed_face
from interlocking.drawing.plates import printed_plates
from interlocking.exporting.book import circuit_book, circuit_table
from interlocking.exporting.pages import as_html, as_page
from interlocking.exporting.spreadsheets import as_csv
from interlocking.exporting.tables import TextTable, control_table, locking_table
from interlocking.frames.frame import Frame
from interlocking.proof.aiger import as_aiger
from interlocking.racktest.reference import design_of
from interlocking.text.mistakes import Place, bad_input, printable, unknown


@dataclass(frozen=True)
class _Order:
    box: Box
    io_map: IoMap | None
    out: Path

    @property
    def frame(self) -> Frame:
        if not self.box.frame:
            raise bad_input(Place("--as"), 'this is for a lever frame; a relay panel has "table"')
        return self.box.frame

    @property
    def wants_a_page(self) -> bool:
        if (suffix := self.out.suffix.lower()) not in (".csv", ".html", ".htm"):
            raise bad_input(Place("--out"), "end this name in .csv for a spreadsheet, or in .html for printing")
        return suffix != ".csv"

    def written(self, what: str, tables: list[TextTable]) -> str:
        if self.wants_a_page:
            return as_page(self.box, what, map(as_html, tables))
        return as_csv([*(table.headings for table in tables[:1]), *(row for table in tables for row in table.rows)])


def _wiring(order: _Order) -> str:
    if not order.io_map:
        raise bad_input(Place("seinhuis export"), 'the wiring schedule needs --io MAP; "seinhuis wire" writes a map')
    return order.written("the wiring schedule", list(wiring_schedule(order.io_map)))


FORMATS: dict[str, Callable[[_Order], str | bytes]] = {
    "table": lambda order: order.written("the control table", [control_table(order.box)]),
    "locking": lambda order: order.written("the locking table", [locking_table(order.frame)]),
    "circuits": lambda order: (
        circuit_book(order.box) if order.wants_a_page else order.written("", [circuit_table(order.box)])
    ),
    "wiring": _wiring,
    "svg": lambda order: printed_face(order.box),
    "plates": lambda order: printed_plates(order.frame),
    "aiger": lambda order: as_aiger(order.box),
}


def export_station(station: str, form: str, out: Path, io: str | None) -> None:
    if form.lower() not in FORMATS:
        raise bad_input(Place("--as"), unknown("format", form, FORMATS))
    if io and form.lower() != "wiring":
        raise bad_input(Place("--io"), 'only "--as wiring" reads an IO map; leave it out')
    box = load_box(station)
    io_map = MapReader.of(design_of(box), io).for_bench if io else None
    if any(is_same_file(out, each) for each in [box.source.name, *((io_map.path, io_map.wiring) if io_map else ())]):
        raise bad_input(Place("--out"), "this is the station file itself, or its map; choose another name")
    check_replaceable(out)
    write_files({out: FORMATS[form.lower()](_Order(box, io_map, out))}, if_there=None)
    print(printable(f"Wrote {out}."))
