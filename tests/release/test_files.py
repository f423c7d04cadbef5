"""The stations, maps, scenarios and other files of the release still open, and mean what they did."""

import shutil
from pathlib import Path

import pytest

from firmware_host.bench.passed_wires import PassedWires
from firmware_host.iomap.reader import load_io_map
from firmware_host.storage.paths import default_journal, default_state, guided_check_file, state_folder
from firmware_host.web.address import stored_token
from interlocking.station.files import find_station
from tests.support.boxes import shipped
from tests.support.command import command, seinhuis_process
from tests.support.release import stems, stored

pytestmark = pytest.mark.usefixtures("club")


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        ("new", 7),
        ("new --io maps/plain --emulate", 7),
        ("new arrival --io maps/workbook --emulate", 1),
        ("clubdorp", 2),
        ("clubdorp latch-all --io clubdorp/io --emulate", 1),
        ("line", 1),
        ("kruisdorp played/kruisdorp.scenario journals/kruisdorp-excerpt.scenario", 2),
        ("stelknop-1 played/frame.scenario", 1),
        ("ijmuiden played/ijmuiden.scenario", 1),
    ],
)
def test_its_scenarios_pass_on_its_stations_and_maps(arguments, count):
    assert f"{count} passed, 0 failed" in command(f"test {arguments}")


def test_an_imported_station_keeps_its_routes_and_its_map():
    assert all(route in command("routes imported") for route in ("A-loop", "A-main", "B-a", "C-a"))
    assert "3 inputs and 1 output on 2 devices" in command("check imported --io imported/station-io")


@pytest.mark.parametrize("folder", ["plain", "workbook"])
def test_a_wiring_list_keeps_every_row_on_its_pin(folder):
    rows = [line.split(",")[:3] for line in Path("maps/plain/wiring.csv").read_text().splitlines()[1:]]
    wires = load_io_map(shipped("kruisdorp"), f"maps/{folder}").wires
    assert sorted([wire.name, wire.device.name, wire.pin_name] for wire in wires) == sorted(rows)


@pytest.mark.parametrize(
    "test", ["loopback new --io maps/harness", "rack rack --io rack/io", "scan new --io maps/blank"]
)
def test_its_maps_for_the_bench_and_its_rack_pass(test):
    assert " 0 failed" in command(f"bench {test} --emulate")


def test_a_violation_still_shows_its_property_failing():
    said = command("test unsafe unsafe/violations/gate.scenario", status=1)
    assert 'expect safe gate: but the station\'s property "gate" does not hold' in said


def test_a_guided_check_goes_on_where_it_stopped():
    (progress := guided_check_file("guided/io.toml")).parent.mkdir(parents=True)
    shutil.copy("guided/progress.json", progress)
    said = seinhuis_process("bench", "guide", "kruisdorp", "--io", "guided", input="y\ny\n")
    assert "2 of these passed in an earlier run" in said
    assert "1/1 Is lamp signal.2.lamp.green lit" in said
    assert "3 passed, 0 failed" in said


@pytest.mark.parametrize("name", stems("guided/shipped/*.json"))
def test_a_wire_that_has_passed_on_any_kind_of_device_is_not_asked_again(name):
    passed = PassedWires(load_io_map(shipped("kruisdorp"), name), Path(f"guided/shipped/{name}.json"))
    assert [wire for wire in stored(f"guided/shipped/{name}.json")["passed"] if not passed.has(wire)] == []


def test_the_token_is_still_the_panels():
    state_folder().mkdir(parents=True)
    shutil.copy("token", state_folder())
    assert stored_token() == Path("token").read_text()


@pytest.mark.parametrize(
    ("kind", "place_of"), [("state", default_state), ("journal", default_journal), ("guided", guided_check_file)]
)
def test_stored_files_are_looked_for_where_the_release_put_them(kind, place_of, tmp_path):
    for owner, place in stored("listed/places.json")[kind].items():
        file = owner if owner.startswith("/") else str(find_station(owner))
        assert place_of(file) == tmp_path / "home" / "seinhuis" / place


@pytest.mark.parametrize("station", stems("listed/contacts/*.json"))
def test_a_shipped_station_keeps_every_public_contact(station):
    box, then = shipped(station), stored(f"listed/contacts/{station}.json")
    for kind, now in (("input", box.circuit.inputs), ("output", box.circuit.outputs), ("relay", box.circuit.relays)):
        assert set(then[kind].split()) - (now.keys() & box.public_names) == set(), kind
