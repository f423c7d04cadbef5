"""`seinhuis why` about a moment of a run: by --at, by a time in the question, or after an excerpt."""

import re
import shutil
import sqlite3
from contextlib import closing

import pytest

from firmware_host.storage.journal import past
from firmware_host.storage.journal.moments import split_question
from firmware_host.storage.paths import default_journal
from interlocking.build import load_box
from interlocking.text.durations import show_clock
from tests.support import journals
from tests.support.command import command, seinhuis, seinhuis_process
from tests.support.journals import Recorded
from tests.support.live import eventually
from tests.support.release import RELEASE
from tests.support.served import served

CANCELLED = "occupy WA; route 2 4; wait 10s; route 8 3; wait 5s; cancel 2; wait 3min"


@pytest.fixture
def mine(tmp_path, monkeypatch):
    """A user's station in the working folder, which has run once."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(journals, "shipped", load_box)
    seinhuis("new", "mine")
    Recorded("mine", default_journal("mine/station.toml")).play(CANCELLED)
    return tmp_path / "mine" / "station.toml"


def time_of(words, station):
    run = past.PastRun(default_journal(str(station)))
    return next(event.time for event in run.events if words in event.text)


def with_seven_seconds_to_go(station):
    return show_clock(time_of("is cancelled", station) + load_box(str(station)).station.times.cancel - 7000)


def test_a_timer_has_its_true_time_to_go_by_the_option_in_the_question_and_after_an_excerpt(mine):
    time = with_seven_seconds_to_go(mine)
    said = seinhuis("why", "mine", "route 2-4", "--at", time)
    assert re.search(r"\b7 s to go", said)
    assert seinhuis("why", "mine", f"why is route 2-4 held at {time}?") == said
    seinhuis("replay", "mine", "--to", time, "--out", "night.scenario")
    assert seinhuis("why", "mine", "route 2-4", "--after", "night.scenario") == said
    assert "1 passed" in seinhuis("test", "mine", "night.scenario")


@pytest.mark.parametrize("today", ["renamed", "broken"])
def test_the_station_is_as_it_was_whatever_its_file_is_today(mine, today):
    seinhuis("replay", "mine", "--to", "10s", "--out", "night.scenario")
    said = seinhuis("why", "mine", "signal 2", "--at", "10s")
    assert "yellow" in said
    mine.write_text({"renamed": 'name = "Other"\nplan = "line:a A 9> B line:b"', "broken": "name = "}[today])
    assert seinhuis("why", "mine", "signal 2", "--at", "10s") == said
    assert seinhuis("why", "mine", "signal 2", "--after", "night.scenario") == said


def test_a_journal_answers_by_its_file_and_when_its_station_is_gone(mine):
    said, journal = seinhuis("why", "mine", "signal 2", "--at", "10s", "--relays"), default_journal(str(mine))
    assert "signal.2.off is up" in said
    shutil.rmtree("mine")
    for words in (["mine"], [journal], ["kruisdorp", "--journal", journal]):
        assert seinhuis("why", *words, "signal 2", "--at", "10s", "--relays") == said


@pytest.mark.parametrize(
    ("station", "question"),
    [("emma-b", "signal PA"), pytest.param("santpoort-noord", "signal 530", marks=pytest.mark.soak)],
)
def test_an_excerpt_begins_with_the_run_also_where_latched_relays_are_up_at_rest(tmp_path, station, question):
    Recorded(station, journal := tmp_path / "j").play("traffic on; demonstration on; wait 2min")
    excerpt = tmp_path / "all.scenario"
    assert seinhuis("replay", journal, "--to", "100s", "--out", excerpt) == f"Wrote {excerpt}.\n"
    assert "\nrestart\n" in excerpt.read_text()
    assert "These steps bring" not in excerpt.read_text()
    assert "1 passed" in seinhuis("test", station, excerpt)
    then = seinhuis("why", journal, question, "--at", "100s", "--relays")
    assert seinhuis("why", station, question, "--after", excerpt, "--relays") == then


def test_an_excerpt_that_cannot_begin_in_time_says_so(mine):
    (rig := Recorded("mine", default_journal(str(mine)))).listening = False
    rig.play("train from west; route 2 4; wait 5s", close=False)
    rig.catch_up()
    rig.play("await train 1 at 4; route 4 east; await train 1 gone; wait 10s")
    assert "It follows the run from 0:0" in command("replay mine --from 10s --out late.scenario")


def test_an_excerpt_without_its_copy_is_said_to_be_about_todays_file(mine):
    said = command(f"why mine signal 2 --after {RELEASE}/journals/kruisdorp-excerpt.scenario")
    assert "so this is about today's file" in said


def test_each_run_is_asked_by_its_number(mine):
    Recorded("mine", default_journal(str(mine))).play("wait 1min")
    assert "yellow" not in (last := command("why mine signal 2 --at 10s"))
    assert "about run 2 of" in last
    assert "yellow" in (first := command("why mine signal 2 --at 10s --run 1"))
    assert command("why mine signal 2 at 10s in run 1") == first


def test_a_refusal_is_told_with_its_signal_once_it_has_happened(mine):
    assert "nothing has been refused" in command("why mine refused --at 5s")
    assert "last refusal" in command("why mine signal 8 --at 1min")


def test_a_time_as_it_is_listed_includes_its_event(mine):
    Recorded("mine", default_journal(str(mine))).play("wait 1007ms; occupy 2; wait 1s")
    time = time_of("section 2 is occupied", mine)
    assert time % 10
    assert "is on" in command(f"why mine relay section.2.occupied --at {show_clock(time)}")
    assert "section 2 is occupied" in command(f"replay mine --from {show_clock(time)} --to {show_clock(time)}")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("mine signal 2 --at 1h", "at 1:00:00.00: run 1 ended at 0:03:"),
        ("mine signal 2 --at 1s --run 7", "no such run as 7; the journal has only run 1"),
        ("mine signal 2 --at soon", '--at: "soon" is not a time'),
        ("mine signal 2 --at ''", '--at: "" is not a time'),
        ("mine signal 99 --at 1s", 'there is no signal "99"'),
        ("mine signal 2 --at 1s --after arrival", "--at asks about the journal and --after asks about a scenario"),
        ("mine signal 2 --at 0 --port 0", "--at asks about the journal and --port"),
        ("mine signal 2 at 1s --after arrival", "a time in the question asks about the journal and --after"),
        ("mine signal 2 at 1s --at 2s", "--at: the question names another"),
        ("mine signal 2 at 1s or at 2s", "more than one moment"),
        ("mine signal 2 at 67", '"67" is not a time'),
        ("mine signal 2 at 5 pm", '"5 pm" is not a time'),
        ("mine signal 2 at 1min 7s", '"1min 7s" is not a time'),
        ("mine signal 2 at 1:2:3:4", "is not a time"),
        ("mine signal 2 five or 5 min ago", '"5 min ago" names no moment'),
        ("mine signal 2 --run 1", "--run: this needs a time"),
        ("mine signal 2 --journal j", "--journal: this needs a time"),
        ("mine signal 2 --journal j --at 1s", "j: there is no journal here"),
        ("mine signal 2 --journal mine/station.toml --at 1s", "there is no journal here"),
        ("{journal} signal 2", "this is a journal"),
        ("uitgeest signal 172 --at 1s", "neither a journal nor a station that has one"),
        ("stelknop lever 1 --at 1s", "name one of its stations"),
    ],
)
def test_what_cannot_be_answered_gets_one_message(mine, words, message):
    (said,) = command(f"why {words.format(journal=default_journal(str(mine)))}", status=2).splitlines()
    assert message in said


@pytest.mark.parametrize(
    ("question", "rest", "time"),
    [
        ("why was signal 2 at stop at 0:01:07?", "why was signal 2 at stop?", 67_000),
        ("At 1:07.5, why was signal 2 red", ", why was signal 2 red", 67_500),
        ("signal 2 0:01:07", "signal 2", 67_000),
        ("lever 13 left at 1.5 min", "lever 13 left", 90_000),
        ("sein 2 om 90s", "sein 2", 90_000),
        ("signal 2 at 0", "signal 2", 0),
        ("section 2s", "section 2s", None),
        ("what about section 1h", "what about section 1h", None),
        ("why is knob 5 at 45?", "why is knob 5 at 45?", None),
        ("the train at 4 waits for signal 4", "the train at 4 waits for signal 4", None),
    ],
)
def test_a_time_is_found_in_a_question_and_a_name_is_not_taken_for_one(question, rest, time):
    asked = split_question(question)
    assert (asked.text, asked.time) == (rest, time)


def test_replay_goes_from_any_time_up_to_the_end_of_the_run(mine):
    Recorded("mine", journal := default_journal(str(mine))).play("wait 1min; blow signal.2.lamp.green; wait 1min")
    assert "has failed" not in command("replay mine --from 90s")
    assert "later than --to" in command("replay mine --from 90s --to 80s", status=2)
    with closing(sqlite3.connect(journal)) as written:
        written.execute("DROP TABLE ends")
    assert "has failed" in command("replay mine --from 30s")
    assert "nothing happens after 0:01:0" in command("replay mine --from 90s", status=2)


def test_neither_an_answer_nor_an_excerpt_goes_into_a_gap(mine):
    (rig := Recorded("mine", default_journal(str(mine)))).play("route 2 4; wait 5s", close=False)
    rig.listening = False
    rig.play("cancel 2; wait 5min", close=False)
    rig.catch_up()
    rig.play("route 2 6; wait 5s")
    assert "has a gap from" in command("why mine signal 2 --at 1min", status=2)
    for name, end in (("into", "--to 1min"), ("across", "")):
        assert "where the journal has a gap" in command(f"replay mine {end} --out {name}.scenario")
    assert "holds no moment" in command("replay mine --from 1min --to 2min --out within.scenario", status=2)


def test_a_run_that_was_cut_off_is_known_only_up_to_its_last_record(mine, monkeypatch):
    monkeypatch.setattr(past, "SECONDS_FOR_BOX_TO_WRITE", 0)
    with closing(sqlite3.connect(journal := default_journal(str(mine)))) as written, written:
        written.execute("DELETE FROM ends")
    assert "run 1 is recorded up to" in command("why mine signal 2 --at 1h", status=2)
    assert list(journal.parent.glob("*-wanted")) == []


@pytest.mark.soak
def test_a_running_box_answers_about_a_time_since_which_nothing_has_happened(mine):
    mine.with_name("s").write_text("occupy WA\nroute 2 4\nwait 2s\ncancel 2\nwait 30s")
    with served("mine", "--play", "mine/s", "--speed", 10) as box:
        eventually(lambda: any("the scenario has ended" in line for line in box.said))
        ended = next(line.split()[0] for line in box.said if "the scenario has ended" in line)
        assert "s to go" in command(f"why mine route 2-4 --at {ended}")
        run = past.PastRun(default_journal(str(mine)))
        before = run.run.last
        run.catch_up()
        assert run.run.last > before
        assert not run.run.is_over


@pytest.mark.soak
def test_each_box_of_a_line_answers_by_its_station(mine):
    seinhuis_process("run", "stelknop", "--port", 0, "--for", "3s", "--no-traffic")
    for station in ("stelknop-1", "stelknop-2"):
        assert "is on" in command(f"why {station} relay power.awake --at 1s")
