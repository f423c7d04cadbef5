"""A dip in the detectors' supply makes sections read occupied together. That is no train."""

import random
from itertools import combinations, pairwise, permutations

import pytest

from interlocking.build import load_box
from tests.support.boxes import box_of, play, shipped
from tests.support.planting import refuted_with, released_behind_any_dip, replayed

SECTIONS = ("WA", "1T", "1", "7T", "EA")
LONG_ROUTE = "line:w [A] 2> [B] [1T] (1 [C] [D] 4> [E] line:e\n(1 [S] |"


def dip(sections, time, clearing=None):
    struck = "".join(f"stick {name};" for name in sections)
    return f"{struck} wait {time};" + "".join(f"repair section {name};" for name in clearing or sections)


@pytest.mark.parametrize("time", ["20ms", "1s"])
@pytest.mark.parametrize(("route", "waiting_in", "point"), [("2 4", "WA", 1), ("4 east", "1", 7)])
def test_no_set_of_sections_frees_a_route_in_front_of_its_train(route, waiting_in, point, time):
    box = box_of()
    for sections in (each for size in range(1, 6) for each in combinations(SECTIONS, size)):
        for clearing in (sections, sections[::-1]):
            steps = f"route {route}; occupy {waiting_in}; {dip(sections, time, clearing)}"
            play(box, f"{steps} wait 10min; expect point {point} locked")


@pytest.mark.parametrize("time", ["20ms", "10s"])
@pytest.mark.parametrize("order", list(permutations(("1T", "1", "7T"))), ids="-".join)
def test_a_train_cannot_vanish_even_if_none_was_seen_to_come(order, time):
    play(box_of(), f"route 2 4; {dip(order, time)} wait 5s; expect point 1 locked; expect section 1T lost")


@pytest.mark.parametrize("time", ["20ms", "10s"])
def test_sections_that_clear_together_have_sent_no_train_to_the_line(time):
    play(box_of(), f"route 4 east; {dip(('7T', 'EA'), time)} wait 5s; expect point 7 locked")


def test_detectors_that_fail_and_return_at_their_own_times_free_nothing():
    box, chance = box_of(LONG_ROUTE), random.Random(1)
    for _ in range(200):
        edges = []
        for name in chance.sample(["B", "1T", "C", "D", "E"], chance.randint(1, 5)):
            begins, ends = sorted(chance.sample(range(1000), 2))
            edges += [(begins, f"stick {name}"), (ends, f"repair section {name}")]
        edges.sort()
        steps = "".join(f"{step}; wait {then - now}ms;" for (now, step), (then, _) in pairwise(edges))
        play(box, f"route 2 4; occupy A; {steps} {edges[-1][1]}; wait 5s; expect point 1 locked")


def test_a_vehicle_that_stands_in_the_next_section_does_not_make_a_dip_a_train():
    steps = f"occupy 1; occupy WA; wait 5s; route 2 4 on-sight; {dip(['1T'], '1s')}"
    play(box_of(), f"{steps} wait 1min; expect point 1 locked; expect section 1T lost")


def test_after_a_dip_the_route_frees_by_hand_or_behind_a_train_that_could_not_stop():
    dipped = f"route 2 4; occupy WA; {dip(('1T', '1'), '20ms')} wait 5s; expect signal 2 stop;"
    play(box_of(), f"{dipped} cancel 2; wait 119s; expect point 1 locked; wait 2s; expect route 2-4 free")
    play(box_of(), f"{dipped} occupy 1T; vacate WA; occupy 1; vacate 1T; wait 2s; expect route 2-4 free")


def test_a_route_that_is_only_a_berth_holds_as_if_cancelled():
    box = box_of("line:w [A] 2> [B] <3 [C] line:e")
    dipped = f"route 2 e; occupy A; {dip(['B'], '1s')}"
    play(box, f"{dipped} wait 5s; route 3 w; expect route 3-w free")
    box = box_of("line:w [A] 2> [B] 4> [C] line:e")
    dipped = f"route 2 4; occupy A; {dip(['B'], '1s')} wait 5s; expect route 2-4 held;"
    play(box, f"{dipped} wait 2min; expect route 2-4 free")
    play(box, f"{dipped} route 2 4; expect signal 2 proceed")
    play(box, "route 2 4; occupy A; occupy B; wait 1300ms; expect route 2-4 free")


