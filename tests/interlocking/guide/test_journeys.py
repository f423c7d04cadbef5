import random
import re

import pytest

from interlocking.build import build_box
from interlocking.explain.advice import LeverMove, Touch
from interlocking.guide import Guide, starts, way_out
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from interlocking.text.source import Source
from tests.support.boxes import box_of, play, shipped
from tests.support.guided_visitor import Visitor, arrives, broken_seals, journeys, look, page_rig
from tests.support.random_plans import equipped_station, random_frame, random_station
from tests.support.vandal import vandalise

STATIONS = shipped_names(SHIPPED, STATION_FILE)


def after(station, steps):
    return play(page_rig(shipped(station)), steps)


def done_by(visitor):
    return [each.control or each.step for each in visitor.heard if each.control or each.step]


def check_plain_journey(box, start, goal):
    rig = page_rig(box)
    visitor = arrives(rig, start, goal)
    assert not visitor.accidents
    assert [event.text for event in rig.world.events if event.kind == "refusal"] == []
    assert not broken_seals(rig)
    assert way_out(*look(rig)) is None
    for english, dutch in (each.words for each in visitor.heard):
        assert english != dutch
        assert all(each[0].isupper() and each.endswith(".") and ". " not in each for each in (english, dutch))
        assert not re.search(r"\b(signal|section|point|route|lever|line|window)\.\S", f"{english} {dutch}")


def test_a_train_is_led_through_by_the_presses_of_its_panel():
    assert done_by(arrives(page_rig(shipped("kruisdorp")), "from west", "line east")) == [
        "train from west",
        *(Touch(f"{name}.button") for name in ("signal.2", "end.4", "signal.4", "end.east")),
    ]


def test_a_block_is_unblocked_first_and_its_signal_stays_off_until_the_treadle():
    assert done_by(arrives(page_rig(shipped("emma-b")), "from van-D", "track B")) == [
        "train from van-D",
        *(Touch(name) for name in ("window.7.button", "button.INDUCTOR")),
        *(LeverMove(*each) for each in [("6", "left"), ("DN", "reverse"), ("DN", "normal"), ("6", "normal")]),
        *(Touch(name) for name in ("window.6.button", "button.INDUCTOR")),
    ]


def test_starts_and_goals_are_named_as_on_the_panel():
    found = {each.id: each for each in starts(*look(after("emma-b", "train at Q1; train from van-D")), True)}
    assert list(found) == ["train 1", "train 2", "from van-Nuth", "from van-D"]
    assert found["train 2"].words.nl == 'Trein 2, die op de lijn "van Emma D" wacht'
    goals = {goal.id: goal.words.en for goal in found["train 1"].goals}
    assert goals["line naar-Nuth"] == 'the line "naar Nuth"'
    assert "track 1" not in goals
    assert "line van-D" not in goals


def test_where_no_line_leads_in_a_train_is_put_before_a_signal():
    rig = page_rig(box_of("| [A] 2> [B] <3 [C] |"))
    assert ("at 2", "track C") in journeys(rig)
    arrives(rig, "at 2", "track C")


@pytest.mark.parametrize(
    ("start", "goal", "has_trains"),
    [
        ("from nowhere", "line east", True),
        ("from west", "line north", True),
        ("from west", "track 1T", True),
        ("from west", "line east", False),
        ("train x", "line east", True),
        ("at 4", "track 1", False),
        ("", "", True),
    ],
)
def test_what_is_not_offered_is_refused(start, goal, has_trains):
    with pytest.raises(ValueError, match="no journey"):
        Guide(shipped("kruisdorp"), start, goal, has_trains)


@pytest.mark.parametrize("station", STATIONS)
def test_a_journey_on_each_station_takes_no_refusal_and_no_seal_and_leaves_all_at_rest(station):
    check_plain_journey(shipped(station), *random.Random(1).choice(journeys(page_rig(shipped(station)))))


@pytest.mark.soak
@pytest.mark.parametrize("station", STATIONS)
def test_so_do_many_journeys(station):
    offered = journeys(page_rig(shipped(station)))
    for journey in random.Random(2).sample(offered, min(len(offered), 6)):
        check_plain_journey(shipped(station), *journey)


