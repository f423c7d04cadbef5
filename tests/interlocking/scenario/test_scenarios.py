import pytest

from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_scenario
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.boxes import outcome, play, ready, shipped


@pytest.fixture
def rig():
    return ready(shipped("kruisdorp"))


@pytest.mark.parametrize(
    ("step", "instead"),
    [
        ("expect signal 2 proceed", "signal 2 shows red (stop)"),
        ("route 2 4 on-sight; expect signal 2 proceed", "signal 2 shows flashing-yellow (on-sight)"),
        ("route 2 4; expect signal 2 green", "signal 2 shows yellow (proceed)"),
        ("expect point 1 right", "point 1 lies normal"),
        ("expect point 1 locked", "point 1 is free"),
        ("expect section 1 occupied", "section 1 is vacant"),
        ("expect route 2-4 set", "route 2-4 is free"),
        ("expect lamp signal.2.lamp.red flashing", "signal.2.lamp.red is on"),
        ("expect relay signal.2.off on", "signal.2.off is off"),
    ],
)
def test_an_expectation_that_fails_says_what_is_so(rig, step, instead):
    assert f"but {instead}" in str(outcome(rig, step))


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("rout 2 4", 'test.scenario:1:1: "rout" is not a step; did you mean "route"?'),
        ("route 2", "test.scenario:1:8: this step is not complete"),
        ("route 9 4", 'test.scenario:1:7: there is no signal "9"'),
        ("route 2 4 via EA", "no route from 2 to 4 runs through EA"),
        ("wait 10", 'test.scenario:1:6: "10" is not a time'),
        ("occupy 1T 7T", 'test.scenario:1:11: "7T" is too much'),
        ("expect signal 2 purple", '"purple" is not an aspect'),
        ("format 2", "format 2 is unknown"),
    ],
)
def test_a_mistake_is_named_before_anything_runs(rig, step, message):
    with pytest.raises(BadInput) as raised:
        outcome(rig, step)
    assert message in str(raised.value)


def test_keywords_may_be_in_any_case_and_a_refusal_is_no_failure(rig):
    play(rig, "Format 1; ROUTE 2 8; Route 2 4 On-Sight  # why; Throw 1 Reverse; WAIT 10 s; Expect Point 1 NORMAL")


def test_the_track_takes_no_time_and_cancelling_under_a_second(rig):
    start = rig.now
    assert play(rig, "occupy 1T; vacate 1T").now == start
    assert 0 < play(rig, "cancel 2").now - start < 1000


def test_a_route_by_hand_is_not_asked_for_unless_its_points_came_right():
    play(
        shipped("uitgeest"),
        """occupy 175T; route 172 204; expect route 172-202 free; expect route 172-204 free
        vacate 175T; wait 10s; expect point 173 normal""",
    )


@pytest.mark.parametrize("step", ["signal 2 stop", "train 1 standing", "accident none", "safe"])
def test_every_expectation_checks_the_pins(step):
    scenario = read_scenario(shipped("kruisdorp"), Source("test", f"train at 4\nexpect {step}"))
    rig = ready(scenario.box)
    rig.wrong_outputs = lambda: ["signal.2.lamp.red"]
    assert "the circuit agrees, but the pin of signal.2.lamp.red does not" in str(run_scenario(scenario, rig))