@pytest.mark.parametrize("length", [5, 30, 80, 240])
@pytest.mark.parametrize(
    ("plan", "routes"),
    [
        (LONG_ROUTE, "2 4, 4 e"),
        ("line:w 2> [1T] (1 [C] line:e\n(1 [S] |", "2 e"),
        ("line:w [A] 2> [1T] (1 line:e\n(1 [S] |", "2 e"),
        ("line:w [A] 2> [1T] (1 4> [C] 6> [D] line:e\n(1 [S] |", "2 4, 4 6, 6 e"),
    ],
    ids=["long", "unseen before", "unseen beyond", "no berth"],
)
def test_a_short_fast_train_frees_its_routes(plan, routes, length):
    short = "\n".join(f"sections.{name}.length = 10" for name in "ABCDE" if f"[{name}]" in plan)
    rig = play(box_of(plan, short), "".join(f"route {each};" for each in routes.split(",")))
    play(rig, f"train from w length {length} speed 200; await train 1 gone; wait 2s")
    assert [route.id for route, relays in rig.box.routes.items() if rig.scan[relays.held.name]] == []


def test_an_engine_that_leaves_its_coaches_behind_frees_its_route():
    steps = "occupy 1; route 4 east; occupy 7T; wait 1s; occupy EA; wait 1s; vacate 7T; wait 1s; vacate EA"
    play(box_of(), f"{steps}; wait 1s; expect route 4-east free")


def test_dirty_wheels_in_the_next_section_only_delay_the_release():
    steps = "route 2 4; occupy 1T; occupy 1; vacate 1T; wait 1400ms; vacate 1; wait 200ms; occupy 1"
    play(box_of(), f"{steps}; expect route 2-4 free; expect section 1T free")


@pytest.mark.parametrize("waiting", ["occupy 1;", ""])
def test_a_dip_does_not_free_a_frames_lever(waiting):
    steps = f"{waiting} route B1 west; expect signal B1 proceed; {dip(('1T', '9T', 'OT', 'WA'), '1s')}"
    play(shipped("stelknop-1"), f"{steps} wait 5s; cancel B1; expect point 1 locked")


def test_a_frame_takes_back_its_report_of_a_train_that_was_a_dip():
    given = "neighbour spoor-1 takes; lever 10 left; expect relay consent.spoor-1.out.gives on;"
    play(shipped("stelknop-1"), f"{given} {dip(['1'], '1s')} wait 2s; expect relay consent.spoor-1.out.arrived off")
    play(shipped("stelknop-1"), f"{given} {dip(['1'], '2s')} wait 2s; expect relay consent.spoor-1.out.arrived on")


@pytest.mark.parametrize("route", ["route 2 4;", ""])
def test_a_dip_is_not_the_train_that_a_block_remembers(route):
    box = box_of(rest='lines.west = { runs = "in", remembers = true }')
    expected = f"neighbour west takes; {route}"
    pressed = "wait 2s; press line.west.arrived_button; expect relay line.west.occupied"
    play(box, f"{expected} {dip(('WA', '1T', '1'), '1s')} {pressed} on")
    play(box, f"{expected} {dip(('WA', '1T', '1'), '2s')} {pressed} off")


def test_the_proof_refutes_a_route_that_frees_behind_any_dip():
    box = released_behind_any_dip(box_of())
    assert "is freed too early" in refuted_with(box, "route-holds")
    dipped = f"route 2 4; occupy WA; {dip(('1T', '1'), '20ms')} wait 2s; expect point 1 free; expect safe"
    assert "expect safe: but a point in or beside section 1T is freed" in replayed(box, dipped.replace(";", "\n"))


@pytest.mark.parametrize("relay", ["route.2-4.believed", "route.2-4.moved.2", "section.1T.sustained"])
def test_the_proof_needs_each_sign_of_a_train(relay):
    assert "is freed too early" in refuted_with(box_of(), "route-holds", {relay: "true"})


def test_the_proof_refutes_a_frame_that_believes_a_dip():
    assert "is freed too early" in refuted_with(
        load_box("stelknop-1"), "route-holds", {"route.B1-west.moved.4": "true"}
    )
