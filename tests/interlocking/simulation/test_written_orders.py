"""The written order to pass a signal at stop."""

import pytest

from interlocking.explain.events import EventKind
from tests.support.boxes import box_of, outcome, play, ready, shipped
from tests.support.events import told_by

AT_2 = "train at 2; wait 1s"


def orders(box, steps):
    told = told_by(box, steps, EventKind.FAULT)
    return [text.removeprefix("written order: ") for text in told if text.startswith("written order: ")]


def test_it_names_the_train_the_signal_how_far_and_each_point():
    assert orders(box_of(), f"{AT_2}; wave 1") == [
        "train 1 may pass signal 2, which is at stop, and go on sight to signal 4; "
        "point 1 must lie normal (left), and is not locked"
    ]


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("throw 1 reverse; wait 5s", "to signal 6; point 1 must lie reverse (right), and is not locked"),
        ("trail 1", "point 1 must lie normal (left), and is not detected"),
        ("jam 1; key 1 reverse", "to signal 6; point 1 must lie reverse (right), and is not detected"),
        ("stick 1; route 2 4", "point 1 must lie normal (left), and is locked; section 1 reads occupied"),
        ("darken 2; route 2 4", "signal 2, which is dark,"),
    ],
)
def test_it_tells_how_things_stand(steps, words):
    (order,) = orders(box_of(), f"{steps}; {AT_2}; wave 1")
    assert words in order


def test_it_names_a_trailing_point_that_lies_against_the_train():
    (order,) = orders(box_of(), "train at 6; wait 1s; wave 1")
    assert "to line east; point 7 must lie reverse (left), and lies normal" in order


def test_it_ends_on_an_oval_without_another_signal():
    (order,) = orders(box_of("join:a [A] 2> [B] [C] join:a"), f"{AT_2}; wave 1")
    assert "go on sight to signal 2" in order


def test_it_names_only_the_crossings_on_the_way():
    plan = "line:west [WA] 2> [A] crossing:near [B] 4> [C] crossing:far [D] line:east"
    box = box_of(plan, "[crossings.near]\n[crossings.far]")
    play(box, f"{AT_2}; wave 1; expect order crossing near not to be trusted; expect order without crossing far")


def test_at_a_frame_it_names_open_barriers_and_a_bridged_point():
    (order,) = orders(shipped("stelknop-1"), "close point.1.bridged; train at A; wait 1s; wave 1")
    assert "crossing Dorpsweg is not closed" in order
    assert "point 1 must lie normal (left), and has its detection bridged" in order


def test_at_a_frame_it_leaves_out_barriers_that_are_down():
    closed = "lever 1 left 90; await relay crossing.Dorpsweg.closed on; lever 1 left"
    play(shipped("stelknop-1"), f"{closed}; train at A; wait 1s; wave 1; expect order without crossing Dorpsweg")


def test_a_train_that_passes_a_dark_signal_goes_on_sight_though_its_route_is_set():
    rig = play(box_of(), f"darken 2; route 2 4; {AT_2}; wave 1; await train 1 in 1T")
    assert rig.world.trains.present["1"].doing == "runs on sight"


PLATFORM = "line:west [WA] [A] platform:a 2> [B] line:east"
CALLING = "route 2 east; train from west; await train 1 at 2"


def test_none_is_written_for_a_signal_that_is_off():
    assert orders(box_of(PLATFORM), f"{CALLING}; wave 1; await train 1 gone") == []


def test_one_is_written_if_the_signal_goes_back_before_the_train_has_left():
    assert len(orders(box_of(PLATFORM), f"{CALLING}; wave 1; cancel 2; await train 1 gone")) == 1


def test_waving_twice_writes_one_order():
    assert len(orders(box_of(PLATFORM), f"{CALLING}; cancel 2; wave 1; wave 1; await train 1 gone")) == 1


def test_each_signal_takes_an_order_of_its_own():
    assert len(orders(box_of(), f"{AT_2}; wave 1; await train 1 at 4; wave 1; await train 1 gone")) == 2


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("expect order signal 2", "no order has been written"),
        ("expect order without point 1", "no order has been written"),
        (f"{AT_2}; wave 1; expect order none", "the latest is this written order"),
        (f"{AT_2}; wave 1; expect order signal 4", "the latest is this written order"),
        (f"{AT_2}; wave 1; expect order point 1 is not detected", "is not locked"),
        (f"{AT_2}; wave 1; expect order without point 1", "is not locked"),
    ],
)
def test_expect_order_can_fail(steps, words):
    assert words in str(outcome(ready(box_of()), steps))
