"""Two frames that are joined by their block instruments."""

import random
from dataclasses import replace

import pytest

from interlocking.explain.causes import State
from interlocking.explain.questions import answer, read_question
from interlocking.lines.reader import load_line_of_boxes
from interlocking.proof.boundaries import follower_of, way_to_danger
from interlocking.proof.lines import boundary_verdicts
from interlocking.proof.properties.handshakes import BLOCKING
from interlocking.proof.prover import Prover
from interlocking.proof.result import Result
from interlocking.station.files import find_line_file, scenarios_in
from tests.support.boxes import station_text
from tests.support.lines_of_boxes import play, rig_on
from tests.support.planting import plant, refuted_with

LINE = find_line_file("mijnspoor")
TERMINUS = """\
line:out [WA] A> [1T] treadle:t (1 <B [1] |
                                (1 <C [2] |"""
SINGLE = 'panel = "mechanical"\n[blocks.Other]\nline_in = "out"\nline_out = "out"\narrivals = ["t"]\ncalls = true'


@pytest.mark.parametrize("path", scenarios_in(LINE.with_name("scenarios")), ids=lambda path: path.stem)
def test_a_shipped_scenario_passes(path):
    play(rig_on(LINE), path.read_text())


def verdicts_of(line_of_boxes, longest_run=0):
    boxes = {name: Prover(box, lambda: False).decide(longest_run, True) for name, box in line_of_boxes.boxes.items()}
    return [each.result for each in boundary_verdicts(line_of_boxes.sides, boxes)]


def test_the_line_is_proved():
    assert verdicts_of(load_line_of_boxes(LINE)) == [Result.PROVED]


@pytest.mark.parametrize(
    ("coils", "name", "sentence"),
    [
        (
            {"block.Emma.out.sent": "window.4.acts or block.Emma.out.sent and block.Emma.in.gives"},
            "handshakes",
            "block Emma ends its blocking while still unblocked",
        ),
        (
            {"window.2.may": "not window.2.blocked and not window.3.blocked and not block.Emma.in.sent"},
            "handshakes",
            "block Emma unblocks without knowing that the last blocking has ended",
        ),
        (
            {"window.4.free": "(block.Emma.in.gives or window.4.free) and not window.4.acts"},
            "one-train-a-block",
            "a signal is off towards Emma without an unblocking of its own",
        ),
    ],
    ids=["silence ends the blocking", "silence allows an unblocking", "an unblocking is taken again"],
)
def test_a_fault_in_the_handshake_is_refuted_and_the_line_not_proved(coils, name, sentence):
    line_of_boxes = load_line_of_boxes(LINE)
    faulty = plant(line_of_boxes.boxes["nuth"], coils)
    assert refuted_with(faulty, name) == sentence
    assert verdicts_of(replace(line_of_boxes, boxes={**line_of_boxes.boxes, "nuth": faulty})) == [Result.UNDECIDED]


def test_the_handshake_is_unsafe_if_the_box_ahead_keeps_no_rules():
    lawless = replace(BLOCKING, receiver=replace(BLOCKING.receiver, never={}))
    assert way_to_danger(lawless, follower_of(BLOCKING))[-1] == "one unblocking is taken for two"


def test_a_ring_is_heard_though_its_first_message_is_lost():
    rig = rig_on(LINE)
    lost = []
    rig.delays = lambda message: [10] if lost or message.sender == "nuth" else lost.append(message) or []
    play(rig, "emma: ring Nuth\nwait 1s\nnuth: expect lamp panel.block.Emma.call_in on")
    assert lost[0].joins["Nuth Emma"].contacts["bell"]
    play(rig, "nuth: expect lamp panel.block.Emma.bell off")


def test_beats_on_the_bell_can_be_counted_at_the_other_box():
    rig, beats = rig_on(LINE), []
    nuth = rig.rigs["nuth"]
    bell = nuth.scan.index["panel.block.Emma.bell"]
    nuth.watchers.append(lambda now, changed: beats.append(now) if bell in changed and nuth.scan.state[bell] else None)
    play(rig, "emma: ring Nuth\nwait 100ms\n" * 3)
    assert len(beats) == 3


