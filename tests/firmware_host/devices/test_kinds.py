"""What every kind of device must do, each on its emulation."""

import pytest

from tests.support.boxes import play
from tests.support.maps import rig_of, wire_of

SERIAL = 'port = "/dev/ttyUSB0"'
KINDS = {
    "mcp23017": ("address = 0x21", "GPB0", "GPB7"),
    "mcp23008": ("address = 0x21", "GP6", "GP7"),
    "pcf8574": ("address = 0x38", "P7", "P0"),
    "pcf8575": ("address = 0x21", "P17", "P10"),
    "smini": (SERIAL, "input 2", "output 48"),
    "susic": (SERIAL + ', cards = ["out", "in", "in"], card_bits = 24', "input 48", "output 5"),
    "cpnode": (SERIAL + ", address = 3", "input 5", "output 2"),
    "dcc-ex": (SERIAL, "vpin 30", "output 4"),
    "modbus": (SERIAL, "input 3", "coil 7"),
    "mqtt": ('broker = "localhost"', "sensor west/1", "light 2"),
}


@pytest.fixture(params=KINDS)
def rig(request, tmp_path):
    keys, contact, lamp = KINDS[request.param]
    rows = f"section.1T.clear,it,{contact},low|signal.2.off,it,{lamp},low"
    return play(rig_of(tmp_path, rows, f'it = {{ driver = "{request.param}", {keys} }}'), "route 2 4")


def is_off(rig):
    return rig.platform.is_on(wire_of(rig, "signal.2.off"))


def test_it_reads_and_writes(rig):
    assert is_off(rig)
    assert not is_off(play(rig, "occupy 1T; expect section 1T occupied"))


def test_it_is_named_when_it_fails_and_set_up_again_when_it_returns(rig):
    device = rig.platform.devices["it"]
    device.connected = False
    play(rig, "wait 100ms; expect signal 2 stop; expect point 1 locked; expect relay section.1T.vacant off")
    device.reset()
    device.connected = True
    assert not is_off(play(rig, "wait 5s; expect section 1T vacant; expect signal 2 stop"))
    assert is_off(play(rig, "route 2 4"))
    assert [note.split()[0] for note in rig.controller.notes] == ["it", "it"]


def test_after_a_dip_in_its_supply_everything_is_read_and_sent_again(rig):
    rig.platform.devices["it"].reset()
    play(rig, "wait 100ms; wait 5s; route 2 4; expect signal 2 proceed")
    assert not is_off(play(rig, "occupy 1T; expect section 1T occupied"))


def test_a_pwm_chip_that_has_reset_is_noticed_and_lit_again(tmp_path):
    rig = rig_of(tmp_path, "signal.2.lamp.red,pwm,15", 'pwm = { driver = "pca9685" }')
    rig.platform.devices["pwm"].reset()
    play(rig, "wait 100ms; wait 1s; expect signal 2 stop")
    assert "it has reset" in rig.controller.notes[0]
    assert rig.platform.devices["pwm"].output(15) == 4096
