import random
from dataclasses import replace

import pytest

from interlocking.circuits.faults import Defect, Fault, contacts_of
from interlocking.lines.messages import BoundaryState, BoundaryTrains, decoded, encoded
from interlocking.lines.peer import Peer
from interlocking.lines.reader import load_line_of_boxes
from interlocking.proof.boundaries import follower_of, way_to_danger
from interlocking.proof.lines import boundary_verdicts
from interlocking.proof.properties.handshakes import BLOCKING, DIRECTION, REPORTING
from interlocking.proof.prover import Prover
from interlocking.proof.result import Result
from interlocking.station.files import find_line_file
from tests.support.lines_of_boxes import play, rig_on, write_line
from tests.support.soaks import soak

ON, OFF = ({"join": BoundaryState({"gives": each}, BoundaryTrains())} for each in (True, False))
HANDSHAKES = {"direction": DIRECTION, "reporting": REPORTING, "blocking": BLOCKING}


@pytest.mark.parametrize("name", HANDSHAKES)
def test_a_handshake_is_safe_and_needs_the_links_rule_for_that(name):
    handshake = HANDSHAKES[name]
    assert way_to_danger(handshake, follower_of(handshake)) is None
    assert way_to_danger(handshake, follower_of(handshake), heeds_changes=False)


@pytest.mark.parametrize(
    ("name", "part"), [("direction", "sender"), ("direction", "receiver"), ("reporting", "sender")]
)
def test_a_handshake_is_unsafe_without_the_rules_of_one_end(name, part):
    handshake = HANDSHAKES[name]
    lawless = replace(handshake, **{part: replace(getattr(handshake, part), never={})})
    assert way_to_danger(lawless, follower_of(handshake))


def test_a_circuit_that_takes_silence_for_an_answer_is_refuted_and_its_boundary_not_proved(tmp_path):
    line_of_boxes = load_line_of_boxes(write_line(tmp_path, 'direction = "ours"', 'direction = "theirs"'))
    box, relay = line_of_boxes.boxes["b"], "line.west.out.gives"
    place = list(contacts_of(box.circuit.relays[relay].coil)).index(("line.west.in.asks.readable", False))
    faulty = replace(box, circuit=Fault(relay, Defect.OPEN, place).built_into(box.circuit))
    proofs = {
        "a": Prover(line_of_boxes.boxes["a"], lambda: False).decide(),
        "b": Prover(faulty, lambda: False).decide(8, True),
    }
    assert [each.name for each in proofs["b"] if each.result is Result.VIOLATED] == ["handshakes"]
    assert [each.result for each in boundary_verdicts(line_of_boxes.sides, proofs)] == [Result.UNDECIDED]


def talk(one, other, now, said=ON):
    """Long enough for each to have answered the other. Gives the last that `one` said."""
    for time in (now, now + 200):
        other.hear(message := one.say(said, time), time)
        one.hear(other.say(OFF, time), time)
    return message


def test_old_repeated_and_late_messages_grant_nothing():
    a, b = Peer("a", "b", "a1", 1000), Peer("b", "a", "b1", 1000)
    granting = talk(a, b, 0)
    assert b.heard(200) == ON
    talk(a, b, 400, OFF)
    b.hear(granting, 600)
    assert b.heard(600) == OFF
    assert b.heard(1400) is None, "the repeated message has not put off the silence"
    b.hear(a.say(ON, 800), 1800)
    assert b.heard(1800) is None
    restarted = Peer("b", "a", "b2", 1000)
    restarted.say(OFF, 0)
    restarted.hear(granting, 0)
    assert restarted.heard(0) is None


def test_a_message_that_has_crossed_our_own_change_is_not_believed():
    a, b = Peer("a", "b", "a1", 1000), Peer("b", "a", "b1", 1000)
    talk(a, b, 0, OFF)
    b.handshake_has_changed()
    b.hear(a.say(ON, 210), 220)
    assert b.heard(220) == OFF
    talk(a, b, 420)
    assert b.heard(620) == ON


def test_two_boxes_under_one_name_are_believed_by_nobody_until_one_has_stopped():
    twins, b = [Peer("a", "b", start, 1000) for start in ("a1", "a2")], Peer("b", "a", "b1", 1000)
    for now in range(0, 6000, 200):
        running = twins if now < 3000 else twins[1:]
        for twin in running:
            b.hear(twin.say(ON, now), now)
        answer = b.say(OFF, now)
        for twin in running:
            twin.hear(answer, now)
        if now == 2800:
            assert b.has_a_twin(now) is True
            assert [each.heard(now) for each in (b, *twins)] == [None] * 3
    assert b.heard(now) == ON
    assert twins[1].heard(now) == OFF


