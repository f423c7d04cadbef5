"""A run is replayed by a release that builds another circuit for its station."""

import re
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from firmware_host.storage.journal import recorder as recording
from firmware_host.storage.journal import replay
from firmware_host.storage.journal.past import OTHER_CIRCUIT
from interlocking.build import build_box
from interlocking.circuits.builder import CircuitBuilder
from interlocking.circuits.expression import NEVER, Contact
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_scenario
from interlocking.text.source import Source
from tests.support.boxes import ready, shipped
from tests.support.command import command
from tests.support.journals import Recorded

TWO_TRAINS = """
train from west through; wait 20s; route 2 4; route 8 3; await train 1 at 4; wait 10s; route 4 east; await train 1 gone
wait 10s; train from west; wait 20s; route 2 6; await train 2 at 6; wait 10s; trail 7; wait 1s
"""


@pytest.fixture(params=["of today", "of the first release"])
def record(request, tmp_path):
    def recorded(steps, **options):
        rig = Recorded("kruisdorp", path := tmp_path / "journal.sqlite", **options)
        steps(rig) if callable(steps) else rig.play(steps)
        if request.param == "of the first release":
            with closing(sqlite3.connect(path)) as journal:
                journal.executescript("DROP TABLE changes; DROP TABLE releases")
        return path

    return recorded


@pytest.fixture
def upgrade(monkeypatch):
    """From then on the circuit has more parts, and these corrections."""

    def built(source, corrections):
        box = build_box(source)
        circuit = CircuitBuilder(box.circuit)
        for change in (add_parts, *corrections):
            change(circuit)
        return replace(box, circuit=circuit.finish())

    def upgraded(*corrections):
        monkeypatch.setattr(replay, "build_box", lambda source: built(source, corrections))
        return built(shipped("kruisdorp").source, corrections)

    return upgraded


def add_parts(circuit):
    """They come first, so every index moves. No signal clears unless the new inputs are at rest."""
    new, start, button, armed = CircuitBuilder(), Contact("new.start"), Contact("new.button"), Contact("new.armed")
    new.input(start, InputRole.START)
    new.input(button, InputRole.BUTTON)
    new.relay(armed, start & new.open_for_sure(button), delay=777)
    new.remember(Contact("new.seal"), button | Contact("new.seal"))
    new.lamp(Contact("new.lamp"), OutputRole.LAMP, armed)
    circuit.inputs, circuit.relays = new.inputs | circuit.inputs, new.relays | circuit.relays
    circuit.outputs |= new.outputs
    for name in [name for name in circuit.relays if re.fullmatch(r"signal\.\d+\.proceed", name)]:
        alter(circuit, name, coil=circuit.relays[name].coil & armed)


def alter(circuit, name, **fields):
    circuit.relays[name] = replace(circuit.relays[name], **fields)


def vacant_later(by):
    return lambda circuit: alter(circuit, "section.1T.vacant", delay=circuit.relays["section.1T.vacant"].delay + by)


def never(name):
    return lambda circuit: alter(circuit, name, coil=NEVER)


def events_in(said):
    return [line for line in said.splitlines() if re.match(r"\d+:\d\d:\S+  [^(]", line)]


def test_more_inputs_relays_and_lamps_change_nothing_in_a_replay(record, upgrade):
    before = command(f"replay {(path := record(TWO_TRAINS))}")
    assert "Another release" not in before
    upgrade()
    said = command(f"replay {path}")
    assert "Another release of Seinhuis" in said
    assert re.search(r"Not compared, .*: new\.lamp\.", said)
    assert events_in(said) == events_in(before)
    assert said.splitlines()[-1] == before.splitlines()[-1]


def test_a_moment_is_answered_by_todays_circuit_with_a_caveat(record, upgrade, monkeypatch):
    monkeypatch.setattr(recording, "ROWS_A_STRETCH", 10)
    path = record(TWO_TRAINS)
    questions = [f"why {path} signal 2 --at {seconds}s" for seconds in (10, 30, 50, 125)]
    before = [command(each) for each in questions]
    upgrade()
    assert [command(each).replace(f"{OTHER_CIRCUIT}\n", "") for each in questions] == before
    assert OTHER_CIRCUIT in command(questions[0])


def test_a_small_shift_in_time_is_told_and_is_no_difference(record, upgrade):
    path = record(TWO_TRAINS)
    upgrade(vacant_later(200))
    assert "are as they were, some up to 200ms earlier or later" in command(f"replay {path}")


def test_a_rule_that_frees_later_is_told_as_the_releases_difference_each_time(record, upgrade):
    before = command(f"replay {(path := record(TWO_TRAINS))}")
    upgrade(vacant_later(2000))
    said = command(f"replay {path} --from 10s", status=1)
    assert "The release differs: today's rules give other outputs than the run had" in said
    assert said.count("(the release differs from here") == said.count("(the outputs agree again)") == 2
    assert "damaged" not in said
    texts, earlier = ([line.split("  ")[1] for line in events_in(each)] for each in (said, before))
    assert sorted(texts) == sorted(earlier[-len(texts) :])
    assert "route 2-6 is free" in texts


