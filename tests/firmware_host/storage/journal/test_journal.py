import sqlite3
from contextlib import closing

import pytest

from firmware_host.storage.journal import recorder as recording
from interlocking.explain.questions import Question, answer
from tests.support.command import seinhuis, seinhuis_process
from tests.support.journals import Recorded
from tests.support.live import eventually
from tests.support.served import served


@pytest.fixture
def path(tmp_path):
    return tmp_path / "journal.sqlite"


@pytest.mark.soak
def test_a_real_run_is_kept_with_its_refusals_and_faults_and_replays_exactly(tmp_path):
    seinhuis("new", station := tmp_path / "mine")
    (scenario := tmp_path / "s").write_text("route 8 5\nroute 2 6\nwait 3s\ntrail 7\npower off\npower on\nroute 2 4")
    with served(station, "--play", scenario) as box:
        eventually(lambda: any("the scenario has ended" in line for line in box.said))
    (station / "station.toml").write_text("The journal has its own copy.")
    said = seinhuis("replay", station)
    for words in (
        "Signal 2 gets no route, as track 2 is held",
        "point 7 is trailed",
        "signal 8 shows yellow",
        "are as they were",
    ):
        assert words in said
    seinhuis("replay", station, "--out", excerpt := tmp_path / "all.scenario")
    assert "expect lamp signal.8.lamp.yellow on" in excerpt.read_text()
    assert "1 passed" in seinhuis("test", "kruisdorp", excerpt)


def test_timers_replay_to_the_millisecond(path):
    Recorded("uitgeest", path).play("route 174 204; route 172 202; cancel 174; wait 5s; cancel 172; wait 10min")
    said = seinhuis("replay", path)
    assert "route 172-202 is free" in said
    assert "are as they were" in said


def test_a_replay_that_differs_fails_and_says_where(path):
    Recorded("kruisdorp", path).play("route 2 4")
    with closing(sqlite3.connect(path)) as journal, journal:
        journal.execute("UPDATE scans SET inputs = '' WHERE inputs = '+end.4.button'")
    assert "the replay differs from the run, in panel.point.1.locked" in seinhuis("replay", path, status=1)


@pytest.mark.soak
def test_the_journal_stops_growing_and_what_is_left_still_replays(path, tmp_path, monkeypatch):
    monkeypatch.setattr(recording, "SECONDS_BETWEEN_WRITES", 0.05)
    monkeypatch.setattr(recording, "ROWS_A_STRETCH", 200)
    Recorded("kruisdorp", path, most_bytes=200_000).play("traffic on; demonstration on; wait 6h")
    assert path.stat().st_size < 500_000
    said = seinhuis("replay", path)
    assert "0:00:" not in said
    with closing(sqlite3.connect(path)) as journal:
        assert journal.execute("SELECT * FROM changes WHERE stretch NOT IN (SELECT id FROM stretches)").fetchall() == []
    assert "are as they were" in said
    seinhuis("replay", path, "--from", "5:50:00", "--to", "5:55:00", "--out", excerpt := tmp_path / "late.scenario")
    assert "These steps bring the box into the state that it had at 5:4" in excerpt.read_text()
    assert "1 passed" in seinhuis("test", "kruisdorp", excerpt)


def test_a_gap_is_bridged_and_named(path):
    rig = Recorded("kruisdorp", path)
    rig.listening = False
    rig.play("route 2 4; cancel 2", close=False)
    rig.catch_up()
    rig.play("wait 3min")
    said = seinhuis("replay", path)
    assert "route 2-4 is free" in said
    assert "around 1 gaps" in said


def test_an_idle_box_writes_nothing_and_each_run_is_listed(path, monkeypatch):
    monkeypatch.setattr(recording, "SECONDS_BETWEEN_WRITES", 0)
    Recorded("uitgeest", path).play("route 174 204")
    rig = Recorded("kruisdorp", path)
    rig.play("wait 1min", close=False)
    log = path.with_name(f"{path.name}-wal")
    before = log.read_bytes()
    rig.play("wait 1h", close=False)
    assert log.read_bytes() == before
    assert [line.split()[2] for line in seinhuis("replay", path, "--list").splitlines()] == ["Uitgeest", "Kruisdorp"]
    assert "174-204 is set" in seinhuis("replay", path, "--run", "1")


def test_a_file_that_is_no_journal_is_left_alone(path):
    with closing(sqlite3.connect(path)) as other:
        other.execute("CREATE TABLE mine (x)")
    before = path.read_bytes()
    assert "not a journal of Seinhuis" in seinhuis_process(
        "run", "kruisdorp", "--port", "0", "--journal", path, status=2
    )
    rig = Recorded("kruisdorp", path)
    rig.play("route 2 4; expect signal 2 proceed")
    assert ["the journal is not being kept" in each.text for each in rig.trouble] == [True]
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("PRAGMA user_version = 99", "update Seinhuis"),
        ("UPDATE stretches SET up = x'00'", "damaged"),
        ("DROP TABLE scans", "damaged"),
    ],
)
def test_a_journal_that_cannot_be_read_gets_one_message(path, damage, message):
    Recorded("kruisdorp", path).play("route 2 4")
    with closing(sqlite3.connect(path)) as journal, journal:
        journal.execute(damage)
    assert message in seinhuis("replay", path, status=2)


def test_the_mirror_and_the_replay_know_that_the_power_is_off(path):
    (rig := Recorded("beverwijk", path)).play("power off; throw 23 reverse")
    assert answer(rig.mirror.state, Question("signal", "531"), ()) == ["signal 531 is dead: the box has no power"]
    assert "Point 23" in (refusal := rig.mirror.observer.refusals[-1].text)
    assert "the box has no power" in refusal
    assert refusal in seinhuis("replay", path)
