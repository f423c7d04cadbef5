"""Dark signals and failed lamps."""

import pytest

from interlocking.explain.events import EventKind
from interlocking.simulation.picture import picture_of
from interlocking.text.mistakes import BadInput
from seinhuis import Station
from tests.support import lines_of_boxes
from tests.support.boxes import box_of, outcome, play, ready, shipped
from tests.support.events import told_by
from tests.support.planting import refuted_with

ROW = "line:west [WA] distant:V [WB] 2> [A] 4> [B] 6> [C] line:east"
WITH_ALL = """
distants.V = 2
signals.4.departure_light = "proceed"
lines.west = { runs = "in" }
"""
THROUGH = "route 2 4; route 4 6; route 6 east"
PAST_A_SHUNT_SIGNAL = "line:west [WA] 2> [A] R> [B] line:east", "signals.R.shunt = true"


def test_the_signal_before_a_dark_one_shows_what_it_would_before_a_red_one():
    play(
        box_of(ROW, WITH_ALL),
        f"{THROUGH}; expect signal 2 green; expect signal 4 green; darken 6; expect signal 6 dark; "
        "expect signal 6 stop; expect signal 4 yellow; expect signal 2 green; "
        "repair signal 6; expect signal 6 green; expect signal 4 green",
    )


def test_a_dark_signal_that_is_off_on_sight_counts_as_at_stop():
    play(box_of(), "route 2 4 on-sight; expect signal 2 on-sight; darken 2; expect signal 2 stop")


def test_its_distant_shows_caution():
    clear, caution = "expect lamp signal.V.lamp.green on", "expect lamp signal.V.lamp.yellow on"
    play(box_of(ROW, WITH_ALL), f"{THROUGH}; {clear}; darken 2; {caution}; repair signal 2; {clear}")


def test_a_distant_can_be_dark_itself():
    play(box_of(ROW, WITH_ALL), "darken V; expect lamp signal.V.lamp.yellow off; expect relay signal.V.lit off")


def test_its_departure_light_is_not_fed():
    fed = "expect relay signal.4.lamp.departure"
    play(box_of(ROW, WITH_ALL), f"{THROUGH}; {fed} on; blow signal.4.lamp.green; {fed} off")


def test_a_dark_shunt_signal_within_a_route_is_one_to_stop_at():
    play(
        box_of(*PAST_A_SHUNT_SIGNAL),
        "route 2 east; expect signal 2 green; darken R; expect signal 2 yellow; "
        "train from west; wait 5min; expect train 1 at R; repair signal R; await train 1 gone",
    )


def test_a_dark_signal_is_at_stop_for_the_neighbours_last_one(tmp_path):
    rig = lines_of_boxes.rig_on(lines_of_boxes.write_line(tmp_path, 'runs = "out"', 'runs = "in"'))
    steps = "b: route 2 4; a: route 4 east; a: await signal 4 green; b: darken 2; wait 1s; a: expect signal 4 yellow"
    lines_of_boxes.play(rig, f"{steps}; b: repair signal 2; a: await signal 4 green".replace("; ", "\n"))


def test_a_frame_does_not_tell_the_other_box_that_a_dark_signal_shows_proceed():
    told = "expect relay consent.spoor-1.out.proceeds"
    play(shipped("stelknop-2"), f"route C1 oost; await signal C1 proceed; {told} on; darken C1; {told} off")


def test_a_train_is_let_up_to_a_dark_red_signal_and_stops_there():
    rig = play(box_of(), "darken 4; route 2 4; expect signal 2 yellow; train from west; wait 5min; expect train 1 at 4")
    assert rig.world.trains.present["1"].doing == "waits at signal 4, which is dark"


def test_a_station_can_keep_trains_away_from_a_dark_signal():
    box = box_of(rest='[[routes]]\nend = 4\nclear_when = "signal.4.lit"')
    play(box, "route 2 4; expect signal 2 yellow; darken 4; expect signal 2 red")


def test_a_driver_does_not_start_on_a_green_lamp_that_has_failed():
    steps = "blow signal.4.lamp.green; train at 4; wait 1min; route 4 east; wait 1min; expect train 1 at 4"
    play(box_of(), f"{steps}; repair lamp signal.4.lamp.green; await train 1 gone")


def test_a_driver_stops_at_a_signal_that_only_its_proving_contact_calls_dark():
    play(box_of(), "open signal.4.lit; route 4 east; train at 4; wait 1min; expect train 1 at 4")


def test_one_failed_lamp_darkens_only_the_aspects_that_need_it():
    play(
        box_of(),
        "blow signal.2.lamp.yellow; expect signal 2 red; route 2 4; expect signal 2 dark; "
        "route 4 east; expect signal 2 green",
    )


