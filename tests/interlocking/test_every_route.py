"""Every route is set and run over, and set and cancelled. Each time the circuit ends at rest, relay for relay."""

import pytest

from interlocking.equipment.line.table import Line
from interlocking.station.choices import Way
from tests.support.boxes import play, ready, shipped
from tests.support.soaks import case

NEEDS_COOPERATION = {"602-Hoogovens", "611-545"}
ROUTES = [
    case(station, route.id, is_quick=station == "kruisdorp" or number % 12 == 0)
    for station in ("kruisdorp", "uitgeest", "beverwijk", "santpoort-noord")
    for number, route in enumerate(shipped(station).table.routes)
    if route.begin in shipped(station).worked_signals and route.id not in NEEDS_COOPERATION
]


def at_rest(rig):
    """With the points and knobs put back, so that all of the state can be compared."""
    points = rig.box.station.points
    turned = [name for name, closed in rig.world.contacts.items() if closed and name.endswith(".dot_down")]
    play(rig, "".join(f"open {name};" for name in turned) + "wait 4min")
    play(rig, "".join(f"throw {point} normal;" for point in points) + "wait 20s")
    play(rig, "".join(f"key {point} middle;" for point in points))
    assert all(name.endswith(".rusty") for name in rig.scan.timers(rig.now))
    return {name for name in rig.scan.names if rig.scan[name]}


def turn_line_outwards(rig, route):
    for name, line in rig.box.station.all(Line).items():
        if line.runs is Way.IN and line.leads_out(route.headings):
            knob = f"line.{name}.knob_left"
            play(rig, f"close {knob}; wait 4s" if knob in rig.box.circuit else f"neighbour {name} yields")


def set_route(rig, route, on_sight):
    alternatives = [other for other in rig.box.table.between(route.begin, route.end) if other is not route]
    own = [name for name in route.sections if not any(name in other.sections for other in alternatives)]
    via = "" if route.preferred else f"via {own[0]}"
    play(rig, f"route {route.begin} {route.end} {'on-sight' * on_sight} {via}; wait 5s; expect route {route.id} set")
    play(rig, f"expect signal {route.begin} {'on-sight' if on_sight else 'proceed'}")
    play(
        rig, "".join(f"expect point {point} {lie}; expect point {point} locked;" for point, lie in route.needs.items())
    )


@pytest.mark.parametrize(("station", "route_id"), ROUTES)
def test_a_route_frees_behind_its_train_and_after_cancelling(station, route_id):
    rig = ready(shipped(station))
    route = next(route for route in rig.box.table.routes if route.id == route_id)
    turn_line_outwards(rig, route)
    rest = at_rest(rig)
    for on_sight in {route.on_sight_only, True}:
        set_route(rig, route, on_sight)
        play(rig, f"occupy {route.sections[0]}; expect signal {route.begin} stop")
        for left, entered in zip(route.sections, route.sections[1:], strict=False):
            play(
                rig,
                f"expect section {left} locked; occupy {entered}; vacate {left}; wait 2s; expect section {left} free",
            )
        play(rig, f"vacate {route.sections[-1]}; wait 2s")
        assert at_rest(rig) == rest

        set_route(rig, route, on_sight)
        play(rig, f"cancel {route.begin}; expect signal {route.begin} stop; wait 121s")
        assert at_rest(rig) == rest