def test_signals_points_and_faults_are_listed_as_they_were_when_today_would_refuse_a_route(record, upgrade):
    before = command(f"replay {(path := record(TWO_TRAINS))}")
    upgrade(never("route.2-6.set"), never("point.1.ordered_reverse"))
    said = command(f"replay {path}", status=1)
    assert "signal 2 shows yellow" in said.split("(the release differs from here")[1]
    facts = [
        [line for line in events_in(each) if re.search(r"  (signal|point|train) |no route|is occupied", line)]
        for each in (said, before)
    ]
    assert facts[0] == facts[1]
    assert "are as they were" in command(f"replay {path} --to 1min")


def test_a_run_of_today_keeps_its_words_whatever_the_rules_become(tmp_path, upgrade):
    Recorded("kruisdorp", path := tmp_path / "journal.sqlite").play(TWO_TRAINS)
    before = command(f"replay {path}")
    upgrade(never("route.2-4.set"), never("route.2-6.set"))
    said = command(f"replay {path}", status=1)
    assert "route 2-6 is set" in said
    assert events_in(said) == events_in(before)
    assert f"({command('--version').split()[1]}) kept this run" in said


def test_a_short_flicker_that_only_one_side_has_is_a_difference(record, upgrade):
    path = record("wait 5s; occupy 2; wait 50ms; vacate 2; wait 5s")
    upgrade(never("section.2.occupied"), lambda circuit: alter(circuit, "section.2.vacant", coil=~NEVER))
    assert "The release differs" in command(f"replay {path} --from 4s", status=1)


def test_a_contact_that_was_off_all_along_is_not_taken_for_a_new_one(record, upgrade, monkeypatch):
    get_ready = Recorded.get_ready
    monkeypatch.setattr(Recorded, "get_ready", lambda rig: (rig.world.set_occupied("1", True), get_ready(rig)))
    path = record("route 2 4; wait 5s; expect signal 2 stop")
    upgrade()
    assert "are as they were" in command(f"replay {path}")


def test_a_state_in_the_middle_of_a_run_is_taken_up_with_the_new_relays_settled(record, upgrade):
    def with_a_gap(rig):
        rig.listening = False
        rig.play("route 2 4; wait 5s; expect signal 2 proceed", close=False)
        rig.catch_up()
        rig.play("occupy EA; wait 5s; cancel 2; wait 3min")

    path = record(with_a_gap)
    upgrade()
    assert re.search(r"around 1 gaps in the journal; all \d+ changes of outputs are as", command(f"replay {path}"))


def test_a_replay_that_has_strayed_for_good_catches_up_at_the_next_stored_state(record, upgrade, monkeypatch):
    monkeypatch.setattr(recording, "ROWS_A_STRETCH", 20)
    path = record(f"route 8 5; wait 5s; cancel 8; wait 3min; {'occupy WA; wait 2s; vacate WA; wait 2s;' * 9} route 2 6")

    def stays_held(circuit):
        lock = circuit.relays["panel.point.7.locked"]
        alter(circuit, lock.name, coil=lock.coil | Contact(lock.name))

    upgrade(stays_held)
    assert "(the outputs agree again)" in command(f"replay {path} --to 3:40", status=1)


@pytest.mark.parametrize("corrections", [(), (vacant_later(2000),)], ids=["agreeing", "differing"])
def test_an_excerpt_passes_on_todays_circuit_and_says_if_that_differs(record, upgrade, tmp_path, corrections):
    path, out = record(TWO_TRAINS), tmp_path / "all.scenario"
    box = upgrade(*corrections)
    assert ("The release differs" in command(f"replay {path} --out {out}")) == bool(corrections)
    assert "expect lamp signal.4.lamp.green on" in out.read_text()
    assert run_scenario(read_scenario(box, Source("excerpt", out.read_text())), ready(box)) is None


def test_a_station_that_is_now_refused_still_has_its_events_listed(record):
    with closing(sqlite3.connect(path := record(TWO_TRAINS))) as journal, journal:
        journal.execute("UPDATE runs SET source = 'withdrawn = 1\n' || source")
    said = command(f"replay {path}", status=1)
    assert "Signal 8 gets no route" in said
    assert "The release differs: today's refuses the station as it was" in said
    assert "withdrawn" in said


def test_a_hurried_run_gets_no_scans_between_its_own(record, upgrade):
    """Scans are 300 ms apart at 30 times the speed. One more would let a relay win a race that it lost in the run."""

    def hurried(rig):
        for inputs in ({"section.EA.clear": False}, {}, {"section.WA.clear": False}, {"section.2.clear": False}, {}):
            for name, closed in inputs.items():
                rig.world.set(name, closed)
            rig.now += 300
            rig.cycle()
        rig.play("wait 5s")

    def adds_a_race(circuit):
        late, won = Contact("new.late"), Contact("new.won")
        circuit.relay(won, late & Contact("section.2.clear") | won)
        circuit.relay(late, Contact("section.WA.occupied"))
        alter(circuit, "signal.2.lamp.red", coil=circuit.relays["signal.2.lamp.red"].coil & ~won)

    path = record(hurried)
    upgrade(adds_a_race)
    assert "are as they were" in command(f"replay {path}")
