"""A panel that was wired to a map of the release goes on working, with that map or with today's."""

import csv
import tomllib

import pytest

from firmware_host.iomap.reader import SHIPPED, load_io_map
from tests.support.boxes import play, shipped
from tests.support.maps import emulated
from tests.support.release import shipped_then, stems

MAPS = sorted(path.parent.name for path in shipped_then("io_maps/*/io.toml"))
LONGEST_MINUTES = 30


def files_of(name):
    return {path.name: text for path, text in shipped_then(f"io_maps/{name}/*").items()}


def rows_in(text):
    return {tuple((key, cell) for key, cell in row.items() if cell) for row in csv.DictReader(text.splitlines())}


@pytest.mark.parametrize("name", MAPS)
def test_every_row_is_still_on_its_device_and_pin(name):
    assert rows_in(files_of(name)["wiring.csv"]) - rows_in((SHIPPED / name / "wiring.csv").read_text("utf-8")) == set()


@pytest.mark.parametrize("name", MAPS)
def test_every_device_is_still_at_its_address_and_none_is_added(name):
    then = tomllib.loads(files_of(name)["io.toml"])["devices"]
    today = tomllib.loads((SHIPPED / name / "io.toml").read_text("utf-8"))["devices"]
    assert today == then


@pytest.mark.parametrize("name", MAPS)
def test_a_released_map_lets_a_train_through_todays_station(name, tmp_path):
    station = next(each for each in stems("listed/contacts/*.json") if name.startswith(each))
    for file, text in files_of(name).items():
        (tmp_path / file).write_text(text, "utf-8")
    rig = play(emulated(load_io_map(shipped(station), str(tmp_path)), station), "traffic on; demonstration on")
    trains = rig.world.trains
    while not trains.gone and rig.now < LONGEST_MINUTES * 60_000:
        rig.wait(5000)
    assert trains.gone, {each.name: each.doing for each in trains.present.values()}
    assert not trains.accidents
    assert rig.wrong_outputs() == []
