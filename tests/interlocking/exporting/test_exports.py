import csv
import re

import pytest

from interlocking.exporting.book import circuit_book
from interlocking.exporting.spreadsheets import as_csv
from tests.support.boxes import box_of, shipped
from tests.support.command import seinhuis


def exported(folder, *arguments):
    seinhuis("export", *arguments, "--out", out := folder / "out.csv")
    return list(csv.DictReader(out.read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    "cell", ["2-4", "58.0", "7/8", "007", "1E5", "1:30", "3-mei", "MAR1", "true", "=1", "+1", "-A", "@x", " =1", "5%"]
)
def test_what_a_spreadsheet_would_change_stays_text(cell):
    assert as_csv([[cell]]) == f"\ufeff'{cell}\r\n"


@pytest.mark.parametrize("cell", ["143", "1T", "2-west", "1a", "Marum", "GPA0", "2026-01-05 12:00:00"])
def test_other_cells_are_left_alone(cell):
    assert as_csv([[cell]]) == f"\ufeff{cell}\r\n"


def test_the_control_table_has_every_route_with_all_its_conflicts(tmp_path):
    rows, table = exported(tmp_path, "uitgeest", "--as", "table"), shipped("uitgeest").table
    assert {row["Route"].lstrip("'"): row["Conflicts"].lstrip("'").split() for row in rows} == {
        route.id: [other.id for other in table.conflicts[route]] for route in table.routes
    }


def test_the_cross_reference_tells_front_from_back_contacts(tmp_path):
    row = next(
        row for row in exported(tmp_path, "kruisdorp", "--as", "circuits") if row["Relay"] == "route.2-4.released"
    )
    assert (row["Kind"], row["Front contacts in"]) == ("picks up after 120s", "")
    assert "route.2-4.lock.1" in row["Back contacts in"].split()


def test_the_book_has_every_relay_and_its_links_lead_somewhere():
    box = box_of("| [A&] 2> [B] |", '[relays]\nown = "not (section.B.vacant or signal.2.off)"')
    book = circuit_book(box)
    assert book.count("<section") == len(box.circuit.names)
    assert set(re.findall(r'href="#(\w+)"', book)) <= set(re.findall(r'id="(\w+)"', book))
    own = re.search(r"<h3>own .*?</section>", book)[0]
    assert (own.count('"c back"'), 'class="p"' in own, "A&." in book) == (2, False, False)


def test_the_wiring_schedule_has_each_pin_of_each_chip(tmp_path):
    rows = exported(tmp_path, "kruisdorp", "--as", "wiring", "--io", "kruisdorp-servos")
    assert sum(row["Device"] == "servos" for row in rows) == 16
    assert next(row["Way"] for row in rows if row["Pin"] == "GPIO2") == "I2C bus 1"
    assert next(row["Notes"] for row in rows if row["Name"] == "point.1.ordered_reverse").startswith("servo ")
    assert "needs --io" in seinhuis("export", "kruisdorp", "--as", "wiring", "--out", tmp_path / "w.csv", status=2)
    assert ".html for printing" in seinhuis(
        "export", "kruisdorp", "--as", "table", "--out", tmp_path / "t.pdf", status=2
    )
