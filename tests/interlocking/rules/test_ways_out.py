"""Every lock has a way out that is not a restart."""

import pytest

from interlocking.explain.events import EventKind
from interlocking.scenario.runner import observe
from interlocking.text.mistakes import BadInput
from tests.support.boxes import box_of, outcome, play, ready, shipped
from tests.support.planting import refuted_with

SIDINGS = "line:w [A] 2> [1T] (1 <3 [B] 4> [C] line:e\n(1 <5 [S] |"
WAGONS_LEFT = "occupy A; route 2 4; occupy 1T; vacate A; occupy B; wait 1min;"
UNDETECTED = "sections.1T.track_circuit = false"


def refusal(box, steps):
    observer = observe(rig := ready(box))
    play(rig, steps)
    return observer.refusals[-1].account


@pytest.mark.parametrize("panel", ["nx", "ar", "domino", "key-boxes"])
def test_the_emergency_release_frees_a_route_after_the_cancel_time_but_no_occupied_point(panel):
    rig = play(box_of(SIDINGS, f"panel = '{panel}'"), f"{WAGONS_LEFT} release 2; wait 119s; expect route 2-4 held")
    play(rig, "expect lamp panel.emergency_release flashing")
    play(rig, "wait 2s; expect route 2-4 free; expect relay seal.emergency_release.broken on")
    play(
        rig, "throw 1 reverse; wait 5s; expect point 1 normal; throw 1 normal; route 3 w on-sight; expect route 3-w set"
    )
    play(rig, "press seal.emergency_release.renew; expect relay seal.emergency_release.broken off")


def test_an_ordinary_cancel_frees_nothing_under_a_train():
    play(box_of(SIDINGS), f"{WAGONS_LEFT} cancel 2; wait 1h; expect route 2-4 held")


@pytest.mark.parametrize("step", ["route 3 w on-sight", "throw 1 reverse", "cancel 2"])
def test_a_refusal_names_the_emergency_release(step):
    assert "emergency release" in refusal(box_of(SIDINGS), f"{WAGONS_LEFT} {step}")


def test_a_refusal_names_no_seal_where_a_cancel_will_do():
    told = refusal(box_of(SIDINGS), "route 2 4; occupy 1T; vacate 1T; wait 5s; route 3 w")
    assert told.endswith("cancel signal 2 to release it")


def test_each_use_is_a_fault_for_the_register_and_is_not_refused():
    rig, told = ready(box_of(SIDINGS)), []
    observer = observe(rig)
    see = observer.see
    observer.see = lambda *facts: told.extend(see(*facts))
    play(rig, f"{WAGONS_LEFT} release 2; wait 3min; vacate 1T; vacate B; wait 2s; {WAGONS_LEFT} release 2")
    faults = [event.text for event in told if event.kind is EventKind.FAULT]
    assert faults.count("signal 2 is being released with the sealed emergency button") == 2
    assert not observer.refusals


def test_it_is_called_off_by_a_train_that_moves_on_but_not_by_dirty_wheels():
    box = box_of("line:w [A] 2> [B] [1T] (1 [C] |\n(1 [D] |")
    standing = "route 2 C; occupy B; wait 5s; release 2; wait 1min;"
    play(box, f"{standing} occupy 1T; wait 1h; expect route 2-C held")
    play(box, f"{standing} vacate B; wait 50ms; occupy B; wait 61s; expect route 2-C free")


def test_it_is_called_off_by_a_new_route():
    play(box_of(SIDINGS), f"{WAGONS_LEFT} release 2; route 2 4 on-sight; wait 1h; expect route 2-4 set")


def test_it_frees_the_overlap_with_the_route():
    box = box_of("line:w [A] 2> [B] [C] 4> [1T] (1 [D] [E] |\n(1 [F] |", 'signals.4.overlap = ["1T", "D"]')
    play(
        box, "route 2 4; occupy B; occupy C; wait 1h; expect point 1 locked; release 2; wait 121s; expect point 1 free"
    )


def test_a_signal_that_works_by_itself_has_a_button_for_it():
    box = box_of(SIDINGS, 'signals.2.asked_when = "section.A.occupied"')
    play(box, "occupy A; wait 1s; occupy 1T; vacate A; wait 1h; release 2; wait 121s; expect route 2-4 free")


def test_a_frame_says_what_it_has_instead():
    with pytest.raises(BadInput, match="an emergency button on each lever"):
        outcome(ready(shipped("stelknop-1")), "release A")


@pytest.mark.parametrize("coil", ["signal.2.cancel_from_panel or signal.2.emergency", "button.emergency_release"])
def test_the_proof_refutes_a_release_without_its_seal_or_under_a_clear_signal(coil):
    assert refuted_with(box_of(SIDINGS), "route-holds", {"signal.2.emergency": coil})


def test_a_train_that_has_crossed_undetected_points_frees_its_route_by_standing_beyond_them():
    rig = play(box_of(SIDINGS, UNDETECTED), "train from w; route 2 S on-sight; await train 1 in S; await signal 2 stop")
    play(rig, "wait 119s; expect point 1 locked; wait 2s; expect route 2-S free")
    play(rig, "route 5 w on-sight; await train 1 gone; expect accident none")


def test_a_vehicle_that_stood_there_before_does_not_count_as_that_train():
    rig = play(box_of(SIDINGS, UNDETECTED), "occupy S; occupy A; route 2 S on-sight; wait 5s; vacate A; wait 1h")
    play(rig, "expect route 2-S held; cancel 2; wait 121s; expect route 2-S free")


def test_the_proof_refutes_undetected_points_that_free_too_soon():
    sentence = refuted_with(box_of(SIDINGS, UNDETECTED), "route-holds", {"route.2-S.stood": "true"})
    assert sentence == "a point in or beside section 1T is freed too early from the route from signal 2 to S"
