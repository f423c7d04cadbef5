import pytest

from firmware_host.devices.drivers.mcp23017 import EmulatedMcp23017
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.emulation.rig import EmulatedRig
from tests.support.boxes import outcome, play, shipped
from tests.support.maps import chip_of, emulated, map_of, shipped_rig

TWO_SWITCHES = """
[devices]
one = { driver = "tca9548a", address = 0x70 }
two = { driver = "tca9548a", address = 0x71 }
a = { driver = "mcp23017", behind = "one", channel = 0 }
b = { driver = "mcp23017", behind = "one", channel = 7 }
c = { driver = "mcp23017", behind = "two", channel = 0 }
"""


def test_the_emulated_expander_has_the_registers_of_its_datasheet():
    chip = EmulatedMcp23017()
    chip.receive([0x00])
    assert chip.send(22) == [0xFF, 0xFF] + [0] * 20
    chip.receive([0x0C, 0x01, 0x00])  # GPPU
    chip.receive([0x01, 0x7F])  # IODIRB
    chip.receive([0x13, 0x80])  # Writing GPIOB writes OLATB.
    chip.receive([0x12])
    assert chip.send(5) == [0x01, 0x80, 0x00, 0x80, 0xFF]  # GPIO, OLAT, and round to IODIRA
    chip.receive([0x0A, 0x80])  # BANK
    chip.receive([0x1A])
    assert chip.send(1) == [0x80]


def test_no_active_low_output_is_on_for_even_one_write_at_the_start(tmp_path):
    rig = EmulatedRig(
        shipped("kruisdorp"), map_of(tmp_path, "signal.2.lamp.green,left,0,low|signal.4.lamp.green,left,9,low")
    )
    assert list(rig.platform.devices["left"].history) == [(0, 0), (0x001, 0x001), (0x201, 0x201)]


def test_an_expander_that_was_left_in_the_other_bank_is_set_up(tmp_path):
    rig = emulated(map_of(tmp_path, "section.1T.clear,left,8"))
    rig.platform.devices["left"].receive([0x0A, 0xA0])
    rig.controller.start()
    play(rig, "wait 2s; expect section 1T vacant; occupy 1T; expect section 1T occupied")


def test_chips_with_one_address_are_kept_apart_by_their_switches(tmp_path):
    rig = emulated(
        map_of(tmp_path, "section.1T.clear,a,0|section.1.clear,b,0|section.2.clear,c,0", devices=TWO_SWITCHES)
    )
    play(rig, "occupy 1; expect section 1T vacant; expect section 1 occupied; expect section 2 vacant")


def test_an_expander_that_resets_is_noticed_and_set_up_again():
    rig = play(shipped_rig("kruisdorp"), "route 2 4; expect signal 2 proceed")
    chip_of(rig, "section.1T.clear").reset()
    play(rig, "expect signal 2 stop; wait 5s; expect section 1T vacant; expect signal 2 stop; expect point 1 locked")
    assert ["it has reset" in note or "works again" in note for note in rig.controller.notes] == [True, True]
    play(rig, "route 2 4; expect signal 2 proceed")


def test_chips_that_die_and_return_one_after_the_other_are_not_a_train(tmp_path):
    rig = emulated(map_of(tmp_path, "section.1T.clear,a,0|section.1.clear,b,0", devices=TWO_SWITCHES))
    play(rig, "route 2 4")
    for name, connected in (("a", False), ("b", False), ("a", True), ("b", True)):
        rig.platform.devices[name].connected = connected
        play(rig, "wait 0; wait 5s; expect signal 2 stop; expect route 2-4 set")


def test_a_button_that_is_held_while_its_chip_returns_is_no_press():
    rig = play(
        shipped_rig("uitgeest"), "close button.NORM signal.172.button; occupy 173T; occupy 1b; vacate 173T; vacate 1b"
    )
    for connected in (False, True):
        for name in ("button.NORM", "signal.172.button"):
            chip_of(rig, name).connected = connected
        play(rig, "wait 5s; expect signal 172 stop")


def test_a_scenario_fails_when_a_lamp_pin_does_not_follow_the_circuit():
    rig = shipped_rig("kruisdorp")
    port = next(port for port in rig.controller.ports if port.outputs)
    port.link.driver.write = lambda levels: None
    assert "the pin of" in str(outcome(rig, "occupy 1T; expect section 1T occupied"))


def test_a_chip_that_is_missing_at_the_start_is_named_and_taken_up_when_it_comes(tmp_path):
    rig = emulated(map_of(tmp_path, "section.1T.clear,left,0"))
    rig.platform.devices["left"].connected = False
    rig.controller.start()
    play(rig, "wait 5s; expect relay section.1T.vacant off; route 8 5; wait 10s; expect signal 8 proceed")
    assert rig.controller.notes[0].startswith("left (mcp23017 at 0x20 on i2c-1) has failed: it does not answer")
    rig.platform.devices["left"].connected = True
    play(rig, "wait 3s; expect section 1T vacant")


def test_a_missing_bus_says_how_to_mend_it(tmp_path):
    with pytest.raises(OSError, match="raspi-config"):
        RealPlatform().open(
            map_of(tmp_path, "", devices='[devices]\nit = { driver = "mcp23017", bus = 250 }').devices[0]
        )
