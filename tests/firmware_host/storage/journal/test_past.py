"""A recorded run at any moment."""

import random
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from firmware_host.processes.messages import LoopStatus
from firmware_host.storage.journal import recorder as recording
from firmware_host.storage.journal.past import PastRun, recorded_runs
from firmware_host.storage.journal.requests import write_requested
from interlocking.explain.questions import answer, read_question
from interlocking.text.mistakes import BadInput
from tests.support.command import outcome_of
from tests.support.journals import Recorded
from tests.support.release import RELEASE, stems

BUSY = """
train from west through; wait 20s; route 2 4; route 8 3; await train 1 at 4; route 4 east; await train 1 gone
route 8 5; wait 5s; occupy EA; cancel 8; wait 30s; power off; wait 5s; throw 1 reverse; power on; wait 3min; route 2 6
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "journal.sqlite"


@pytest.fixture
def short_stretches(monkeypatch):
    monkeypatch.setattr(recording, "ROWS_A_STRETCH", 5)
    monkeypatch.setattr(recording, "SECONDS_BETWEEN_WRITES", 0)


class Watched(Recorded):
    """Also keeps what the circuit really was at each time, and all that was told."""

    def __init__(self, *arguments):
        self.truth, self.told = {}, []
        super().__init__(*arguments)

    def cycle(self):
        changed = super().cycle()
        self.truth[self.now] = self.scan.state.copy(), self.scan.timers(self.now), self.scan.powered
        self.told += self.mirror.events
        self.mirror.events.clear()
        return changed


def why(past, question, time):
    moment = past.at(time)
    return "\n".join(answer(moment.state, read_question(past.box, question), moment.refusals))


def test_every_moment_is_as_it_was_in_whatever_order_and_thread_it_is_asked(path, short_stretches):
    (rig := Watched("kruisdorp", path)).play(BUSY)
    past, times = PastRun(path, None), list(rig.truth)
    random.Random(1).shuffle(times)
    with ThreadPoolExecutor(3) as threads:
        for time, moment in zip(times, threads.map(past.at, times), strict=True):
            assert (moment.relays, moment.state.time_left, moment.state.powered) == rig.truth[time]
            assert (moment.time, moment.missing) == (time, "")
    assert (past.caveat, past.gaps) == ("", [])


def test_the_events_are_all_that_was_told(path):
    (rig := Watched("kruisdorp", path)).play(BUSY)
    events = PastRun(path, None).events
    assert sorted(map(str, events)) == sorted(map(str, rig.told))
    assert [each.time for each in events] == sorted(each.time for each in events)


def test_a_timer_runs_on_between_scans_and_up_to_the_end_of_a_quiet_run(path):
    Recorded("kruisdorp", path).play("occupy WA; route 2 4; wait 5s; cancel 2; wait 1min")
    past = PastRun(path, None)
    cancelled = next(each.time for each in past.events if "is cancelled" in each.text)
    seconds = past.box.station.times.cancel // 1000
    assert f"({seconds - 45} s to go)" in why(past, "route 2-4", cancelled + 45_000)
    assert past.at(past.run.last + 1).missing.startswith("run 1 ended at 0:01:0")


@pytest.mark.parametrize(("station", "steps"), [("emma-b", "lever 13 left"), ("kruisdorp", "route 2 4; route 8 3")])
def test_a_refusal_is_known_from_its_time_on_and_in_full(path, station, steps):
    (rig := Recorded(station, path)).play(f"wait 10s; {steps}; wait 10s")
    (refusal,) = rig.mirror.observer.refusals
    past = PastRun(path, None)
    assert past.at(refusal.time - 1).refusals == []
    assert past.at(refusal.time).refusals == [refusal]


def test_a_run_that_goes_on_is_seen_to_grow(path, short_stretches):
    (rig := Recorded("kruisdorp", path)).play("route 2 4; wait 5s", close=False)
    past = PastRun(path, None)
    earlier, events = past.at(past.run.last), past.events
    assert not past.refresh()
    rig.play("route 4 east; wait 5s", close=False)
    assert past.at(rig.now).missing.startswith("run 1 is recorded up to")
    assert past.refresh()
    assert past.events == PastRun(path, 1).events != events
    assert past.at(past.run.last).relays == rig.scan.state != earlier.relays


def test_what_is_worked_while_time_stands_still_is_seen_too(path, monkeypatch):
    monkeypatch.setattr(recording, "SECONDS_BETWEEN_WRITES", 0)
    (rig := Recorded("kruisdorp", path)).play("wait 1s; occupy 1", close=False)
    past = PastRun(path, None)
    assert not past.at(rig.now).state.is_up("section.2.occupied")
    rig.play("occupy 2", close=False)
    assert past.refresh()
    assert past.at(rig.now).state.is_up("section.2.occupied")


def test_a_gap_is_named_and_not_filled_in(path):
    (rig := Recorded("kruisdorp", path)).play("route 2 4; wait 5s", close=False)
    rig.listening = False
    rig.play("cancel 2; wait 5min", close=False)
    rig.catch_up()
    rig.play("wait 1s")
    past = PastRun(path, None)
    ((since, until),) = past.gaps
    moment = past.at(60_000)
    assert "has a gap from" in moment.missing
    assert moment.time == since
    assert moment.state.is_up("route.2-4.set")
    assert not past.at(until).state.is_up("route.2-4.set")


def test_a_beginning_that_makes_way_under_the_reader_is_named(path, short_stretches):
    (rig := Recorded("kruisdorp", path, most_bytes=70_000)).play("route 2 4; wait 5s", close=False)
    past = PastRun(path, None)
    assert past.gaps == []
    rig.play("traffic on; demonstration on; wait 20min")
    moment = past.at(1000)
    assert "is no longer in the journal" in moment.missing
    assert past.gaps == [(0, moment.time)]
    assert past.events[0].time >= moment.time


def test_there_are_no_runs_until_the_box_has_written(path):
    assert recorded_runs(path) == []
    path.touch()
    assert recorded_runs(path) == []
    with pytest.raises(BadInput, match="has no run yet"):
        PastRun(path, None)
    rig = Recorded("kruisdorp", path)
    rig.tell(LoopStatus(rig.now))
    assert [(run.station, run.is_over) for run in recorded_runs(path)] == [("Kruisdorp", False)]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("UPDATE runs SET id = 2; UPDATE stretches SET run = 2", "no such run as 1; the journal has only run 2"),
        ("UPDATE stretches SET up = x'00'", "damaged"),
        ("UPDATE scans SET time = 'x' WHERE number = 1", "damaged"),
        ("UPDATE runs SET source = 'withdrawn = 1\n' || source", "refuses the station as it was .*withdrawn"),
    ],
)
def test_a_run_that_is_gone_or_damaged_gets_one_message(path, damage, message):
    Recorded("kruisdorp", path).play("route 2 4")
    with closing(sqlite3.connect(path)) as journal:
        journal.executescript(damage)
    with pytest.raises(BadInput, match=message) as raised:
        PastRun(path, 1).at(1000)
    assert len(raised.value.mistakes) == 1


@pytest.mark.parametrize("name", stems("journals/*.sqlite"))
def test_a_run_of_the_first_release_has_its_events_and_its_signals(name, tmp_path):
    path = shutil.copytree(RELEASE / "journals", tmp_path / "journals") / f"{name}.sqlite"
    past, listed = PastRun(path, None), outcome_of(f"replay {path}")[1]
    assert list(map(str, past.events)) == [line for line in listed.splitlines() if line.startswith("0:")]
    assert bool(past.caveat) == ("Another release" in listed)
    shown = [each for each in past.events if each.text.startswith("signal") and " shows " in each.text]
    assert shown
    for event in shown:
        _, signal, _, aspect = event.text.split(" ", 3)
        assert past.at(event.time).state[past.box.signals[signal].aspect(aspect)]


def test_the_lamps_that_had_failed_are_those_of_the_simulation(path):
    rig, failed = Recorded("kruisdorp", path), {}
    red, green = "signal.4.lamp.red", "signal.4.lamp.green"
    steps = f"blow {red}; darken 4; repair lamp {red}; blow {green}; blow panel.signal.2.red; repair signal 4"
    for step in f"{steps}; repair lamp panel.signal.2.red".split(";"):
        rig.play(f"wait 1s; {step}", close=False)
        failed[rig.now] = rig.world.lamps.failed
    rig.play("wait 1s")
    past = PastRun(path, None)
    assert {time: past.at(time).state.failed_lamps for time in failed} == failed


def test_a_request_has_an_idle_box_write_how_far_it_has_come(path):
    rig = Recorded("kruisdorp", path)
    rig.tell(LoopStatus(rig.now))
    past = PastRun(path, None)
    rig.tell(LoopStatus(rig.now + 1000))
    assert not past.refresh()
    with write_requested(path):
        rig.tell(LoopStatus(rig.now + 2000))
    assert past.refresh()
    assert (past.run.last, past.run.is_over) == (rig.now + 2000, False)


def test_a_refusal_of_the_first_release_is_told_with_its_signal(tmp_path):
    past = PastRun(shutil.copytree(RELEASE / "journals", tmp_path / "journals") / "clubdorp.sqlite", 2)
    assert "route 8-3 is refused" in why(past, "signal 8", 10_000)
    assert "route 8-3 is refused" not in why(past, "signal 2", 10_000)
