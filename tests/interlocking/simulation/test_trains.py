import random
from collections import deque
from functools import partial

import pytest

from interlocking.build import build_box, load_box
from interlocking.circuits.expression import ALWAYS
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from interlocking.text.source import Source
from tests.support.boxes import box_of, outcome, play, ready, shipped
from tests.support.faults import supply
from tests.support.faults.campaign import MAPS
from tests.support.planting import forgetting_its_trains, plant, released_behind_any_dip
from tests.support.random_plans import equipped_station, random_frame, random_station

TERMINUS = "line:town [A] 2> [B] <3 [P] platform:1 |"


def told(rig):
    return "\n".join(event.text for event in rig.world.events)


def test_a_train_waits_at_its_signal_and_frees_the_route_behind_it():
    rig = ready(shipped("kruisdorp"))
    occupied = []
    rig.watchers.append(
        lambda _, changed: occupied.extend(
            name.split(".")[1]
            for name in map(rig.scan.names.__getitem__, changed)
            if name.endswith(".struck") and rig.scan[name]
        )
    )
    play(rig, "train from west; wait 5min; expect train 1 at 2; route 2 6; wait 1min; expect train 1 at 6")
    play(rig, "expect route 2-6 free; route 6 east; wait 1min; expect train 1 gone; expect accident none")
    assert occupied == ["WA", "1T", "2", "7T", "EA"]


def test_length_and_speed_decide_when_sections_are_reached_and_left():
    box = box_of("line:a [A] [B] line:b", "sections.A.length = 1000")
    play(
        box, "train from a length 200m speed 36; wait 99s; expect section B vacant; wait 2s; expect section B occupied"
    )
    play(
        box, "train from a length 200m speed 36; wait 119s; expect section A occupied; wait 3s; expect section A vacant"
    )


def test_a_train_calls_at_a_platform_unless_it_runs_through():
    box = box_of("line:a [A] platform:1 [B] line:b")
    play(box, "train from a; wait 40s; expect train 1 standing; wait 30s; expect train 1 gone")
    play(box, "train from a through; wait 40s; expect train 1 gone")


def test_a_train_turns_at_a_buffer_and_leaves():
    play(
        box_of(TERMINUS),
        "route 2 P; train from town; wait 3min; expect train 1 at 3; route 3 town; wait 1min; expect train 1 gone",
    )


def test_a_train_is_turned_only_where_a_signal_guards_the_points():
    rig = play(shipped("kruisdorp"), "train at 4; reverse 1; wait 1min; expect train 1 at 3")
    play(rig, "train from west length 260; route 2 6; wait 2min; reverse 2; wait 1min; expect train 2 at 6")
    assert "train 2 turns back" not in told(rig)


def test_on_sight_a_driver_stops_short_of_another_train():
    rig = play(shipped("kruisdorp"), "train at 4; train from west; route 2 4 on-sight; wait 5min; expect train 2 in 1")
    assert rig.world.trains.present["2"].doing == "waits behind train 1"
    play(rig, "route 4 east; wait 2min; expect train 2 at 4; expect accident none")


def test_a_train_waits_outside_while_a_route_leads_out_to_its_line():
    rig = play(shipped("kruisdorp"), "train at 3; route 3 west; train from west; wait 5s")
    assert list(rig.world.trains.present) == ["1"]
    play(rig, "wait 2min; expect train 1 gone; expect train 2 at 2; expect accident none")


@pytest.mark.parametrize(
    ("steps", "accident"),
    [
        ("train at 4; deaden 1; wait 2s; train from west; route 2 4; wait 1min", "collision"),
        ("train at 3; deaden 1; wait 2s; train from west; route 2 4; wait 1min", "collision"),
        ("train at 2; route 2 4; wait 2s; force 1 reverse", "derailment"),
        ("train at 4; route 4 east; wait 200ms; force 7 reverse; wait 10s", "derailment"),
    ],
)
def test_accidents_are_reported(steps, accident):
    rig = play(shipped("kruisdorp"), f"{steps}; expect accident {accident}")
    assert f"there was a {accident}" in str(outcome(rig, "expect accident none"))


def test_an_unsafe_circuit_wrecks_the_trains():
    box = box_of()
    box = plant(box, {"point.1.free": ALWAYS})
    play(box, "train at 2; route 2 4; wait 2s; throw 1 reverse; expect accident derailment")


def test_track_circuit_faults_last_until_repaired():
    play(
        shipped("kruisdorp"),
        "stick 1; route 2 4; wait 9s; expect signal 2 stop; repair section 1; wait 2s; expect signal 2 proceed",
    )


