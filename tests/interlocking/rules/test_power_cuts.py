"""A power cut drops the routes, but takes nothing from a train that is about."""

import pytest

from tests.support.boxes import LOOP, box_of, play
from tests.support.planting import forgetting_its_trains, refuted_with

CUT = "power off; wait 1s; power on; wait 2s;"
ON_POINT_1 = "occupy WA; route 2 4; occupy 1T; vacate WA; wait 2s;"
SINGLE_LINES = {
    "first-come": 'lines.east.direction = "first-come"',
    "theirs": 'lines.east = { direction = "theirs", runs = "out" }',
    "ours": 'lines.east = { direction = "ours", runs = "out" }',
}


@pytest.mark.parametrize("recovery", ["", 'times.recovery = "30s"'])
@pytest.mark.parametrize("direction", ["first-come", "theirs"])
def test_a_line_is_kept_for_a_train_that_has_left_for_it(direction, recovery):
    box = box_of(rest=f"{SINGLE_LINES[direction]}\n{recovery}")
    rig = play(box, "route 4 east; train at 4 speed 40; await train 1 in 7T; power off; neighbour east takes")
    play(rig, "train from east; power on" + "; press button.WISSELS_VRIJMAKEN" * bool(recovery))
    play(rig, "wait 5min; expect accident none; expect train 1 gone; expect train 2 at 8")

    rig = play(box, f"occupy 1; route 4 east; occupy 7T; vacate 1; neighbour east takes; {CUT}")
    play(rig, "press button.WISSELS_VRIJMAKEN;" * bool(recovery) + "wait 1h; expect relay line.east.out.gives off")
    play(rig, "occupy EA; vacate 7T; wait 5s; vacate EA; wait 5s; expect relay line.east.out.gives on")


def test_our_own_line_does_not_follow_its_knob_in_front_of_that_train():
    steps = f"route 4 east; occupy 7T; close line.east.knob_left; {CUT} wait 1min"
    play(box_of(rest=SINGLE_LINES["ours"]), f"{steps}; expect relay line.east.outward on")


def test_a_line_is_kept_for_the_cancel_time_for_a_driver_who_saw_the_signal_off():
    rig = play(box_of(rest=SINGLE_LINES["first-come"]), f"occupy 1; route 4 east; neighbour east takes; {CUT}")
    play(rig, "wait 117s; expect relay line.east.out.gives off; wait 2s; expect relay line.east.out.gives on")


def test_the_way_ahead_of_a_train_stays_its_own_until_it_has_arrived():
    rig = play(box_of(), f"{ON_POINT_1} {CUT} {CUT} wait 1h; expect route 2-4 held; expect section 1 locked")
    play(rig, "route 8 3; expect route 8-3 free; route 8 3 on-sight; expect route 8-3 free")
    play(rig, "route 8 5; wait 5s; expect signal 8 proceed")
    play(rig, "occupy 1; vacate 1T; wait 2s; expect route 2-4 free; expect point 1 free")


def test_a_point_ahead_of_the_train_does_not_move():
    box = box_of("line:w [A] 2> [B] [1T] (1 [C] |\n(1 [D] |")
    play(box, f"route 2 C; occupy B; {CUT} throw 1 reverse; wait 5s; expect point 1 normal")


def test_a_train_that_shows_nowhere_is_waited_for_as_long_as_the_cancel_time():
    play(box_of(), f"{ON_POINT_1} deaden 1T; {CUT} wait 117s; expect point 1 locked; wait 2s; expect point 1 free")


@pytest.mark.parametrize("way_out", ["occupy 1", "cancel 2"])
def test_points_without_a_track_circuit_stay_locked_until_their_train_is_seen_or_they_are_released(way_out):
    rig = play(box_of(rest="sections.1T.track_circuit = false"), f"occupy WA; route 2 4 on-sight; vacate WA; {CUT}")
    play(rig, f"wait 1h; {way_out}; wait 119s; expect point 1 locked; wait 2s; expect point 1 free")