def test_a_failed_digit_leaves_the_signal_lit():
    box = box_of(rest="[points.1]\nspeed = 80")
    steps = "route 6 east; route 2 6; await signal 2 proceed; blow signal.2.lamp.digit_8"
    play(box, f"{steps}; expect lamp signal.2.lamp.digit_8 off; expect signal 2 proceed")


def test_a_failed_panel_lamp_is_out_and_changes_no_relay():
    rig = play(box_of(), "occupy 1")
    before = rig.scan.state.copy()
    play(rig, "blow panel.section.1.occupied; expect lamp panel.section.1.occupied off")
    assert rig.scan.state == before
    play(rig, "repair lamp panel.section.1.occupied; expect lamp panel.section.1.occupied on")


def test_a_failed_expectation_names_the_failed_lamp():
    failure = outcome(
        ready(box_of()), "occupy 1; blow panel.section.1.occupied; expect lamp panel.section.1.occupied on"
    )
    assert "lamp panel.section.1.occupied has failed, and gives no light" in str(failure)


def test_the_page_is_told_of_each_fault_by_the_words_that_mend_it():
    rig = play(box_of(), "darken 4; blow panel.signal.2.red")
    picture = picture_of(rig.world)
    assert picture.faults == {"signal 4": "dark", "lamp panel.signal.2.red": "blown"}
    assert {"signal.4.lamp.red", "panel.signal.2.red"} <= set(picture.failed_lamps)
    play(rig, "; ".join(f"repair {subject}" for subject in picture.faults))
    assert picture_of(rig.world).failed_lamps == []


def test_a_signal_that_stays_dark_is_a_fault_and_a_flicker_is_not():
    flicker = "open signal.4.lit; wait 0.5s; close signal.4.lit; wait 5s"
    assert told_by(box_of(), flicker, EventKind.FAULT) == []
    assert told_by(box_of(), "open signal.4.lit; wait 5s", EventKind.FAULT) == ["signal 4 is dark"]


def test_events_do_not_say_that_a_dark_signal_shows_an_aspect():
    told = told_by(box_of(), "darken 4; wait 2s; route 4 east", EventKind.CHANGE)
    assert [text for text in told if text.startswith("signal 4")] == [
        "signal 4 goes dark",
        "signal 4, which is dark, is set to green",
    ]


def test_why_explains_both_signals():
    station = Station("kruisdorp")
    station.play("route 2 4\nroute 4 east\nblow signal.4.lamp.green")
    assert station.why("signal 4").splitlines() == [
        "signal 4 is dark, and counts as at stop: lamp signal.4.lamp.green has failed",
        "signal 4 should show green: route 4-east is set, and leads out to the line",
    ]
    assert station.why("signal 2").endswith("and signal 4 is dark, which counts as at stop")


@pytest.mark.parametrize(
    ("step", "words"),
    [("darken 9", 'no signal "9"'), ("blow point.1.ordered_normal", "no lamp"), ("repair lamp", "not complete")],
)
def test_a_wrong_step_is_named(step, words):
    with pytest.raises(BadInput, match=words):
        outcome(ready(box_of()), step)


def test_a_bell_is_no_lamp():
    with pytest.raises(BadInput, match="no lamp"):
        outcome(ready(shipped("stelknop-1")), "blow panel.bell")


@pytest.mark.parametrize(
    ("relay", "coil", "words"),
    [
        ("signal.4.aspect.green", "signal.4.proceed and signal.6.proceed", "a signal up to there is dark"),
        ("signal.V.lamp.green", "signal.2.proceed", "distant signal V is clear"),
        ("signal.4.lamp.departure", "signal.4.proceed", "departure light of signal 4 burns"),
        ("line.west.out.proceeds", "signal.2.proceed", "the neighbour on line west is promised"),
    ],
)
def test_a_relay_that_takes_no_notice_of_a_dark_signal_is_refuted(relay, coil, words):
    coils = {relay: coil}
    if "aspect" in relay:
        coils["signal.4.aspect.yellow"] = "signal.4.proceed and not signal.6.proceed"
    assert words in refuted_with(box_of(ROW, WITH_ALL), "honest-aspects", coils)


def test_green_past_a_dark_shunt_signal_is_refuted():
    coils = {"signal.2.aspect.green": "signal.2.proceed", "signal.2.aspect.yellow": "false"}
    assert "a signal up to there is dark" in refuted_with(box_of(*PAST_A_SHUNT_SIGNAL), "honest-aspects", coils)