@pytest.mark.parametrize(
    ("old", "new"), [(b"true", b"1"), (b"true", b'"true"'), (b'"format":1', b'"format":2'), (b"{", b"[" * 9999)]
)
def test_a_malformed_message_is_nothing(old, new):
    data = encoded(message := Peer("a", "b", "a1", 1000).say(ON, 0))
    assert decoded(data) == message
    assert decoded(data.replace(old, new)) is None


def restart(rig, name):
    """As after a crash: it has its latched relays, and its trains have run on."""
    rig.rigs[name].scan.cut_power()
    link, start = rig.links[name], f"{name}-{rig.now}"
    link.peers = {other: Peer(name, other, start, rig.line_of_boxes.silence) for other in link.peers}


def upset(rig, seed, minutes, meddle=lambda chance: None, watch=lambda: None):
    """Messages are late, lost, doubled and out of order, links are cut, and boxes crash."""
    chance = random.Random(seed)
    rig.delays = lambda _: [chance.choice((5, 20, 60, 300, 3000)) for _ in range(chance.choice((0, 1, 1, 1, 1, 2)))]
    for each in rig.rigs.values():
        each.watchers.append(lambda *_: watch())
    while rig.now < minutes * 60_000:
        rig.cut = {frozenset(rig.rigs)} if chance.random() < 0.05 else set()
        if chance.random() < 0.01:
            restart(rig, chance.choice(list(rig.rigs)))
        meddle(chance)
        rig.wait(chance.choice((20, 100, 1500)))
    rig.cut, rig.delays = set(), lambda _: [10]


@pytest.mark.parametrize("directions", [("ours", "theirs"), soak(("first-come", "first-come"))])
def test_a_bad_link_never_gives_the_track_to_both(tmp_path, directions):
    rig = rig_on(write_line(tmp_path, *(f'direction = "{each}"' for each in directions)))
    a, b, had = rig.rigs["a"], rig.rigs["b"], set()

    def meddle(chance):
        if directions[0] == "ours":
            a.world.set("line.east.knob_left", chance.random() < 0.5) if chance.random() < 0.2 else None
        else:
            play(rig, chance.choice(["a: route 4 east", "a: cancel 4", "b: route 3 west", "b: cancel 3", "wait 9s"]))

    def watch():
        for own, line, other, its_line in ((a, "east", b, "west"), (b, "west", a, "east")):
            if own.scan[f"line.{line}.outward"]:
                had.add(line)
                assert other.scan[f"line.{its_line}.out.gives"]
                assert not other.scan[f"line.{its_line}.outward"]

    upset(rig, 1, 20, meddle, watch)
    assert had == {"east", "west"}


def test_a_report_that_outlasts_a_silence_frees_no_second_train(tmp_path):
    rig = rig_on(write_line(tmp_path, 'runs = "out", remembers = true', 'runs = "in", remembers = true'))
    play(rig, "a: occupy EA\nwait 1s\na: vacate EA\nwait 3s")
    rig.delays = lambda message: [10] if message.sender == "b" else []
    play(
        rig,
        "b: press line.west.reset_button\nwait 5s\na: expect relay line.east.occupied off\na: route 4 east on-sight",
    )
    play(rig, "wait 5s\na: expect signal 4 stop\nb: expect relay line.west.out.arrived on")
    rig.delays = lambda _: [10]
    play(rig, "wait 2s\na: expect signal 4 on-sight")


def test_trains_cross_block_instruments_and_consents_with_both_boxes_worked(tmp_path):
    (path := tmp_path / "line.toml").write_text(
        'name = "Two"\njoins = [{ a = "Nuth", b = "D" }]\nboxes = { a = "emma-b", b = "emma-b" }'
    )
    for line in (path, find_line_file("stelknop")):
        rig, crossed = rig_on(line), set()
        play(rig, "".join(f"{name}: traffic on\n{name}: demonstration on\n" for name in rig.rigs))
        while len(crossed) < 2:
            rig.wait(1000)
            trains = ((name, train) for name, each in rig.rigs.items() for train in each.world.trains.present.values())
            crossed |= {name for name, train in trains if train.taken_over}
            assert rig.now < 3_600_000
        assert not any(each.world.trains.accidents for each in rig.rigs.values())