def test_a_power_cut_darkens_everything_stops_the_trains_and_loses_the_routes():
    rig = play(
        shipped("kruisdorp"), "route 2 4; train from west; wait 1s; power off; wait 1min; expect train 1 standing"
    )
    assert not any(rig.scan[name] for name in rig.box.circuit.outputs)
    play(rig, "power on; wait 2min; expect train 1 at 2; expect route 2-4 free")


def test_a_dark_signal_counts_as_stop():
    rig = play(shipped("kruisdorp"), "route 2 4; power off; expect signal 2 stop; expect signal 2 dark")
    assert "the box has no power" in str(outcome(rig, "expect signal 2 proceed"))


def test_a_conductor_turns_the_key_and_a_neighbour_turns_its_line_for_a_train():
    play(
        shipped("uitgeest"),
        "route 208 Beverwijk-LS stop; train at 208; wait 30s; expect train 1 at 208; wait 2min; expect train 1 gone",
    )
    play(
        shipped("uitgeest"),
        "train from Beverwijk-LS; wait 1min; expect train 1 at 230; reverse 1; wait 1min; expect train 1 at 230",
    )


def meddle(rig, chance):
    """What a careless signaller might do beside the demonstration."""
    box, plan = rig.box, rig.box.station.plan
    route, point = chance.choice(box.table.routes), chance.choice([*plan.points, None])
    steps = [f"route {route.begin} {route.end}", f"cancel {route.begin}", f"cancel {chance.choice(list(plan.signals))}"]
    steps += [f"reverse {name}" for name in rig.world.trains.present]
    if point:
        steps += [f"throw {point} {chance.choice(['normal', 'reverse'])}", f"trail {point}; wait 20s; repair {point}"]
    section = chance.choice(list(plan.sections))
    play(rig, chance.choice([*steps, f"stick {section}; wait 20s; repair section {section}"]))


def run_traffic(box, hours, seed):
    rig, chance, freed_by_dips = ready(box), random.Random(seed), []
    rig.world.events = deque()
    play(rig, "traffic on; demonstration on")
    while rig.now < hours * 3_600_000:
        rig.wait(chance.randint(1, 240_000))
        if box.station.panel.has_levers:  # A frame trusts its signalman to wait for the train.
            continue
        meddle(rig, chance)
        if chance.random() < 0.2:
            freed_by_dips += supply.dip(rig.world, chance, rig.wait)
        if chance.random() < 0.1:
            supply.cut_power(rig.world, chance, rig.wait)
    wrong = rig.world.trains.accidents + freed_by_dips
    assert not wrong, "; ".join(wrong)
    return told(rig).count("has left for")


def test_hours_of_traffic_between_two_neighbours_pass_without_an_accident():
    """The soaks want 60 trains a day of this station, which is 5 in two hours."""
    assert run_traffic(load_box(MAPS["kruisdorp"]), 2, seed=1) > 5


@pytest.mark.parametrize("make", [random_station, equipped_station, random_frame])
def test_an_hour_of_traffic_on_a_random_station_passes_without_an_accident(make):
    assert run_traffic(build_box(Source("random.toml", make(1))), 1, seed=1) > 0


@pytest.mark.soak
def test_days_of_traffic_between_two_neighbours_pass_without_an_accident():
    assert run_traffic(load_box(MAPS["kruisdorp"]), 24, seed=1) > 60


@pytest.mark.parametrize(
    ("fault", "found"),
    [
        (forgetting_its_trains, "collision"),
        # Most of this station's traffic takes that route.
        (partial(released_behind_any_dip, route="8-3", first="7T"), "a dip freed route 8-3"),
    ],
)
@pytest.mark.soak
def test_the_traffic_finds_a_box_that_a_power_cut_or_a_dip_misleads(fault, found):
    with pytest.raises(AssertionError, match=found):
        run_traffic(fault(load_box(MAPS["kruisdorp"])), 48, seed=1)


@pytest.mark.parametrize("station", shipped_names(SHIPPED, STATION_FILE))
@pytest.mark.soak
def test_days_of_random_traffic_and_operation_pass_without_an_accident(station):
    assert run_traffic(shipped(station), {"kruisdorp": 48, "uitgeest": 12}.get(station, 8), seed=1) > 60


@pytest.mark.parametrize("make", [random_station, equipped_station, random_frame])
@pytest.mark.soak
def test_random_stations_run_without_an_accident(make):
    boxes = (build_box(Source("random.toml", make(seed))) for seed in range(20))
    assert sum(run_traffic(box, 1, seed) for seed, box in enumerate(boxes) if box.table.routes) > 50
