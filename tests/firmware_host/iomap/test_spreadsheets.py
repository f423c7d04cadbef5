"""Wiring lists as spreadsheets leave them."""

import datetime
import os
import zipfile
from dataclasses import replace

import pytest
from openpyxl import Workbook

from firmware_host.iomap.reader import load_io_map
from firmware_host.iomap.wiring_editor import WiringList
from interlocking.text.mistakes import BadInput
from tests.support.boxes import shipped
from tests.support.maps import map_of, write_map

ROWS = "signal.2.off,left,GPA3,low|signal.3.off,left,GPA4,low|signal.2.button,pi,17,,no,1500ms"


def essence(io_map):
    return [replace(wire, place=None, device=wire.device.name) for wire in io_map.wires]


def workbook():
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Wires")
    for row in (
        ["Kruisdorp, as wired"],
        [],
        ["Colour", "Pin", "Device", "Name", "Active", "Pull-up", "Debounce"],
        ["red,\nor, so, it, was", 3, 32, "signal.2.off", "LOW"],
        [datetime.date(2026, 3, 1), 4.0, "0x20", "signal.3.off"],
        [None, "Buttons"],
        [None, 17, "PI", "signal.2.button", None, False, "1,5\u00a0s"],
    ):
        sheet.append(row)
    sheet.merge_cells("E4:E5")
    sheet.merge_cells("B6:D6")
    return book


def load(folder, book=None):
    write_map(folder, "")
    (folder / "wiring.csv").unlink()
    if book:
        book.save(folder / "wiring.xlsx")
    return load_io_map(shipped("kruisdorp"), str(folder))


def test_a_workbook_reads_as_the_csv_does(tmp_path):
    wanted = essence(map_of(tmp_path, ROWS))
    io_map = load(tmp_path, workbook())
    assert essence(io_map) == wanted
    with pytest.raises(BadInput, match="save it as CSV"):
        WiringList(io_map.wiring)


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ("B7", datetime.datetime(2026, 3, 1), r"xlsx:7:2: pi has no pin .* has made a date of it"),
        ("E7", '=IF(1,"low")', "xlsx:7:5: this formula has not been calculated"),
        ("B3", "Leg", "no sheet has a header"),
        ("XFD1048576", "far", "more than 500000 cells"),
    ],
)
def test_a_cell_that_cannot_be_read_is_named(tmp_path, cell, value, message):
    (book := workbook())["Wires"][cell] = value
    with pytest.raises(BadInput, match=message):
        load(tmp_path, book)


def test_two_sheets_with_a_list_are_refused(tmp_path):
    (book := workbook()).copy_worksheet(book["Wires"])
    with pytest.raises(BadInput, match='"Wires" and "Wires Copy" each hold'):
        load(tmp_path, book)


@pytest.mark.parametrize(
    ("part", "message"),
    [("hello", "is damaged"), (" " * 21_000_000, "20 MB"), ('<mergeCell ref="A1:XFD1048576"/>', "500000 cells")],
    ids=["foreign", "large", "merged"],
)
def test_an_archive_that_is_no_sound_workbook_is_refused(tmp_path, part, message):
    with zipfile.ZipFile(tmp_path / "wiring.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", part)
    with pytest.raises(BadInput, match=message):
        load(tmp_path)


def test_a_newer_workbook_beside_the_csv_gets_a_warning(tmp_path):
    workbook().save(tmp_path / "wiring.xlsx")
    os.utime(tmp_path / "wiring.xlsx", (0, 0))
    assert map_of(tmp_path, ROWS).warnings == ()
    os.utime(tmp_path / "wiring.xlsx", (4e9, 4e9))
    assert "wiring.xlsx is newer" in str(map_of(tmp_path, ROWS).warnings[0])


def chips(*names):
    rows = (f'"{name}" = {{ driver = "mcp23017", address = {0x20 + n} }}' for n, name in enumerate(names))
    return "\n".join(["[devices]", *rows])


@pytest.mark.parametrize(("name", "saved"), [("58.0", "58"), ("007", "7"), ("58", "58.00"), ("Left", "LEFT")])
def test_a_device_is_found_by_its_rewritten_name(tmp_path, name, saved):
    assert map_of(tmp_path, f"signal.2.off,{saved},3", devices=chips("a", name)).wires[0].device.name == name


@pytest.mark.parametrize("saved", ["1-mrt", "03-Jan", "Mar-01", "01/03/2026", "2026-03-01"])
def test_a_device_that_became_a_date_is_named(tmp_path, saved):
    with pytest.raises(BadInput, match="has made a date of it"):
        map_of(tmp_path, f"signal.2.off,{saved},3", devices=chips("1-3"))


def test_a_number_that_fits_two_devices_is_refused(tmp_path):
    with pytest.raises(BadInput, match=r'"32" may mean "32\.0" or "a"'):
        map_of(tmp_path, "signal.2.off,32,3", devices=chips("a", "32.0"))


def test_a_slip_in_a_devices_number_is_not_taken_for_an_address(tmp_path):
    with pytest.raises(BadInput, match='there is no device "33"'):
        map_of(tmp_path, "signal.2.off,33,3", devices=chips("1", "3"))


def test_a_hash_is_a_comment_except_in_a_column_of_the_users_own(tmp_path):
    assert map_of(tmp_path, "#signal.2.off,left,3|# Lamps, left, 4").wires == ()
    assert len(map_of(tmp_path, "#1,signal.2.off,left,3", header="wire,name,device,pin\n").wires) == 1


@pytest.mark.parametrize(
    ("heading", "rows", "message"),
    [
        ("", "#REF!,left,3", 'there is no input or output "#REF!"'),
        (",Active low", "signal.2.off,left,3,yes", 'call it "active"'),
        (",Level", "section.1T.clear,left,3,High", 'csv:2:4: nothing reads "High" here'),
        (",active", "signal.2.off,left,3,,low", 'csv:2:5: nothing reads "low" here'),
        (",note", 'signal.2.off,left,3,"5 inch|section.1T.clear,left,4', "a quote is not closed"),
    ],
)
def test_what_would_be_passed_over_is_named(tmp_path, heading, rows, message):
    with pytest.raises(BadInput, match=message):
        map_of(tmp_path, rows, header=f"name,device,pin{heading}\n")


def test_a_signal_on_two_solenoids_gets_a_warning(tmp_path):
    [warning] = map_of(tmp_path, "signal.2.off,left,0,,,,,pulse|signal.2.lamp.red,left,1,,,,,pulse").warnings
    assert "stays as it is when the box stops" in warning.text
