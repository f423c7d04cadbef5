"""Our routes against the tables of the people who made these layouts."""

import gzip
import json
import os
import re
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

from interlocking.build import build_box
from interlocking.drawing.face import printed_face
from interlocking.importing.graph import GraphNodeKind
from interlocking.importing.reader import import_layout
from interlocking.plan.model import Position
from interlocking.proof.prover import Prover
from interlocking.proof.result import Result
from interlocking.text.source import Source
from tests.support.boxes import play

LAYOUTS = Path(os.environ.get("SEINHUIS_LAYOUTS", ""))
pytestmark = pytest.mark.skipif(
    "SEINHUIS_LAYOUTS" not in os.environ, reason="SEINHUIS_LAYOUTS names no folder of layouts"
)
IMSPOOR = "imx/harlingen-leeuwarden.imx12.xml.gz"
FILES = [
    "swtbahn/lite/config.bahn",
    "swtbahn/standard/config.bahn",
    "ts2/drain.json",
    "ts2/gretz-armainvilliers.json",
    IMSPOOR,
]
FILES += [
    "railml/eidsvoll.railml",
    "railml/weert.railml",
    "jmri/DemoSignal7a.xml",
    "jmri/DemoSignal8.xml",
    "jmri/LayoutEditor2010.xml",
]


@cache
def imported(name):
    converted = import_layout(name, (LAYOUTS / name).read_bytes())
    return converted.layout, build_box(Source(name, converted.text))


def shortest_chain(box, begin, end, wanted):
    """Of our routes from one signal to the other, with every point that is passed as wanted."""
    chains, wanted = [([], begin)], {box.station.plan.machines[name].point: lie for name, lie in wanted.items()}
    for chain, at in chains:
        for route in box.table.starting_at(at):
            if all(wanted.get(name, lie) is lie for name, lie in route.points.items()) and len(chain) < 8:
                passed = {name for each in (*chain, route) for name in each.points}
                if route.end == end and passed >= wanted.keys():
                    return [*chain, route]
                chains += [([*chain, route], route.next_signal)] if route.next_signal else []
    return None


@pytest.mark.parametrize(("name", "count", "by_flank"), [("lite", 19, 6), ("standard", 45, 0)])
def test_swtbahn_has_exactly_our_routes_and_conflicts(name, count, by_flank):
    _, box = imported(f"swtbahn/{name}/config.bahn")
    text = (LAYOUTS / f"swtbahn/{name}/interlocking_table.yml").read_text()
    rows = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))["interlocking-table"]
    theirs = {
        row["id"]: (
            row["source"],
            row["destination"],
            frozenset((each["id"], each["position"]) for each in row["points"] or ()),
        )
        for row in rows
        if len(row["signals"]) == 2
    }
    ours = {(route.begin, route.end, frozenset(route.points.items())): route for route in box.table.routes}
    assert set(ours) == set(theirs.values())
    assert len(box.table.routes) == count
    assert len(theirs) == count
    further = 0
    for row in (row for row in rows if row["id"] in theirs):
        route = ours[theirs[row["id"]]]
        assert list(route.sections) == [
            each["id"] for each in row["path"] if re.fullmatch(r"seg(?!3[02]a)\w+", each["id"])
        ]
        conflicts = {ours[theirs[each["id"]]] for each in row["conflicts"] if each["id"] in theirs}
        assert conflicts <= set(box.table.conflicts[route])
        for other in set(box.table.conflicts[route]) - conflicts:
            opposed = {point for point, lie in route.needs.items() if other.needs.get(point) is lie.other}
            assert opposed
            assert opposed <= route.flank.keys() | other.flank.keys()
            further += 1
    assert further // 2 == by_flank


@pytest.mark.parametrize(("name", "single", "chained"), [("drain", 22, 0), ("gretz-armainvilliers", 82, 39)])
def test_each_route_of_ts2_is_one_of_ours_or_a_chain(name, single, chained):
    layout, box = imported(f"ts2/{name}.json")
    signals = {signal.key: signal.name for signal in layout.signals}
    points = {node.key: node.name for node in layout.nodes if node.kind is GraphNodeKind.POINT}
    lengths = []
    for route in json.loads((LAYOUTS / f"ts2/{name}.json").read_text())["routes"].values():
        wanted = {points[key]: list(Position)[way] for key, way in route["directions"].items()}
        chain = shortest_chain(box, signals[route["beginSignal"]], signals[route["endSignal"]], wanted)
        assert chain, route
        lengths.append(len(chain))
    assert lengths.count(1) == single
    assert len(lengths) - lengths.count(1) == chained


