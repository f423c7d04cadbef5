"""Which station and which hardware a test is for."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

import pytest

NO_STATION = (
    "no station is named; give --seinhuis-station, set seinhuis_station, or put a station.toml beside or above the test"
)


class Chosen(NamedTuple):
    station: str
    io: str | None
    is_real: bool


def is_real(config: pytest.Config) -> bool:
    return bool(config.getoption("seinhuis_io")) and not config.getoption("seinhuis_emulate")


def check_options(config: pytest.Config) -> None:
    """Refuses a station or map that is not there.

    It does so at once, since a test with a station of its own would never come to look at them.
    """
    station, io = _given(config)
    if not (station or io):
        return
    from firmware_host.iomap.reader import MAP_FILE, SHIPPED
    from interlocking.station.files import find_file
    from interlocking.text.mistakes import BadInput

    try:
        if station:
            _identity(station)
        if io:
            find_file(io, MAP_FILE, SHIPPED, "IO map")
    except BadInput as mistake:
        raise pytest.UsageError(str(mistake)) from None


def choose(test: pytest.Item, for_hardware: bool) -> Chosen:
    """Gives a test its station and map.

    `--seinhuis-io` belongs to the run's own station, so a test that is for another never gets those pins.
    """
    config, folder, (given, io) = test.config, test.path.parent, _given(test.config)
    is_scenario = test.path.suffix == ".scenario"
    nearest = _nearest(test.path, ["station.toml", "line.toml"] if is_scenario else ["station.toml"])
    general = given or nearest or _beside(config.rootpath, config.getini("seinhuis_station"))
    marked, marked_io = (_beside(folder, each) for each in _marked(test))
    own = marked or (nearest if is_scenario else None) or general
    if not own or (io and not general):
        pytest.fail(NO_STATION, pytrace=False)
    if io and general and _identity(own) != _identity(general):
        if is_real(config) and for_hardware:
            pytest.skip(f"this test is for {own}, and --seinhuis-io for {general}")
        return Chosen(own, marked_io, False)
    return Chosen(own, io or marked_io, is_real(config))


def _given(config: pytest.Config) -> tuple[str | None, str | None]:
    station, io = (config.getoption(name) for name in ("seinhuis_station", "seinhuis_io"))
    return _beside(config.invocation_params.dir, station), _beside(config.invocation_params.dir, io)


def _nearest(test: Path, names: list[str]) -> str | None:
    paths = (folder / name for folder in test.parents for name in names)
    return next((str(path) for path in paths if path.is_file()), None)


def _marked(test: pytest.Item) -> tuple[object, object]:
    marker = test.get_closest_marker("seinhuis")
    if not marker:
        return None, None
    if len(marker.args) > 1 or marker.kwargs.keys() - {"station", "io"}:
        pytest.fail('write the marker as seinhuis("STATION") or seinhuis("STATION", io="MAP")', pytrace=False)
    return marker.kwargs.get("station", next(iter(marker.args), None)), marker.kwargs.get("io")


def _beside(folder: Path, name: object) -> str | None:
    """Gives a path from that folder if there is such a file, and else the name as it is, which may be a shipped one."""
    if not name:
        return None
    path = folder / str(name)
    return str(path) if os.path.lexists(path) else str(name)


def _identity(station: str) -> Path:
    from interlocking.racktest.circuit_file import find_design
    from interlocking.station.files import find_line_file

    return (find_line_file(station) or find_design(station)).resolve()
