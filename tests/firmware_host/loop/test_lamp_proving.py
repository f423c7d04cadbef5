"""Lamp proving on pins."""

import pytest

from firmware_host.loop.orders import NotAllowed, Rights
from tests.support.boxes import play, shipped
from tests.support.command import command
from tests.support.maps import chip_of, map_of, rig_of, shipped_rig, wire_of, write_map

PROVED = "signal.4.lit,left,GPA0|signal.2.lamp.green,pi,17|signal.2.lamp.yellow,pi,27"
GREEN = "route 2 4; route 4 east; expect signal 2 green"
FAULT_AND_REPAIR = f"{GREEN}; darken 4; expect signal 4 dark; expect signal 2 yellow; repair signal 4; {GREEN}"


def set_proving(rig, closed, time):
    rig.platform.set_contact(wire_of(rig, "signal.4.lit"), closed)
    rig.wait(time)


def test_the_steps_work_on_a_map_without_lamp_proving():
    play(shipped_rig("kruisdorp"), FAULT_AND_REPAIR)


def test_the_steps_work_through_the_pin(tmp_path):
    play(rig_of(tmp_path, PROVED), FAULT_AND_REPAIR)


def test_it_holds_through_a_flashing_aspect_and_no_longer(tmp_path):
    rig, seen = play(rig_of(tmp_path, PROVED), GREEN), set()
    rig.watchers.append(lambda *_: seen.add(rig.scan["signal.2.lamp.green"]))
    for closed in (False, True) * 5:
        set_proving(rig, closed, 400)
    assert False not in seen
    set_proving(rig, False, 650)
    play(rig, "expect signal 2 yellow")


def test_a_flashing_lamp_that_is_mended_is_proved_again(tmp_path):
    rig = play(rig_of(tmp_path, PROVED), GREEN)
    set_proving(rig, False, 2000)
    set_proving(rig, True, 400)
    play(rig, "expect signal 2 green")


def test_a_signal_whose_proving_cannot_be_read_is_dark(tmp_path):
    rig = play(rig_of(tmp_path, PROVED), GREEN)
    chip_of(rig, "signal.4.lit").connected = False
    play(rig, "wait 300ms; expect signal 4 dark; expect signal 2 yellow")


def test_its_slow_release_does_not_lengthen_a_press(tmp_path):
    assert rig_of(tmp_path, PROVED).world.press_time == 100


def test_it_need_not_be_wired_or_simulated(tmp_path):
    assert map_of(tmp_path, "", top='simulate = ["section.*", "point.*"]').warnings == ()


def test_a_contact_that_a_broken_wire_would_turn_on_is_warned_of(tmp_path):
    (warning,) = map_of(tmp_path, "signal.4.lit,left,GPA0,high").warnings
    assert "a broken wire reads as lit" in warning.text


def test_a_first_map_leaves_out_lamp_proving_and_markers(tmp_path):
    command(f"wire kruisdorp --out {tmp_path}/io")
    names = [row.split(",")[0] for row in (tmp_path / "io" / "wiring.csv").read_text().splitlines()]
    assert "signal.4.lamp.red" in names
    assert [name for name in names if name.endswith((".lit", ".marker"))] == []


@pytest.mark.parametrize("step", ["darken 4", "repair signal 4", "blow signal.4.lamp.red"])
def test_the_page_cannot_fake_a_signal_that_is_proved_by_hardware(tmp_path, step):
    rights, box = Rights.on(map_of(tmp_path, PROVED)), shipped("kruisdorp")
    with pytest.raises(NotAllowed, match=r"signal\.4\.lit is wired"):
        rights.check_step(box, step)
    assert rights.check_step(box, step.replace("4", "2"))


def test_the_guided_check_says_how_to_try_it_instead(tmp_path):
    said = command(f"bench guide kruisdorp --io {write_map(tmp_path, PROVED)} --emulate")
    assert "take one out while the box runs" in said
    assert "2 passed, 0 failed" in said
