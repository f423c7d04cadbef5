"""What a signal's approach, announcement and distant do beyond the station's own sections."""

import pytest

from tests.support.boxes import LOOP, box_of, mistakes_of, outcome, play
from tests.support.planting import refuted_with

FAR = """
inputs = { far_clear = { kind = "field", on_at_rest = true }, far_train = "field" }
[signals.2]
approach = "WA"
approach_clear_when = "far_clear"
announced_by = "WA"
announced_early_when = "far_train"
"""
ANNOUNCED, QUIET = "expect lamp panel.signal.2.announced on", "expect lamp panel.buzzer off"
DISTANT = LOOP.replace("[WA] 2>", "[WA] distant:A2 2>")
DIGITS = 'extras = ["digits on distants"]\ndistants.A2 = 2\npoints.1.speed = 60'


def test_the_proof_refutes_a_cancel_that_overlooks_the_far_part_of_the_approach():
    waits = "route.2-4.set and signal.2.cancel and route.2-4.committed and not section.WA.vacant or route.2-4.cancelled"
    coil = f"({waits}) and not signal.2.entered and not route.2-4.granted and not route.2-4.released"
    assert "from signal 2 to 4" in refuted_with(box_of(rest=FAR), "route-holds", {"route.2-4.cancelled": coil})


def test_a_train_is_announced_once_though_it_shows_nowhere_for_a_moment():
    steps = f"close far_train; wait 5s; open far_train; wait 1s; {ANNOUNCED}; occupy WA; wait 2s; {ANNOUNCED}; {QUIET}"
    play(box_of(rest=FAR), f"{steps}; route 2 4; occupy 1T; wait 1s; {QUIET}; expect lamp panel.signal.2.announced off")


def test_the_next_train_is_announced_once_the_signal_has_been_passed():
    first = "close far_train; occupy WA; open far_train; route 2 4; wait 5s"
    play(box_of(rest=FAR), f"{first}; close far_train; wait 1s; {QUIET}; occupy 1T; {ANNOUNCED}")


def test_a_train_that_was_not_reported_is_announced_by_the_first_section():
    play(box_of(rest=FAR), f"occupy WA; {ANNOUNCED}")


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ('signals.2.announced_early_when = "true"', '"announced_early_when" goes with "announced_by"'),
        ("signals.2.announced_with_dot_up = true", '"announced_with_dot_up" goes with "automatic"'),
        (
            'lines.west = { runs = "in", sends.bell = "true", optional = "bel" }',
            'no contact "bel"; did you mean "bell"',
        ),
        ("locks.1.only_after_a_train = true", "for how long is it barred after a train"),
    ],
)
def test_a_key_without_its_partner_is_refused(rest, message):
    assert message in mistakes_of(rest=rest)


def test_a_distant_shows_a_digit_only_if_the_station_asks_for_it():
    lamps = "expect lamp signal.A2.lamp.yellow {}; expect lamp signal.A2.lamp.green {}"
    play(box_of(DISTANT, "distants.A2 = 2"), f"route 2 6; wait 5s; {lamps.format('off', 'on')}")
    play(
        box_of(DISTANT, DIGITS),
        f"route 2 6; wait 5s; {lamps.format('on', 'off')}; expect lamp signal.A2.lamp.digit_6 on",
    )


@pytest.mark.parametrize(
    ("lamp", "coil"), [("green", "signal.2.proceed and signal.2.lit"), ("digit_6", "route.2-6.set")]
)
def test_the_proof_refutes_a_distant_that_allows_too_much(lamp, coil):
    sentence = refuted_with(box_of(DISTANT, DIGITS), "honest-aspects", {f"signal.A2.lamp.{lamp}": coil})
    assert sentence == "distant signal A2 allows more speed than signal 2 does"


@pytest.mark.parametrize(
    ("steps", "aspect", "answer"),
    [
        ("wait 1s", "yellow", "shows yellow: signal 2 shows red"),
        ("route 2 4", "green", "shows green: signal 2 shows yellow"),
        ("route 2 6; wait 5s", "yellow-6", "shows yellow-6: signal 2 shows yellow"),
        ("route 2 6; wait 5s; darken 2", "yellow", "shows yellow: signal 2 is dark"),
        ("darken A2", "dark", "is dark: its lamp has failed"),
    ],
)
def test_a_distant_can_be_expected_and_explains_itself(steps, aspect, answer):
    rig = play(box_of(DISTANT, DIGITS), f"{steps}; expect signal A2 {aspect}")
    assert f"distant signal A2 {answer}" in str(outcome(rig, "expect signal A2 red"))
