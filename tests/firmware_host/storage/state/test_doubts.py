"""A latched permission that was withdrawn too late for the disk does not act after the crash."""

import pytest

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.reader import load_io_map
from firmware_host.storage.state.store import StateStore
from interlocking.explain.answers import about_relay
from interlocking.explain.causes import State
from interlocking.rules.recovery import SAVED
from tests.support.boxes import box_of, outcome, play, shipped
from tests.support.live import eventually
from tests.support.maps import wire_of, write_map
from tests.support.served import served

CONSENT = """
inputs = { give = "button", take = "button" }
relays.given = { coil = "(give or given) and not take", latched = true }
relays.repeated = "given"
"""
SIGNAL = CONSENT + 'signals.2.clear_when = "repeated"'


@pytest.fixture
def start(tmp_path):
    def start(box, rows="", first=""):
        (store := StateStore(box, tmp_path / "state.json")).begin()
        rig = EmulatedRig(box, load_io_map(box, write_map(tmp_path, rows)), store)
        rig.world.set(SAVED.name, not store.is_in_doubt)
        return on_disk(rig, f"{first}; wait 2s")

    return start


def on_disk(rig, steps):
    for step in steps.split(";"):
        play(rig, step)
        eventually(lambda: not play(rig, "wait 10ms").controller.latches.is_busy)
    return rig


def crash(rig, last_steps=""):
    """Nothing that `last_steps` changes reaches the disk."""
    store = rig.controller.latches.store
    store.save = lambda up: None
    play(rig, last_steps)
    store.close(None)


def stop(rig):
    rig.controller.latches.store.close(rig.scan)


def pin_is_on(rig, name):
    return rig.platform.is_on(wire_of(rig, name))


@pytest.mark.parametrize("remedy", ["press give", "press button.confirm_latches"])
def test_a_relay_of_the_stations_own_keeps_its_state_and_acts_only_once_that_is_known(start, remedy):
    box = box_of(rest=SIGNAL)
    crash(on_disk(start(box), "press give"), "press take; expect relay given off")
    rig = on_disk(start(box, "repeated,left,0"), "expect relay given on; route 2 4; route 8 5; wait 1h")
    assert "relay given is in doubt" in str(outcome(rig, "expect signal 2 proceed"))
    assert "relay given is in doubt" in about_relay(State.of(box, rig.scan, rig.now), "given")[-1]
    assert not pin_is_on(rig, "repeated")
    on_disk(rig, f"expect signal 8 proceed; {remedy}; expect signal 2 proceed")
    assert pin_is_on(rig, "repeated")


def test_a_bar_that_was_set_too_late_for_the_disk_is_in_doubt_too(start):
    box = box_of(rest=CONSENT + 'points.1.free_when = "not given"')
    crash(start(box), "press give")
    play(start(box), "expect relay given off; expect point 1 locked; press take; expect point 1 free")


def test_a_relay_that_holds_itself_through_another_is_known_only_once_it_is_confirmed(start):
    relays = 'relays.a = { coil = "give or b", latched = true }\nrelays.b = "a"\nsignals.2.set_when = "a"'
    box = box_of(rest=f'inputs.give = "button"\n{relays}')
    crash(start(box))
    play(
        start(box),
        "press give; route 2 4; expect route 2-4 free; press button.confirm_latches; route 2 4; expect route 2-4 set",
    )


def test_an_orderly_end_leaves_no_doubt_even_with_a_route_set(start):
    stop(on_disk(start(box := box_of(rest=SIGNAL)), "press give; route 2 4"))
    on_disk(start(box), "route 2 4; expect signal 2 proceed")


def test_an_orderly_end_does_not_settle_a_doubt(start):
    crash(on_disk(start(box := box_of(rest=SIGNAL)), "press give"))
    stop(start(box))
    on_disk(start(box), "route 2 4; expect signal 2 stop")


def test_a_lock_stays_released_for_the_routes_but_frees_no_point(start):
    box = box_of("line:w [A] 2> [1T] (1 [C] |\n(1 [D] |", "locks.1 = {}")
    crash(on_disk(start(box), "close lock.1.knob"), "open lock.1.knob; expect relay lock.1.released off")
    rig = start(box, "lock.1.released,left,0", first="trail 1")
    play(rig, "expect relay lock.1.released on; expect point 1 locked")
    assert not pin_is_on(rig, "lock.1.released")
    assert pin_is_on(on_disk(rig, "close lock.1.knob; expect point 1 free"), "lock.1.released")


def test_a_frames_consent_lets_no_train_come_unless_its_lever_is_still_thrown(start):
    crash(on_disk(start(box := shipped("stelknop-1")), "neighbour spoor-1 takes; lever 10 left"))
    rig = start(box, first="neighbour spoor-1 takes")
    play(rig, "expect relay consent.spoor-1.out.clear off")
    play(rig, "close lever.10.left; expect relay consent.spoor-1.out.clear on")


def test_a_wired_neighbour_sees_a_consent_end_only_once_that_is_on_disk(start):
    rig = start(shipped("stelknop-1"), "consent.spoor-1.out.gives,left,0\nconsent.spoor-1.out.clear,left,1")
    on_disk(rig, "neighbour spoor-1 takes; lever 10 left")
    crash(rig, "neighbour spoor-1 rests; expect relay consent.spoor-1.out.gives off")
    assert pin_is_on(rig, "consent.spoor-1.out.gives")
    assert not pin_is_on(rig, "consent.spoor-1.out.clear")


def test_a_route_is_kept_from_run_to_run(start):
    crash(on_disk(start(box := box_of()), "route 2 4; occupy 1T"))
    play(start(box, first="occupy 1T"), "wait 1h; route 8 3; expect route 8-3 free; expect route 2-4 held")


@pytest.mark.soak
def test_a_run_tells_of_the_doubt_even_with_a_quick_start(start, tmp_path):
    crash(on_disk(start(box := box_of(rest=SIGNAL)), "press give"))
    (station := tmp_path / "station.toml").write_text(box.source.text)
    options = ["--io", write_map(tmp_path, ""), "--emulate", "--state", tmp_path / "state.json", "--quick-start"]
    with served(station, *options) as running:
        eventually(lambda: any("relay given is in doubt" in line for line in running.said))
