import errno
import json
import os
import time
from pathlib import Path

import pytest

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.reader import load_io_map
from firmware_host.loop.latches import Latches
from firmware_host.storage.paths import default_state
from firmware_host.storage.state.store import StateStore
from interlocking.build import build_box, load_box
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.boxes import outcome, play, shipped
from tests.support.command import seinhuis
from tests.support.faults.kills import STATIONS, kill_once
from tests.support.live import eventually
from tests.support.maps import wire_of, write_map
from tests.support.served import served
from tests.support.soaks import soaks_except


@pytest.fixture
def path(tmp_path):
    return tmp_path / "state.json"


class PromptStore(StateStore):
    """Simulated time stands still while it writes."""

    def save(self, up):
        super().save(up)
        eventually(lambda: self.saved is up)


def run_once(box, path, steps, clean=True):
    (store := PromptStore(box, path)).begin()
    rig = EmulatedRig(box, load_io_map(box, write_map(path.parent, "")), store)
    rig.get_ready()
    play(rig, steps)
    store.close(rig.scan if clean else None)
    return rig


def latched_up(rig):
    return {name for name, relay in rig.box.circuit.relays.items() if relay.latched and rig.scan[name]}


@pytest.mark.parametrize(
    ("steps", "clean", "recovers"),
    [("wait 1s", True, False), ("wait 1s", False, True), ("route 2 4; occupy 1T", True, True)],
)
def test_a_start_is_quick_only_after_an_orderly_end_at_rest(path, steps, clean, recovers):
    assert not StateStore(shipped("kruisdorp"), path).needs_recovery
    run_once(shipped("kruisdorp"), path, steps, clean)
    assert StateStore(shipped("kruisdorp"), path).needs_recovery is recovers


def test_a_block_still_remembers_its_train_after_a_restart(path):
    before = run_once(shipped("ijmuiden"), path, "traffic on; demonstration on; wait 4min", clean=False)
    assert any(name.endswith(".occupied") for name in latched_up(before))
    assert StateStore(shipped("ijmuiden"), path).found - {"power.recovered"} == latched_up(before)
    assert {name for name in latched_up(before) if name.endswith(".occupied")} <= latched_up(
        run_once(shipped("ijmuiden"), path, "wait 1s")
    )


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[: len(text) // 2],
        lambda text: "",
        lambda text: "\0" * len(text),
        lambda text: text.replace("false", "true", 1),
        lambda text: text[:5],
        lambda text: "\0" * 200 + text[200:],
    ],
)
def test_a_damaged_file_gives_a_restrictive_start_and_is_kept(path, damage):
    run_once(box := shipped("ijmuiden"), path, "wait 1s")
    path.write_text(damaged := damage(path.read_text()))
    store = StateStore(box, path)
    assert store.needs_recovery
    assert "is kept as state.json.old1" in store.message
    assert any(name.endswith(".occupied") for name in latched_up(run_once(box, path, "wait 1s")))
    assert path.with_name("state.json.old1").read_text() == damaged


@pytest.mark.parametrize(
    ("change", "message"), [("\n# A remark\n", None), ("\n[relays]\nx = 'section.1.vacant'\n", "has changed")]
)
def test_only_a_change_to_the_circuit_counts_as_another_station(path, change, message):
    run_once(box := shipped("kruisdorp"), path, "wait 1s")
    store = StateStore(build_box(Source("changed.toml", box.source.text + change)), path)
    assert message in store.message if message else not (store.message or store.needs_recovery)


def start_and_stop(station_file):
    (store := StateStore(load_box(str(station_file)))).begin()
    store.close(None)
    return store


@pytest.fixture
def station_file(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "home"))
    (path := tmp_path / "onze club é.toml").write_text(shipped("ijmuiden").source.text)
    return path


def test_a_moved_station_starts_restrictively_and_so_it_does_when_it_is_moved_back(station_file):
    assert start_and_stop(station_file).found == frozenset()
    there = station_file.with_name("there.toml")
    for old, new in ((station_file, there), (there, station_file)):
        store = start_and_stop(old.rename(new))
        assert store.needs_recovery is True
        assert store.note is None
        assert f"moved here from {old}" in store.message
        assert any(name.endswith(".occupied") for name in store.found)
    default_state(str(station_file)).unlink()
    assert not start_and_stop(station_file).needs_recovery


def test_neither_a_copy_nor_another_station_counts_as_moved(station_file):
    start_and_stop(station_file)
    (copy := station_file.with_name("copy.toml")).write_text(station_file.read_text())
    (other := station_file.with_name("other.toml")).write_text(shipped("kruisdorp").source.text)
    of_copy = start_and_stop(copy)
    station_file.unlink()
    for store in (of_copy, start_and_stop(other), StateStore(load_box(str(copy)), copy.with_name("named"))):
        assert store.needs_recovery is False
        assert store.message is None
        assert "no state file was found" in store.note


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,device,pin\n", "is not a state file"),
        ('{"format": 1, "passed": {}}', "is not a state file"),
        ('{"format": 2, "station": "', "has format 2, and 1 is the latest known"),
        ('{"all": "different", "format": 12}', "has format 12"),
    ],
)
def test_a_file_that_is_not_ours_to_replace_is_refused(path, content, message):
    path.write_text(content)
    with pytest.raises(BadInput, match=message):
        StateStore(shipped("kruisdorp"), path)
    assert [each.read_text() for each in path.parent.iterdir()] == [content]


