"""The pytest plugin. It loads with every run of pytest, so it imports Seinhuis only when a test needs it."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from pytest_seinhuis.scenarios import ScenarioFile
from pytest_seinhuis.selection import check_options, choose, is_real

if TYPE_CHECKING:
    from seinhuis import Bench, Station


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("seinhuis")
    # Every project on the machine gets these, so they must not take a name that a conftest.py may want.
    group.addoption("--seinhuis-station", metavar="STATION", help="By default the nearest station.toml or line.toml.")
    group.addoption("--seinhuis-io", metavar="MAP", help="Run the bench and the scenarios on this real hardware.")
    group.addoption("--seinhuis-emulate", action="store_true", help="Put emulated chips beneath that map's drivers.")
    parser.addini("seinhuis_station", "The station to test, if there is no station.toml beside or above the tests.")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "seinhuis(station, io=None): the station or circuit that this test is for")
    if is_real(config) and config.getoption("numprocesses", None):
        raise pytest.UsageError("tests cannot share real hardware; add -n0")
    check_options(config)


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    return ScenarioFile.from_parent(parent, path=file_path) if file_path.suffix == ".scenario" else None


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(call: pytest.CallInfo[None]) -> Generator[None, Any, Any]:
    """Shows a mistake in a user's file as one message, without a traceback."""
    report = yield
    if call.excinfo and report.failed and getattr(call.excinfo.type, "__module__", "") == "interlocking.text.mistakes":
        report.longrepr = str(call.excinfo.value)
    return report


@pytest.fixture
def station(request: pytest.FixtureRequest) -> Station:
    """Gives a station in simulated time: ready, at rest and empty. It never touches real hardware."""
    from seinhuis import Station

    chosen = choose(request.node, for_hardware=False)
    return Station(chosen.station, io=chosen.io)


@pytest.fixture
def bench(request: pytest.FixtureRequest) -> Iterator[Bench]:
    """Gives the pins of an IO map: emulated, unless --seinhuis-io names real hardware.

    The outputs are safe afterwards.
    """
    from seinhuis import Bench

    chosen = choose(request.node, for_hardware=True)
    with Bench(chosen.station, io=chosen.io, emulate=not chosen.is_real) as opened:
        yield opened
