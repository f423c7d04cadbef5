"""Markers, and the steps for them and for collars."""

import pytest

from interlocking.circuits.expression import contacts_in
from interlocking.drawing.face import live_face
from interlocking.explain.events import EventKind
from interlocking.text.mistakes import BadInput
from seinhuis import Station
from tests.support.boxes import box_of, outcome, play, ready, shipped
from tests.support.events import told_by

COLLARS = 'extras = ["collars"]'


@pytest.mark.parametrize("station", ["kruisdorp", "uitgeest", "stelknop-1"])
def test_no_relay_hangs_on_a_marker_and_each_is_drawn(station):
    box = shipped(station)
    markers = {name for name in box.circuit.inputs if name.endswith(".marker")}
    assert markers
    assert markers.isdisjoint(each.name for relay in box.circuit.relays.values() for each in contacts_in(relay.coil))
    assert [name for name in markers if f'data-marker="{name}"' not in live_face(box)] == []


@pytest.mark.parametrize("control", ["signal 2", "end 4"])
def test_a_collar_bars_a_route_and_a_marker_does_not(control):
    refused = f"collar {control}; route 2 4; expect route 2-4 free; collar {control} off"
    play(box_of(rest=COLLARS), f"marker {control}; {refused}; wait 10s; route 2 4; expect route 2-4 set")


def test_hanging_and_taking_off_are_events():
    steps = "marker point 1; collar signal 2 on; marker point 1 off; collar signal 2 off"
    assert told_by(box_of(rest=COLLARS), steps, EventKind.CHANGE) == [
        "point 1 has a marker",
        "signal 2 has a danger collar",
        "point 1 has its marker taken off",
        "signal 2 has its danger collar taken off",
    ]


@pytest.mark.parametrize(
    ("station", "control", "worked"),
    [
        ("kruisdorp", "signal 2", "route 2 4"),
        ("kruisdorp", "end 4", "route 2 4"),
        ("kruisdorp", "point 1", "throw 1 reverse"),
        ("stelknop-1", "lever 6", "lever 6 reverse"),
    ],
)
def test_working_a_marked_control_is_told_once(station, control, worked):
    box = shipped(station)
    assert told_by(box, f"marker {control}; {worked}", EventKind.NOTE) == [
        f"{control} is worked, though it has a marker"
    ]
    assert told_by(box, f"marker {control}; marker {control} off; {worked}", EventKind.NOTE) == []


def test_it_is_told_again_at_a_later_move():
    steps = "marker signal 2; route 2 4; wait 10s; cancel 2"
    assert len(told_by(box_of(), steps, EventKind.NOTE)) == 2


def test_why_names_a_marker():
    station = Station("kruisdorp")
    assert "marker" not in station.why("point 1")
    station.play("marker point 1")
    assert "point 1 has a marker, which bars nothing" in station.why("point 1")


def test_a_coupled_point_goes_by_either_name():
    play(shipped("uitgeest"), "marker point 143A; expect relay point.143.marker on")


@pytest.mark.parametrize(
    ("station", "step", "words"),
    [
        ("kruisdorp", "collar signal 2", 'add "collars" to its extras'),
        ("stelknop-1", "collar lever 6", "a frame has danger boards"),
        ("uitgeest", "marker end 172", "not a kind of control"),
        ("kruisdorp", "marker signal 9", 'no control for signal "9"'),
        ("kruisdorp", "marker signal 2 up", "not on or off"),
    ],
)
def test_a_wrong_step_is_named(station, step, words):
    with pytest.raises(BadInput, match=words):
        outcome(ready(shipped(station)), step)