@pytest.mark.parametrize("name", [".", "/dev/null", "x" * 300], ids=lambda name: name[:9])
def test_what_cannot_be_a_state_file_is_refused(name):
    with pytest.raises(BadInput, match="cannot be a state file"):
        StateStore(shipped("kruisdorp"), Path(name))


def test_in_our_own_folder_any_content_is_damage_unless_it_is_newer(station_file):
    start_and_stop(station_file)
    (own := default_state(str(station_file))).write_text("noise")
    assert "it is damaged" in start_and_stop(station_file).message
    own.write_text(own.read_text().replace('"format": 1', '"format": 2'))
    with pytest.raises(BadInput, match="update Seinhuis"):
        start_and_stop(station_file)


def test_a_state_file_of_format_1_opens(path):
    path.write_bytes(Path(__file__).with_name("format-1.json").read_bytes())
    store = StateStore(build_box(Source("", 'name = "Halt"\nplan = "line:a [A] 2> [B] |"')), path)
    assert store.message is None
    assert store.needs_recovery is False


def test_with_a_full_disk_nothing_clears_until_there_is_room(path, monkeypatch):
    def full(file):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    run_once(box := shipped("kruisdorp"), path, "wait 1s")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        (store := StateStore(box, path)).begin()
        rig = EmulatedRig(box, load_io_map(box, "kruisdorp"), store)
        play(rig, "wait 2s; route 2 4; wait 1s; expect signal 2 stop")
        assert store.needs_recovery
        assert "cannot be saved (No space left on device)" in rig.controller.notes[0]
        assert json.loads(path.read_text())["left_at_rest"]
    eventually(lambda: store.saved)
    play(rig, "route 2 4")
    eventually(lambda: play(rig, "wait 10ms").scan["signal.2.proceed"])
    store.close(None)


class SlowStore:
    found, saved, fault = frozenset(), None, None

    def save(self, up):
        self.asked = up


def test_a_signal_waits_for_its_route_to_be_on_disk_and_the_one_before_it_does_not_blink():
    box, store = shipped("kruisdorp"), SlowStore()
    rig = EmulatedRig(box, load_io_map(box, "kruisdorp"), store)

    def lit():
        wires = {colour: wire_of(rig, f"signal.2.lamp.{colour}") for colour in ("red", "yellow", "green")}
        return [colour for colour, wire in wires.items() if rig.platform.is_on(wire)]

    play(rig, "wait 2s; route 2 4; wait 1s")
    assert "route 2-4 is not yet in the state file" in str(outcome(rig, "expect signal 2 proceed"))
    store.saved = store.asked
    play(rig, "wait 100ms; route 4 east; wait 1s; expect signal 4 stop")
    assert lit() == ["yellow"]
    store.saved = store.asked
    play(rig, "wait 100ms; expect signal 4 proceed")
    assert lit() == ["green"]
    play(rig, "occupy 7T")
    assert store.saved is not store.asked
    assert lit() == ["yellow"]


def test_a_signal_clears_only_once_its_lock_is_on_disk_and_goes_to_stop_at_once():
    box, store = shipped("stelknop-1"), SlowStore()
    rig = EmulatedRig(box, load_io_map(box, "stelknop-1"), store)
    route = next(route for route in box.table.routes if route.id == "A-spoor-1")
    lamps = [wire for wire in rig.controller.io_map.wires if wire.name.startswith(f"signal.{route.begin}.")]
    play(rig, f"wait 2s; route {route.begin} {route.end}; wait 5s; expect signal {route.begin} proceed")
    assert not any(map(rig.platform.is_on, lamps))
    store.saved = store.asked
    assert any(map(play(rig, "wait 100ms").platform.is_on, lamps))
    play(rig, f"occupy {route.sections[0]}")
    assert store.saved is not store.asked
    assert [wire for wire in lamps if rig.platform.is_on(wire)] == [wire_of(rig, f"signal.{route.begin}.lamp.red")]


@pytest.mark.parametrize("seed", soaks_except(range(len(STATIONS)), range(12)))
def test_a_kill_loses_nothing_that_a_pin_has_shown(seed):
    assert kill_once(STATIONS[seed % len(STATIONS)], seed) is None


def test_the_kills_find_pins_that_do_not_wait_for_the_disk(monkeypatch):
    monkeypatch.setattr(Latches, "is_up", lambda self, number: self.state[number])
    monkeypatch.setattr(os, "fsync", lambda file: time.sleep(0.05))
    assert any(kill_once("emma-b", seed) for seed in range(20))


@pytest.mark.soak
def test_after_kill_9_the_box_waits_unless_it_is_told_to_start_quickly(path):
    options = ["--io", write_map(path.parent, "signal.2.lamp.red,left,0"), "--emulate", "--state", path]
    with served("kruisdorp", *options) as box:
        assert "another Seinhuis is using this state file" in seinhuis(
            "run", "kruisdorp", *options, "--port", 0, status=2
        )
        box.process.kill()
    (scenario := path.with_name("s")).write_text("route 2 4\nwait 1s\nexpect signal 2 proceed")
    for more, words in (([], "every train must have stopped"), (["--quick-start"], "the scenario has ended")):
        with served("kruisdorp", *options, "--play", scenario, *more) as box:
            eventually(lambda: any(words in line for line in box.said))  # noqa: B023
