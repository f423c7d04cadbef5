import csv
import json
from xml.etree import ElementTree

import pytest

from tests.support.boxes import station_text
from tests.support.command import seinhuis
from tests.support.live import eventually
from tests.support.served import served


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_routes_lists_a_frames_levers_and_locking():
    routes = {each["id"]: each for each in json.loads(seinhuis("routes", "emma-b", "--json"))["routes"]}
    assert routes["D-Q2"]["levers"] == ["5 left", "DE"]
    assert "10 left, PB" in seinhuis("routes", "emma-b").partition("Excludes")[2]


def test_the_plates_and_the_locking_table_can_be_printed(tmp_path):
    seinhuis("export", "stelknop-1", "--as", "plates", "--out", plates := tmp_path / "plates.svg")
    inks = {each.text: each.get("fill") for each in ElementTree.parse(plates).iterfind(".//{*}text")}
    assert len({inks["\N{EN DASH} 6, 7, 8"], inks["+ 9"], inks["4L, 1"]}) == 3
    assert "without overhead wire" in plates.read_text()

    seinhuis("export", "stelknop-1", "--as", "locking", "--out", table := tmp_path / "locking.csv")
    row = next(row for row in rows_of(table) if row["Lever"] == "4 right")
    assert row["Serves"] == "B2-west"
    assert row["Reversed"] == "6"
    assert row["Excludes"] == "2 right"
    assert "for a lever frame" in seinhuis("export", "kruisdorp", "--as", "plates", "--out", plates, status=2)


def test_a_name_is_never_exported_as_a_formula(tmp_path):
    (station := tmp_path / "s.toml").write_text(station_text("| [A] =1+1> [B] |", "panel = 'one-row'"))
    seinhuis("export", station, "--as", "locking", "--out", table := tmp_path / "locking.csv")
    assert rows_of(table)[0]["Serves"] == "'=1+1-B"


@pytest.mark.soak
def test_the_register_keeps_broken_seals_and_irregularities_over_runs(tmp_path):
    journal, script = tmp_path / "journal", tmp_path / "a.scenario"
    for steps, words in (("press lever.6.emergency", "is broken"), ("close lever.13.left", "lever 13 is out")):
        script.write_text(steps)
        with served("stelknop-1", "--play", script, "--journal", journal) as box:
            eventually(lambda words=words: words in "".join(box.said))
        assert box.process.returncode == 0
    told = seinhuis("register", journal, "--add", "=seal renewed")
    assert told.index("the seal of lever 6 is broken") < told.index("lever 13 is out of place") < told.index("=seal")

    seinhuis("register", journal, "--out", out := tmp_path / "register.csv")
    assert [row["text"] for row in rows_of(out) if row["kind"] == "remark"] == ["'=seal renewed"]
    assert "neither a journal" in seinhuis("register", "stelknop-2", status=2)
