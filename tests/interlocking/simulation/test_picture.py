import pytest

from interlocking.simulation.picture import picture_of
from tests.support.boxes import play, ready, shipped


def with_slow_drivers(station="kruisdorp"):
    rig = ready(shipped(station))
    rig.world.has_visitors = True
    return rig


def last_told(rig):
    return rig.world.events[-1].text


def test_a_driver_starts_some_seconds_after_the_signal_has_cleared():
    rig = play(with_slow_drivers(), "train at 2; wait 5s; route 2 4; wait 2s; expect signal 2 proceed")
    (train,) = picture_of(rig.world).trains
    assert train.doing == "is about to start, as signal 2 has cleared"
    assert train.doing_words.nl == "gaat zo rijden, want sein 2 is veilig gekomen"
    play(rig, "wait 1s; expect train 1 moving; expect signal 2 stop")


def test_a_driver_stays_if_the_signal_goes_back_before_he_has_reacted():
    play(with_slow_drivers(), "train at 2; wait 5s; route 2 4; wait 1s; cancel 2; wait 10s; expect train 1 at 2")


def test_a_signal_that_clears_just_before_a_running_train_is_seen_to_clear():
    steps = "train from west; wait 14s; expect train 1 moving; route 2 4; wait 2500ms; expect signal 2 proceed"
    play(with_slow_drivers(), f"{steps}; wait 1s; expect signal 2 stop")


def test_a_signal_that_cleared_in_good_time_stops_no_train():
    play(with_slow_drivers(), "train from west; wait 5s; route 2 4; wait 11s; expect train 1 in 1T")


def test_a_conductor_lets_a_slow_driver_go():
    play(with_slow_drivers("uitgeest"), "route 208 Beverwijk-LS stop; train at 208; wait 3min; expect train 1 gone")


@pytest.mark.parametrize("station", ["emma-b", "nuth-a", "uitgeest", "beverwijk"])
def test_the_senders_are_just_the_lines_that_take_a_train(station):
    rig = ready(shipped(station))
    senders = picture_of(rig.world).senders
    play(rig, "power off; " + "; ".join(f"train from {line}" for line in rig.box.plan.lines))
    assert senders == [train.line for train in picture_of(rig.world).waiting]


@pytest.mark.parametrize(
    ("station", "steps", "reason"),
    [
        ("kruisdorp", "train from west; train from west", "train 1 is still on that line"),
        ("kruisdorp", "route 3 west; train from west", "a route leads out to that line"),
        ("kruisdorp", "power off; train from west", "there is no power"),
    ],
)
def test_a_train_outside_has_a_reason_and_can_be_withdrawn(station, steps, reason):
    rig = play(shipped(station), f"{steps}; wait 5s")
    (train,) = picture_of(rig.world).waiting
    assert train.reason.en == reason
    play(rig, f"remove {train.name}; expect train {train.name} gone")
    assert picture_of(rig.world).waiting == []


def test_a_wreck_keeps_its_accident():
    rig = play(shipped("kruisdorp"), "train at 2; route 2 4; wait 2s; force 1 reverse; wait 1min")
    assert [train.accident for train in picture_of(rig.world).trains] == ["derailment: point 1 moves under train 1"]


@pytest.mark.parametrize(
    ("steps", "told"),
    [
        ("stick 7T; repair section 7T", "section 7T is repaired"),
        (
            "occupy 7T; repair section 7T",
            "section 7T has no fault to repair; it is occupied by a vehicle that was put there by hand",
        ),
        ("train at 4; stick 1; repair section 1", "section 1 has lost its fault, but it is occupied by train 1"),
        ("repair 1", "point 1 has no fault to repair"),
        ("repair signal 2", "signal 2 has no fault to repair"),
        (
            "darken 2; blow signal.2.lamp.red; repair lamp signal.2.lamp.red",
            "lamp signal.2.lamp.red has lost its fault, but its whole signal is dark",
        ),
        ("jam 1; power on", "point 1 is jammed"),
    ],
)
def test_a_repair_tells_only_what_is_so(steps, told):
    assert last_told(play(shipped("kruisdorp"), steps)) == told