def test_without_an_approach_a_train_is_seen_on_all_plain_track_before_the_signal():
    box = box_of(LOOP.replace("[WA]", "[WB] [WA]"))
    play(box, f"occupy WB; route 2 4; {CUT} wait 1min; expect point 1 locked")
    walk = "occupy 1T; occupy 1; vacate 1T; occupy 7T; vacate 1; vacate 7T"
    play(box, f"occupy WB; route 2 4; {walk}; wait 1min; expect point 1 locked")


def test_a_route_with_no_train_near_is_free_at_once_unless_the_start_must_wait():
    play(box_of(), f"route 2 4; {CUT} expect route 2-4 free")
    play(box_of(), f"route 2 4; open power.quick_start; {CUT} expect route 2-4 held")
    play(box_of(rest='signals.2.approach = "WA"'), f"route 2 4; open power.quick_start; {CUT} expect route 2-4 free")


def test_a_train_that_waits_at_its_signal_gets_the_same_route_again_and_no_other():
    rig = play(box_of(), f"occupy WA; route 2 4; {CUT} route 2 6; expect route 2-6 free")
    play(rig, "route 2 4; expect signal 2 proceed")


def test_a_lock_is_not_released_in_front_of_the_train():
    box = box_of("line:w [A] 2> [B] [1T] (1 [C] |\n(1 [D] |", "locks.1 = {}")
    play(box, f"route 2 C; occupy B; close lock.1.knob; {CUT} expect relay lock.1.released off")


def test_a_crossing_goes_on_warning_for_a_train_that_may_not_stop():
    box = box_of(LOOP.replace("[1T]", "[1T] crossing:road"), "crossings.road = {}")
    rig = play(box, f"occupy WA; route 2 4; {CUT} wait 1min; expect relay crossing.road.warning on")
    play(rig, "wait 1min; expect relay crossing.road.warning off")


def test_a_section_goes_on_remembering_its_train():
    rig = play(box_of(rest="sections.1.remembers = true"), f"{ON_POINT_1} occupy 1; vacate 1T; wait 2s; deaden 1")
    play(rig, f"{CUT} wait 1h; route 2 4; expect signal 2 stop; expect point 1 free; repair section 1")
    play(rig, "route 4 east; occupy 7T; vacate 1; wait 2s; expect route 2-4 free")


def test_a_block_remembers_a_train_that_left_while_the_power_was_off():
    box = box_of(rest='lines.east = { runs = "out", remembers = true }')
    steps = "route 4 east; occupy 7T; power off; occupy EA; vacate 7T; vacate EA; power on; wait 121s"
    play(box, f"{steps}; expect relay line.east.occupied on")


def test_the_emergency_release_frees_a_kept_route():
    rig = play(box_of(), f"{ON_POINT_1} {CUT} release 2; wait 119s; expect route 2-4 held")
    play(rig, "wait 2s; expect route 2-4 free; route 8 3; wait 1s; expect signal 8 proceed")


def test_the_proof_refutes_unseen_points_that_a_power_cut_frees_by_time():
    box = box_of("line:w [A] 2> [1T] (1 [C] |\n(1 [D] |", "sections.1T.track_circuit = false")
    assert "a power cut" in refuted_with(box, "route-holds", {"route.2-C.overdue": "route.2-C.stranded"})


@pytest.mark.parametrize("direction", SINGLE_LINES)
def test_the_proof_refutes_a_box_that_gives_its_line_away_after_a_cut(direction):
    box = forgetting_its_trains(box_of("line:w [A] 2> [1T] (1 [B] <3 [C] line:east\n(1 [S] |", SINGLE_LINES[direction]))
    assert refuted_with(box, "one-direction") == "line east is given up while a train may run from signal 2 to east"


@pytest.mark.parametrize(
    ("name", "words"),
    [("route-holds", "a power cut"), ("crossings-warn", "is open to the road"), ("locks-exclude", "is released")],
)
def test_the_proof_refutes_all_else_that_a_box_might_forget(name, words):
    box = box_of("line:w [A] 2> [B] [1T] crossing:road (1 [C] |\n(1 [D] |", "crossings.road = {}\nlocks.1 = {}")
    assert words in refuted_with(forgetting_its_trains(box), name)
