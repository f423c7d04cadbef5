"""The reconstructed plan against the tables of the manual (C 5502/Uitgeest, 1988)."""

from dataclasses import replace

import pytest

from interlocking.build import build_box
from interlocking.equipment.line.relays import routes_onto
from interlocking.equipment.line.table import Line
from interlocking.plan.model import NodeKind
from interlocking.routes.paths import find_paths
from interlocking.routes.table import derive_table
from interlocking.text.mistakes import Findings
from interlocking.text.source import Source
from tests.support.boxes import shipped
from tests.support.large_station import multiplied

SIGNALS = "140 142 150 152 154 156 158 160 162 164 166 168 170 172 174 178 180 190 192 196 198 202 204 206 208 210 212 214 220 230 232 234 236"  # noqa: E501


@pytest.fixture
def box():
    return shipped("uitgeest")


def crossings(box, signal):
    """For each path from the signal: its end, its points and the level crossings on it."""
    plan = box.station.plan
    for path in find_paths(box.station, plan.signals[signal], Findings()):
        nodes = [plan.node_ahead[heading] for heading, _ in path.steps]
        hands = {lie.machine: plan.hand(lie.machine, lie.position) for lie in path.lies}
        yield path.end, hands, {node.name for node in nodes if node.kind is NodeKind.CROSSING}


def test_it_has_the_33_signals_and_nothing_suspicious(box):
    assert list(box.worked_signals) == SIGNALS.split()
    assert box.warnings == ()


def test_every_signal_has_a_normal_route_and_only_the_listed_routes_are_on_sight(box):
    assert {route.begin for route in box.table.routes if not route.on_sight_only} >= set(SIGNALS.split())
    on_sight = {route.id for route in box.table.routes if route.on_sight_only}
    assert on_sight == {"154-6a", "156-6a", "158-6a", "160-6a", "170-10", "212-6c", "214-6c"}


@pytest.mark.parametrize(
    ("signal", "crossed"),
    [
        *((signal, {"58.0", "58.1"}) for signal in ("202", "204")),
        *((signal, {"58.1"}) for signal in ("208", "210", "212", "214")),
    ],
)
def test_departures_cross_what_tables_6_and_7_say(box, signal, crossed):
    for end, _, found in crossings(box, signal):
        assert found == (set() if end == "6c" else crossed)


def test_206_crosses_one_footpath_or_the_other_as_203_lies(box):
    for _, hands, found in crossings(box, "206"):
        assert found == {"58.1", "58.0" if hands["203A"] == "left" else "57.9"}


def test_of_the_home_signals_only_230_never_crosses_58_0(box):
    for signal in ("230", "232", "234", "236"):
        found = [each for _, _, each in crossings(box, signal)]
        assert all("58.1" in each for each in found)
        assert any("58.0" in each for each in found) == (signal != "230")


@pytest.mark.parametrize(
    ("signal", "machine", "to_the_left", "to_the_right"),
    [
        ("172", "173A", "202", "204"),
        ("174", "175A", "202", "204"),
        ("178", "183A", "208", "210"),
        ("180", "185A", "208", "210"),
    ],
)
def test_the_scissors_lead_where_the_footnotes_of_table_7_say(box, signal, machine, to_the_left, to_the_right):
    assert {hands[machine]: end for end, hands, _ in crossings(box, signal)} == {
        "left": to_the_left,
        "right": to_the_right,
    }


def test_departures_reach_the_lines_that_article_8_names(box):
    def lines(signal):
        return {
            name.split("-")[0]
            for name, line in box.station.all(Line).items()
            if any(route.begin == signal for route in routes_onto(box.table, line))
        }

    assert lines("202") == {"Wormerveer"}
    assert lines("204") == lines("206") == lines("208") == {"Wormerveer", "Beverwijk"}
    assert [route.sections for route in box.table.starting_at("166")] == [("3b",)]


def test_every_track_but_the_sidings_can_be_run_through_both_ways(box):
    def through(signal):
        routes = box.table.starting_at(signal)
        onward = [(route, through(route.next_signal) if route.next_signal else set()) for route in routes]
        return {name for route, ahead in onward if route.line or ahead for name in (*route.sections, *ahead)}

    tracks = {"1a", "1b", "2a", "2b", "3a", "3b", "4a", "4b", "5a", "5b", "6", "6b", "7"}
    assert tracks <= through("142")
    assert tracks <= through("236")


def test_the_manuals_flank_table_asks_nothing_that_the_plan_would_not(box):
    derived = derive_table(replace(box.station, flank_rules=None), Findings())
    assert any(route.flank for route in box.table.routes)
    for ours, theirs in zip(derived.routes, box.table.routes, strict=True):
        assert theirs.flank.items() <= ours.flank.items()


def test_the_benchmarks_can_multiply_it():
    twice = build_box(Source("copies", multiplied(2)))
    assert len(twice.table.routes) == 2 * len(shipped("uitgeest").table.routes)
