"""A scenario fails when a setting or an own relay of a shipped station is changed, or that is listed with a reason."""

from functools import cache, lru_cache

import pytest

from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from interlocking.text.source import read_source
from tests.support.settings.judging import Judge
from tests.support.settings.listing import FOLDER, Listing
from tests.support.settings.mutants import mutants_of
from tests.support.soaks import case

STATIONS = shipped_names(SHIPPED, STATION_FILE)
ADVICE = """
Write a scenario that fails on each of these, or list it in tests/interlocking/unshown/{station}.toml:

    [[unshown]]
    reason = "Why no scenario can show it."
    mutants = ["its name, as above, without what stands in brackets after it"]

Take out what is listed but noticed, or gone. To try some again: python -m tests.unshown {station} WORD..."""

judge_of = lru_cache(maxsize=1)(Judge)


@cache
def mutants(station):
    return mutants_of(read_source(SHIPPED / station / STATION_FILE))


def fail_on(complaints, station):
    if complaints:
        pytest.fail("\n".join([*complaints, ADVICE.format(station=station)]), pytrace=False)


TABLES = [
    case(station, table, is_quick=station in ("kruisdorp", "stelknop-3"))
    for station in STATIONS
    for table in dict.fromkeys(each.table for each in mutants(station))
]


@pytest.mark.early
@pytest.mark.parametrize(("station", "table"), TABLES)
def test_each_mutant_is_noticed_or_listed(station, table):
    judge, listing = judge_of(station), Listing(station)
    chosen = (each for each in mutants(station) if each.table == table)
    complaints = (
        listing.complaint_about(each, judge.verdict_on(each, on_lines=each not in listing)) for each in chosen
    )
    fail_on(list(filter(None, complaints)), station)


@pytest.mark.parametrize("station", STATIONS)
def test_what_is_listed_exists_and_has_a_reason(station):
    fail_on(list(Listing(station).mistakes(mutants(station))), station)


def test_each_list_is_of_a_shipped_station():
    assert {path.stem for path in FOLDER.glob("*.toml")} <= set(STATIONS)
