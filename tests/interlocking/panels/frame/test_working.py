"""Frames under careless hands, failing hardware and faults in their own circuit."""

import random

import pytest

from interlocking.circuits.faults import contacts_of, with_contact_fixed
from interlocking.circuits.model import InputRole
from interlocking.explain.causes import State
from interlocking.explain.questions import answer, read_question
from interlocking.proof.prover import Prover
from interlocking.proof.result import Result
from interlocking.simulation.rig import Rig
from tests.support.boxes import frame_of, outcome, play, ready, shipped
from tests.support.maps import chip_of, shipped_rig
from tests.support.mutation.mutants import Mutant

FRAMES = ("emma-b", "stelknop-1", "stelknop-2", "stelknop-3")


@pytest.mark.parametrize(
    ("station", "route"),
    [(name, route) for name in FRAMES for route in shipped(name).table.routes],
    ids=lambda each: getattr(each, "id", each),
)
def test_a_route_is_set_excludes_its_conflicts_and_frees_behind_its_train(station, route):
    box, shown = shipped(station), "on-sight" if route.on_sight_only else "proceed"
    rig = play(box, f"route {route.begin} {route.end}; expect signal {route.begin} {shown}")
    for other in (other for other in box.table.conflicts[route] if other.begin != route.begin):
        play(rig, f"route {other.begin} {other.end}; expect route {other.id} free; expect route {route.id} set")
    play(rig, "".join(f"expect point {name} {lie}; expect point {name} locked;" for name, lie in route.needs.items()))
    play(rig, "".join(f"{verb} {name}; wait 2s;" for verb in ("occupy", "vacate") for name in route.sections))
    if route.line in frame_of(box).consents:
        play(rig, f"close consent.{route.line}.in.arrived")
    play(rig, f"cancel {route.begin}; expect route {route.id} free; expect lamp panel.alarm off")


# Without trains, the first signal knob of stelknop-3 to be thrown would lock all others for good.
@pytest.mark.parametrize("station", [name for name in FRAMES if name != "stelknop-3"])
def test_nothing_moves_or_clears_unless_a_lever_does_so_now(station):
    """Plain switches are flipped at random. No lever does anything later, when its lock lifts."""
    box, chance = shipped(station), random.Random(1)
    rig, frame = ready(box), frame_of(box)
    levers = [name for name, lever in frame.locking.levers.items() if not lever.buttons]
    shafts = {name: [each for each in box.circuit.relays if each.startswith(f"lever.{name}.at_")] for name in levers}
    moved = astray = 0
    for _ in range(1500):
        before = {shaft: rig.scan[shaft] for name in levers for shaft in shafts[name]}
        wrong = [name for name in levers if rig.scan[f"lever.{name}.astray"]]
        name = chance.choice(wrong if wrong and chance.random() < 0.7 else levers)
        notch = chance.choice(frame.notches(frame.locking.levers[name]))
        play(rig, f"lever {name} {notch.name} force; wait {chance.choice([1, 15])}s")
        changed = {shaft for shaft, was in before.items() if rig.scan[shaft] != was}
        assert changed <= set(shafts[name])
        assert rig.scan["panel.alarm"] == any(rig.scan[f"lever.{each}.astray"] for each in levers)
        moved, astray = moved + bool(changed), astray + bool(wrong)
    assert min(moved, astray) > 100


def test_a_start_with_levers_out_of_place_moves_and_clears_nothing():
    rig = Rig(shipped("emma-b"))
    for contact in ("lever.W5.reverse", "lever.3.left", "lever.PA.reverse"):
        rig.world.set(contact, True)
    play(rig, "wait 10s; expect point 5 normal; expect signal PA stop; expect lamp panel.alarm on")
    play(rig, "lever 3 normal; lever 3 left; expect signal PA stop; lever PA normal; lever PA reverse")
    play(rig, "expect signal PA proceed; lever W5 normal; expect lamp panel.alarm off")


def test_a_point_that_is_found_reverse_with_its_lever_raises_no_alarm():
    rig = Rig(shipped("emma-b"))
    rig.world.set("lever.W5.reverse", True)
    rig.world.blades.crank("5", rig.box.station.plan.position_named("5", "reverse"))
    play(rig, "wait 10s; expect point 5 reverse; expect lever W5 reverse; expect lamp panel.alarm off")


def test_a_point_that_is_found_undetected_follows_its_levers_first_move():
    rig = Rig(shipped("emma-b"))
    rig.world.blades.break_detection("5")
    play(rig, "wait 1s; expect lever W5 astray; expect lamp point.5.ordered_normal off")
    play(rig, "lever W5 reverse; expect lever W5 reverse; expect lamp point.5.ordered_reverse on")


