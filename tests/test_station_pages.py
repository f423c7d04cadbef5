"""On a station's page, "The manual, article by article" names all its scenarios, and none that does not exist."""

import re
from pathlib import Path

import pytest

from interlocking.station.files import LINE_FILE, SHIPPED, SHIPPED_LINES, STATION_FILE, shipped_names
from tests.support.boxes import shipped
from tests.support.keys import station_keys, step_names

HEADING = "## The manual, article by article"
STATIONS = shipped_names(SHIPPED, STATION_FILE)
SCENARIOS = [path for folder in (SHIPPED, SHIPPED_LINES) for path in folder.glob("*/scenarios/*")]


def stations_of(page):
    """stelknop.md is the page of stelknop-1 and stelknop-2."""
    return [station for station in STATIONS if begins(station, page.stem)]


def begins(name, start):
    return f"{name}-".startswith(f"{start}-")


PAGES = [page for page in sorted((Path(__file__).parent.parent / "docs").glob("*.md")) if stations_of(page)]


def names_in(page):
    """The words in backticks that could be the start of a scenario's name."""
    _, heading, rest = page.read_text("utf-8").partition(f"\n{HEADING}\n")
    assert heading, f'{page.name} lacks "{HEADING}"'
    quoted = re.findall(r"`([^`]*)`", rest.partition("\n## ")[0])
    return {word for word in quoted if re.fullmatch(r"[a-z][a-zA-Z0-9]*(-[a-zA-Z0-9]+)*", word)}


def other_words(page):
    """What else stands in backticks: steps, keys, stations, lines and contacts."""
    contacts = (name for station in stations_of(page) for name in shipped(station).public_names)

    return {*step_names(), *station_keys(), *STATIONS, *shipped_names(SHIPPED_LINES, LINE_FILE), *contacts, "why"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_scenario_that_is_named_exists(page):
    unknown = {name for name in names_in(page) if not any(begins(path.stem, name) for path in SCENARIOS)}
    assert unknown - other_words(page) == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_scenario_of_the_station_is_named(page):
    names, own = names_in(page), [path for path in SCENARIOS if path.parts[-3] in stations_of(page)]
    assert own
    unnamed = [f"{each.parts[-3]}/{each.stem}" for each in own if not any(begins(each.stem, name) for name in names)]
    assert not unnamed, f"{page.name} does not name {', '.join(unnamed)}"
