import pytest

from interlocking.explain.advice import LeverMove, Touch
from interlocking.explain.banners import banners
from interlocking.explain.causes import State
from interlocking.explain.events import EventKind
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from tests.support.boxes import box_of, shipped
from tests.support.visitor import Visitor

LATCHED = """inputs.consent = "button"
relays.given = { coil = "consent or given and not section.1T.occupied", latched = true }"""


def after(station, steps):
    return Visitor(shipped(station)).play(f"{steps}; wait 0s")


@pytest.mark.parametrize("station", shipped_names(SHIPPED, STATION_FILE))
def test_a_box_at_rest_has_none_and_tells_of_no_power_cut(station):
    visitor = after(station, "wait 10s")
    assert banners(visitor.state) == []
    assert visitor.events == []


@pytest.mark.parametrize(
    ("station", "cause", "level", "words", "end"),
    [
        ("kruisdorp", "power off", "alarm", "The box has no power: switch the power back on.", "power on"),
        (
            "uitgeest",
            "power off; power on; wait 5s",
            "alarm",
            "since the box was off: press WISSELS VRIJMAKEN.",
            "press button.WISSELS_VRIJMAKEN; wait 3min",
        ),
        (
            "uitgeest",
            "power off; power on; press button.WISSELS_VRIJMAKEN; wait 1min",
            "wait",
            "must have stopped (120 s to go).",
            "wait 2min",
        ),
        ("uitgeest", "close remote.switch", "note", "Alkmaar has control: put INSCHAKELEN NOODBEDIENING at", None),
        ("uitgeest", "occupy 140A", "note", "A train is announced for signal 140", "route 140 172"),
        ("emma-b", "lever PA reverse force; wait 1s", "alarm", "Lever PA is out of place", "lever PA normal"),
        ("emma-b", "train from van-D; wait 3s", "note", "D asks to be unblocked: press the button of window 7", None),
        ("stelknop-1", "neighbour spoor-1 takes; wait 5s", "note", "asks for consent on spoor-1", "lever 10 left"),
        (
            "kruisdorp",
            "route 2 4; occupy 1T; wait 2s; vacate 1T; wait 5s",
            "alarm",
            "The route from signal 2 has lost its train: cancel signal 2",
            "cancel 2; wait 2min",
        ),
        ("kruisdorp", "route 2 4; cancel 2; wait 20s", "wait", "the cancel time (100 s to go).", "wait 100s"),
        (
            "kruisdorp",
            "route 2 4; occupy 1T; release 2; wait 20s",
            "wait",
            "is being released in an emergency: wait for the cancel time (100 s to go).",
            "wait 100s",
        ),
        (
            "kruisdorp",
            "route 2 4; occupy 1T; power off; power on; wait 5s",
            "wait",
            "is kept for its train since the box was off: wait until the train has left section 1T.",
            "occupy 1; vacate 1T; wait 5s",
        ),
        ("kruisdorp", "darken 2; wait 2s", "alarm", "Signal 2 is dark", "repair signal 2"),
        (
            "ijmuiden",
            "train from Santpoort-RS; wait 150s",
            "note",
            "press TREIN BINNEN.",
            "press line.Santpoort-RS.arrived_button",
        ),
    ],
)
def test_a_banner_lasts_just_as_long_as_its_cause(station, cause, level, words, end):
    visitor = after(station, cause)
    (banner,) = banners(visitor.state)
    assert banner.level == level
    assert words in banner.advice.words.en
    if end:
        visitor.play(f"{end}; wait 1s")
    else:
        for _ in range(60):
            if same := [each for each in banners(visitor.state) if each.key == banner.key and each.advice.control]:
                visitor.obey(same[0].advice)
    assert banner.advice.words not in [each.advice.words for each in banners(visitor.state)]
    assert end is None or banners(visitor.state) == []


def test_a_train_that_runs_as_it_should_brings_none():
    visitor, seen = after("kruisdorp", "route 2 4; route 4 east"), []
    visitor.rig.watchers.append(lambda *_: seen.extend(banners(visitor.state)))
    visitor.play("train from west; wait 3min; expect train 1 gone")
    assert seen == []


def test_the_most_urgent_comes_first():
    steps = "power off; power on; darken 142; occupy 140A; wait 5s; press button.WISSELS_VRIJMAKEN"
    assert [each.key for each in banners(after("uitgeest", steps).state)] == ["recovery", "dark 142", "announced 140"]


def test_a_latch_in_doubt_names_the_button_that_confirms_it():
    visitor = Visitor(box_of(rest=LATCHED)).play(
        "press consent; open power.latches_saved; power off; power on; wait 3s"
    )
    (banner,) = banners(visitor.state)
    assert banner.advice.control == Touch("button.confirm_latches")
    visitor.obey(banner.advice)
    assert banners(visitor.state) == []


def test_a_train_at_a_frame_is_led_in_and_a_missed_treadle_is_an_alarm():
    visitor = after("emma-b", "train from van-D; wait 3s; work 7; wait 60s")
    assert banners(visitor.state)[0].advice.control == LeverMove("6", "left")
    (jam,) = banners(visitor.play("route D Q1; wait 8s; lever DE normal; wait 90s").state)
    assert (jam.level, jam.advice.control) == ("alarm", Touch("block.D.emergency"))
    (unseen,) = banners(State.of(visitor.box, visitor.rig.scan, visitor.rig.now))
    assert unseen.advice.control is None
    assert "emergency button" in unseen.advice.words.en


def test_a_power_cut_its_wait_and_its_end_are_events():
    visitor = after("uitgeest", "power off; wait 1s; power on; wait 9s; press button.WISSELS_VRIJMAKEN; wait 4min")
    assert [event.text for event in visitor.events if event.kind is EventKind.NOTE] == [
        "points and routes are held since the box was off, until WISSELS VRIJMAKEN is pressed",
        "WISSELS VRIJMAKEN is pressed, and runs its time (180 s to go)",
        "the wait is over, and the panel can be worked again",
    ]