@pytest.mark.parametrize("contact", ["lever.PA.reverse", "lever.3.right", "lever.W7/8.reverse"])
def test_a_failed_chip_is_not_taken_for_a_lever_that_is_put_back(contact):
    rig = play(shipped_rig("emma-b"), "route PA S; expect signal PA proceed")
    chip = chip_of(rig, contact)
    chip.connected = False
    play(rig, "wait 5s; expect point 7/8 reverse; expect point 7/8 locked")
    assert contact != "lever.PA.reverse" or outcome(rig, "expect signal PA stop") is None
    chip.connected = True
    play(rig, "wait 5s; expect lamp panel.alarm off; expect point 7/8 reverse; cancel PA; expect point 7/8 free")


@pytest.mark.parametrize(
    ("station", "relay", "contact", "name"),
    [
        ("emma-b", "route.PA-CA.ready", "point.7/8.proved_normal", "route-secured"),
        ("emma-b", "point.5.free", "point.5.locked", "points-stay-put"),
        ("emma-b", "window.14.may", "window.14.blocked", "one-train-a-block"),
        ("emma-b", "block.Nuth.used", "block.Nuth.used", "one-train-a-block"),
        ("emma-b", "lever.G12.may_reverse", "lever.15.left.holds.BA-PA", "locks-exclude"),
        ("stelknop-1", "lever.2.may_normal", "route.A-spoor-1.awaiting", "route-holds"),
        ("stelknop-1", "lever.1.may_normal", "lever.4.left.holds.B1-west", "barriers-down"),
        ("stelknop-1", "lever.10.may_left", "lever.2.left.holds.A-spoor-1", "one-direction"),
    ],
)
def test_each_property_catches_a_faulty_contact(station, relay, contact, name):
    box, bridged = shipped(station), relay != contact
    sound = box.circuit.relays[relay].coil
    coil = with_contact_fixed(sound, [each for each, _ in contacts_of(sound)].index(contact), bridged)
    verdicts = Prover(Mutant(relay, contact, bridged, coil).built_into(box), lambda: False).decide(longest_run=12)
    assert {each.name: each.result for each in verdicts}[name] is Result.VIOLATED


@pytest.mark.parametrize(
    ("station", "steps"),
    [
        ("emma-b", "route AB naar-Nuth; lever 10 left; lever AB normal; lever PB reverse; expect signal PB stop"),
        (
            "emma-b",
            "route AB naar-Nuth; lever 10 left; lever PB reverse; lever AB normal; lever 9 left; expect lever 9 normal",
        ),
        ("stelknop-1", "lever 13 left; close lever.13.board; lever 13 left 90; expect signal S stop"),
        (
            "stelknop-1",
            "close point.1.fuses_out; lever 6 reverse; close lever.6.board; open point.1.fuses_out; wait 9s;"
            "expect lamp point.1.ordered_reverse off; open lever.6.board; wait 9s; expect point 1 reverse",
        ),
    ],
)
def test_what_has_changed_since_a_move_began_still_bars_its_end(station, steps):
    play(shipped(station), steps)


def why(rig, question):
    return answer(State(rig.box, rig.scan.__getitem__), read_question(rig.box, question), ())[0]


@pytest.mark.parametrize(
    ("station", "steps", "question", "said"),
    [
        (
            "emma-b",
            "",
            "why won't lever PA move?",
            "lever PA cannot be reversed: it first needs lever 3 left or 3 right",
        ),
        ("emma-b", "", "handle 3 right", "lever 3 cannot go right: lever W7/8 must first be reversed"),
        ("emma-b", "lever 12 left", "signal AB", "block Nuth has not been unblocked, so ring for it"),
        ("emma-b", "work 7", "window 6", "has its button locked until a train has passed the treadle"),
        ("emma-b", "lever PA reverse force", "lever PA", "is out of place, and nothing has followed it: put it normal"),
        ("stelknop-1", "", "knob 2 left", "lever 2 cannot pass 30°: crossing Dorpsweg does not have its barriers down"),
        ("stelknop-1", "route B1 west; cancel B1", "lever 5 normal", "route B1-west waits for its train to pass"),
    ],
)
def test_a_lever_that_will_not_move_says_why(station, steps, question, said):
    assert said in why(play(shipped(station), steps), question)


@pytest.mark.parametrize("station", FRAMES)
def test_every_question_has_an_answer_in_any_state(station):
    box, chance = shipped(station), random.Random(2)
    rig, plan, frame = play(box, "traffic on; demonstration on"), box.station.plan, frame_of(box)
    things = {"signal": plan.signals, "point": plan.points, "section": plan.sections, "line": plan.lines}
    things |= {"lever": frame.levers, "window": frame.windows, "crossing": frame.barriers, "lock": frame.locks}
    things["route"] = [route.id for route in box.table.routes]
    switches = [name for name, each in box.circuit.inputs.items() if each.role is InputRole.SWITCH]
    for _ in range(25):
        play(
            rig, f"wait {chance.randint(1, 60)}s; {chance.choice(['open', 'open', 'close'])} {chance.choice(switches)}"
        )
        for kind, names in things.items():
            assert all(why(rig, f"{kind} {name}") for name in names)