@pytest.mark.parametrize(
    ("station", "steps", "start", "goal", "needed"),
    [
        ("uitgeest", "power off", "from Alkmaar-RS", "track 2a", Touch("button.WISSELS_VRIJMAKEN")),
        ("uitgeest", "close remote.switch", "from Alkmaar-RS", "track 2a", Touch("remote.switch", False)),
        ("uitgeest", "train at 206", "train 1", "line Beverwijk-RS", Touch("line.Beverwijk-RS.knob_left")),
        ("beverwijk", "train at 611", "train 1", "track 8", Touch("cooperation")),
        ("beverwijk", "collar signal 547", "from Santpoort-LS", "track 4", Touch("signal.547.collar", False)),
        ("ijmuiden", "wait 1s", "from Santpoort-RS", "track 1", Touch("line.Santpoort-RS.arrived_button")),
        ("kruisdorp", "key 1 reverse", "from west", "track 1", Touch("point.1.key_reverse", False)),
        ("kruisdorp", "jam 1", "from west", "track 2", "repair point 1"),
        ("kruisdorp", "route 8 3; wait 3s", "from west", "track 1", Touch("signal.8.cancel_button")),
        ("kruisdorp", "train at 4", "from west", "track 1", Touch("signal.4.button")),
        (
            "kruisdorp",
            "train at 2; route 2 4; wait 5s; remove 1",
            "from west",
            "track 1",
            Touch("signal.2.cancel_button"),
        ),
        ("kruisdorp", "train at 2; route 2 4; wait 5s; force 1 reverse", "from west", "track 1", "remove 1"),
        ("kruisdorp", "demonstration on", "from west", "track 1", "demonstration off"),
        ("emma-b", "lever DE reverse force; wait 1s", "from van-Nuth", "track A", LeverMove("DE", "normal")),
        ("stelknop-1", "train at A; route A spoor-2", "train 1", "line spoor-2", LeverMove("2", "normal")),
    ],
)
def test_a_journey_gets_past_what_is_in_its_way(station, steps, start, goal, needed):
    rig = after(station, steps)
    visitor = arrives(rig, start, goal)
    assert needed in done_by(visitor)
    assert broken_seals(rig) == (["seal.NOODBEDIENING.broken"] if "remote" in steps else [])


def test_a_lost_train_is_replaced_if_it_was_a_new_one_and_else_given_up():
    rig = after("kruisdorp", "train at 8")
    lost = Visitor(rig)
    lost.travel("train 1", "line west", meanwhile=lambda: play(rig, "remove 1") and None)
    assert lost.heard[-1].words.en == "Train 1 is no longer on the track."
    arrives(rig, "from west", "line east", meanwhile=lambda: play(rig, "remove 2") and None)
    assert rig.world.trains.gone == {"1", "2", "3"}


def test_a_train_that_is_lifted_off_on_its_way_out_is_not_said_to_have_left():
    rig = after("kruisdorp", "train at 4; route 4 east; wait 4s")
    guide = Guide(rig.box, "train 1", "line east", has_trains=True)
    assert not guide.advice(*look(rig)).is_done
    visitor = Visitor(play(rig, "remove 1"))
    visitor.follow(lambda: guide.advice(*look(rig)))
    assert visitor.heard[-1].words.en == "Train 1 is no longer on the track."


@pytest.mark.parametrize("station", ["kruisdorp", "nuth-a", "stelknop-3", "ijmuiden"])
def test_a_journey_gets_through_traffic(station):
    rig = after(station, "traffic on; wait 4min")
    assert not arrives(rig, *journeys(rig)[-1]).accidents


@pytest.mark.parametrize(
    ("station", "signal", "goal"),
    [("kruisdorp", "2", "line east"), ("kruisdorp", "8", "track 2"), ("stelknop-3", "A", "track 1")],
)
def test_a_real_train_is_followed_by_its_track_circuits(station, signal, goal):
    rig = after(station, f"train at {signal}")
    guide, visitor = Guide(rig.box, f"at {signal}", goal, has_trains=False), Visitor(rig)
    assert (f"at {signal}", goal) in journeys(rig, has_trains=False)
    visitor.follow(lambda: guide.advice(*look(rig, sees_trains=False)))
    assert f"Drive the train past signal {signal}." in [each.words.en for each in visitor.heard]
    play(rig, "wait 10s; expect train 1 " + ("gone" if goal.startswith("line") else f"in {goal[6:]}"))
    assert not broken_seals(rig)


def test_without_track_circuits_the_hand_tells_that_a_real_train_has_passed():
    rig = page_rig(shipped("emma-b"))
    guide, visitor = Guide(rig.box, "at Q1", "track 42", has_trains=False), Visitor(rig)
    visitor.follow(lambda: guide.advice(*look(rig, sees_trains=False)))
    moves = [("13", "right"), ("Q1-5", "reverse"), ("Q1-5", "normal"), ("13", "normal")]
    assert done_by(visitor)[-4:] == [LeverMove(*each) for each in moves]
    assert any(each.words.en.startswith("First drive the train past signal Q1") for each in visitor.heard)


@pytest.mark.soak
@pytest.mark.parametrize("station", STATIONS)
def test_a_journey_arrives_whatever_was_done_before_it_and_during_it(station):
    for seed in range(2):
        rig, chance = page_rig(shipped(station)), random.Random(seed)
        start, goal = chance.choice(journeys(rig))
        vandalise(rig, chance)
        calls = iter(range(10_000))
        arrives(rig, start, goal, meanwhile=lambda: next(calls) == 8 and vandalise(rig, chance, 3) and None)  # noqa: B023


@pytest.mark.soak
@pytest.mark.parametrize("make", [random_station, equipped_station, random_frame])
def test_journeys_arrive_on_random_stations(make):
    made = 0
    for seed in range(3 if make is equipped_station else 6):
        box = build_box(Source("random.toml", make(seed)))
        offered = journeys(page_rig(box))
        for journey in random.Random(seed).sample(offered, min(len(offered), 2)):
            assert not arrives(page_rig(box), *journey).accidents
            made += 1
    assert made > 3