@pytest.mark.parametrize("question", ["signal AB", "window 14"])
def test_why_blames_the_link_while_that_is_down(question):
    rig = play(rig_on(LINE), "nuth: work 2\nwait 1s\nemma: route AB naar-Nuth\nlink emma nuth off\nwait 2s")
    emma = rig.rigs["emma"]
    said = answer(State(emma.box, emma.scan.__getitem__), read_question(emma.box, question), ())[0]
    assert "block Nuth hears nothing of the other box" in said


def test_the_demonstration_breaks_no_seal_for_a_train_that_the_other_box_still_has():
    rig = rig_on(LINE)
    play(rig, "nuth: work 2\nemma: train at AB speed 5\nwait 1s\nemma: route AB naar-Nuth\nemma: await train 1 in AT")
    play(rig, "emma: lever AB normal\nemma: work 12\nemma: ring Nuth\nnuth: demonstration on\nwait 20s")
    play(rig, "emma: expect train 1 in AT\nnuth: expect relay seal.block.Emma.broken off")
    play(rig, "emma: remove 1\nwait 10s\nnuth: expect relay seal.block.Emma.broken on\nemma: expect window 12 free")


def crossings_in_upset_traffic(rig, minutes):
    """When each box last sent the other a train. The link and the power fail now and then, at first."""
    chance, last = random.Random(1), {}
    while rig.now < minutes * 60_000:
        if rig.now < minutes * 30_000 and chance.random() < 0.02:
            one, other = chance.sample(sorted(rig.rigs), 2)
            failing = chance.choice([f"link {one} {other}", f"{one}: power"])
            play(rig, f"{failing} off\nwait 3s\n{failing} on")
        rig.wait(1000)
        for name, each in rig.rigs.items():
            if any(train.taken_over for train in each.world.trains.present.values()):
                last[name] = rig.now
    assert [each.world.trains.accidents for each in rig.rigs.values()] == [[], []]
    return last


@pytest.mark.soak
def test_traffic_goes_on_both_ways_after_silences_and_power_cuts():
    rig = play(rig_on(LINE), "emma: traffic on\nemma: demonstration on\nnuth: traffic on\nnuth: demonstration on")
    last = crossings_in_upset_traffic(rig, 24)
    assert min(last["emma"], last["nuth"]) > 15 * 60_000
    assert any(
        each.scan[f"seal.block.{to}.broken"] for each, to in zip(rig.rigs.values(), ("Nuth", "Emma"), strict=True)
    )


@pytest.fixture
def single_line(tmp_path):
    (tmp_path / "end.toml").write_text(station_text(TERMINUS, SINGLE))
    text = 'name = "Single"\njoins = [{ a = "Other", b = "Other" }]\nboxes = { a = "end.toml", b = "end.toml" }'
    (path := tmp_path / "line.toml").write_text(text)
    return path


def test_on_a_single_line_two_unblockings_that_cross_let_no_train_go(single_line):
    assert verdicts_of(load_line_of_boxes(single_line)) == [Result.PROVED]
    rig = rig_on(single_line)
    play(rig, "link a b off\na: work Other-unblock\nb: work Other-unblock\nlink a b on\nwait 2s")
    for box in "ab":
        play(rig, f"{box}: expect window Other-block free\n{box}: route B out\n{box}: expect signal B stop")
    play(
        rig, "a: cancel B\nb: cancel B\na: train at B\na: demonstration on\nb: demonstration on\nb: await train 1 in 1T"
    )


def test_on_a_single_line_trains_shuttle_through_silences_and_power_cuts(single_line):
    rig = play(rig_on(single_line), "a: train at B\nb: train at B\na: demonstration on\nwait 1s\nb: demonstration on")
    last = crossings_in_upset_traffic(rig, 24)
    assert min(last["a"], last["b"]) > 15 * 60_000


def test_on_a_single_line_the_demonstration_hands_back_an_unblocking_for_which_it_has_no_train(single_line):
    rig = play(rig_on(single_line), "a: work Other-unblock\na: train at B\na: demonstration on\nb: demonstration on")
    play(rig, "wait 20s\nb: expect window Other-block free\nb: await train 1 in 1T")
