"""What a station without a signaller needs: keyless points, a signal that clears again, a second TREIN BINNEN."""

import pytest

from firmware_host.iomap.first_map import first_map
from interlocking.drawing.face import live_face
from interlocking.proof.watched import assumptions
from interlocking.racktest.reference import design_of
from tests.support.boxes import LOOP, box_of, mistakes_of, play

KEYLESS = "points.1.key = false"
BY_ITSELF = "line:a [A] 2> [B] [C] |", "inputs.wanted = 'switch'\nsignals.2.asked_when = 'wanted'\n"
REMEMBERING = "line:a [A] 2> [B] |", "inputs.second = 'button'\n[lines.a]\nruns = 'in'\nremembers = true\n"


def test_routes_move_a_keyless_point_whatever_its_contacts_say():
    box = box_of(LOOP, KEYLESS)
    play(
        box, "key 1 reverse; wait 5s; expect point 1 normal; key 1 normal; route 2 6; wait 5s; expect signal 2 proceed"
    )


def test_a_keyless_point_is_not_waited_for_at_a_changeover():
    box = box_of(LOOP, f"panel = 'ar'\nremote_control = 'Centre'\n{KEYLESS}")
    play(box, "key 1 normal; close remote.switch; open remote.switch; expect relay remote.in_control off")
    play(box, "close remote.switch; open remote.switch; key 7 normal; route 2 4; expect signal 2 proceed")


def test_its_key_is_neither_drawn_nor_wired():
    box = box_of(LOOP, KEYLESS)
    for text in (live_face(box), first_map(design_of(box))[1]):
        assert "point.7.key_normal" in text
        assert "point.1.key_normal" not in text


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        (f"panel = 'ar'\n{KEYLESS}", 'without a key nothing moves point 1 on this panel; add "prefers"'),
        (f"locks.1 = {{}}\n{KEYLESS}", "point 1 has a lock, so its key is its hand lever"),
        (f"panel = 'one-row'\n{KEYLESS}", "at a frame a point is worked by its lever"),
        ("signals.2.clears_again = true", '"clears_again" goes with "asked_when"'),
        ("lines.west = { runs = 'in', arrived_when = 'true' }", "no train is reported in from this line"),
    ],
)
def test_mistakes(rest, message):
    assert message in mistakes_of(LOOP, rest)


@pytest.mark.parametrize(("again", "shows"), [("true", "proceed"), ("false", "stop")])
def test_a_signal_clears_again_only_if_it_is_told_to(again, shows):
    plan, rest = BY_ITSELF
    box = box_of(plan, f"{rest}signals.2.clears_again = {again}")
    play(box, f"close wanted; occupy C; expect signal 2 stop; vacate C; wait 2s; expect signal 2 {shows}")


def test_arrived_when_takes_the_place_of_the_button():
    plan, rest = REMEMBERING
    box = box_of(plan, f"{rest}arrived_when = 'second'")
    rig = play(box, "neighbour a takes; wait 1s; press second; occupy B; wait 2s; press line.a.arrived_button")
    play(rig, "expect relay line.a.occupied on; press second; expect relay line.a.occupied off")
    assert 'A train from line a has come in whole when "second".' in assumptions(box)
