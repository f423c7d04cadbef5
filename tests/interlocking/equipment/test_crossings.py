"""A crossing warns only for trains that cross it, and from the moment that its table says."""

import pytest

from interlocking.proof.prover import Prover
from interlocking.proof.result import Result
from tests.support.boxes import box_of, play
from tests.support.planting import refuted_with

# The road crosses the branch alone, within the section of the point.
ON_THE_BRANCH = """\
line:west [WA] 2> [1T] (1 [1] |
                       (1 crossing:road [2] |"""
ROAD = 'crossings.road = {{ delays = [{{ begin = 2, end = "2", time = "20s" }}]{} }}'
OPEN, WARNS = (f"expect relay crossing.road.warning {state}" for state in ("off", "on"))


def branch(more=""):
    return box_of(ON_THE_BRANCH, ROAD.format(more))


@pytest.mark.parametrize("more", ["", ", waits_for_signal = true", ', approach = "1T"'])
def test_it_is_proved(more):
    assert {each.result for each in Prover(branch(more), lambda: False).decide(longest_run=16)} == {Result.PROVED}


def test_a_train_that_is_led_past_leaves_it_open():
    play(branch(), f"occupy WA; route 2 1; occupy 1T; vacate WA; wait 1min; {OPEN}")


@pytest.mark.parametrize(
    "steps",
    [
        "occupy 1T",
        "occupy 1T; route 2 1 on-sight; occupy WA; vacate WA",
        "route 2 1; occupy 1T; trail 1; repair 1",
        "route 2 1; occupy 1T; power off; power on",
    ],
)
def test_it_warns_for_whatever_may_be_on_its_track(steps):
    play(branch(), f"{steps}; wait 5s; {WARNS}")


def test_a_section_of_its_approach_makes_it_warn_for_any_train():
    play(branch(', approach = "1T"'), f"route 2 1; occupy 1T; {WARNS}")


@pytest.mark.parametrize("coil", ["point.1.lies_normal", "point.1.proved_normal", "route.2-1.held or route.2-2.held"])
def test_the_proof_refutes_a_crossing_that_trusts_the_point_alone(coil):
    sentence = refuted_with(branch(), "crossings-warn", {"crossing.road.passed_by.1T": coil})
    assert "crossing road is open" in sentence


@pytest.mark.parametrize(("more", "meanwhile"), [("", WARNS), (", waits_for_signal = true", OPEN)])
def test_with_a_signal_that_cannot_clear_it_warns_unless_it_waits_for_that(more, meanwhile):
    play(
        branch(more),
        f"occupy WA; occupy 2; route 2 2; wait 1min; {meanwhile}; vacate 2; await signal 2 proceed; {WARNS}",
    )


def test_one_that_waits_for_its_signal_warns_in_the_last_part_of_a_hold():
    hold = '\nholds.2 = { time = "50s", first_axle = "WA", always = true }'
    box = box_of(ON_THE_BRANCH, ROAD.format(", waits_for_signal = true") + hold)
    steps = f"route 2 2; wait 5s; occupy WA; wait 29s; {OPEN}; wait 2s; {WARNS}; wait 18s; expect signal 2 stop"
    play(box, f"{steps}; wait 2s; expect signal 2 proceed")


def test_the_proof_refutes_a_signal_that_clears_while_the_crossing_still_waits_for_it():
    coils = {"route.2-2.clearing": "false", "route.2-2.ready": "route.2-2.set and point.1.proved_reverse"}
    assert "signal 2" in refuted_with(branch(", waits_for_signal = true"), "crossings-warn", coils)