@pytest.mark.parametrize(
    ("name", "count", "replaced"), [("DemoSignal7a", 6, {}), ("DemoSignal8", 5, {"bay mast": "bay semaphore"})]
)
def test_each_pair_of_signal_masts_in_jmri_is_a_route(name, count, replaced):
    """One file has kept the logic of a mast that is no longer on its panel."""
    layout, box = imported(f"jmri/{name}.xml")
    logics = ElementTree.parse(LAYOUTS / f"jmri/{name}.xml").iter("signalmastlogic")
    pairs = [
        (each.findtext("sourceSignalMast"), to.text) for each in logics for to in each.iter("destinationSignalMast")
    ]
    routes = [box.table.between(*(replaced.get(each, each).replace(" ", "_") for each in pair)) for pair in pairs]
    assert list(map(len, routes)) == [1] * count
    assert all(f'the mast "{mast}"' in "".join(layout.left_out) for mast in replaced)


def test_each_route_of_imspoor_is_one_of_ours_or_a_chain():
    layout, box = imported(IMSPOOR)
    root = ElementTree.fromstring(gzip.decompress((LAYOUTS / IMSPOOR).read_bytes()))
    signals, points = {each.key: each.name for each in layout.signals}, {each.key: each for each in layout.nodes}
    chains = []
    for route in root.iterfind(".//{*}FunctionalRoute"):
        ordered = (
            (points[each.get("switchMechanismRef")], each.get("switchPosition"))
            for each in route.iterfind("{*}OrderedSwitchPosition")
        )
        wanted = {point.name: list(Position)[point.hand == side.lower()] for point, side in ordered}
        chains.append(
            shortest_chain(box, signals[route.get("startObjectRef")], signals[route.get("endObjectRef")], wanted)
        )
    assert len(chains) == 33, "ProRail lists this many routes"
    assert [[each.id for each in chain] for chain in chains if len(chain) > 1] == [
        ["1170-1187", "1187-1189", "1189-82"]
    ]


def test_the_flank_protection_that_we_derive_has_all_but_one_of_prorails_rules():
    layout, theirs = imported(IMSPOOR)
    ours = build_box(Source("derived", re.sub(r"(?s)\nflank = \[.*?\n\]", "", theirs.source.text)))
    machines, differing = ours.station.plan.machines, []
    for (over, lying), (wanted, needed), _ in layout.flank:
        machine = machines[over.name]
        routes = [
            each
            for each in ours.table.routes
            if each.points.get(machine.point) is lying and machine.section in each.sections
        ]
        assert routes
        if any(route.needs.get(machines[wanted.name].point) is not needed for route in routes):
            differing.append(f"{over.name} {lying}: {wanted.name} {needed}")
    assert len(layout.flank) == 10, "ProRail lists this many rules"
    assert differing == ["87A reverse: 91 reverse"], "at that single slip, both ways of 91 lead onto the route"
    same = [one.flank == other.flank for one, other in zip(ours.table.routes, theirs.table.routes, strict=True)]
    assert len(same) == 238, "these are the routes that docs/importing.md counts"
    assert sum(same) == 139, "on the others we also ask for yard points, and for points beyond unused legs"


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.early) if name == IMSPOOR else name for name in FILES]
)
@pytest.mark.soak
def test_each_layout_is_proved_and_drawn_and_runs_trains(name):
    _, box = imported(name)
    assert {each.result for each in Prover(box, lambda: False).decide(0)} == {Result.PROVED}
    labels = {each.text for each in ElementTree.fromstring(printed_face(box)).iterfind(".//{*}text")}
    assert labels >= {*box.station.plan.signals, *box.station.plan.machines}
    play(box, "traffic on\ndemonstration on\nwait 10min\nexpect accident none")
