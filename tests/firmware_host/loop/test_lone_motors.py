"""A point's motor on one steady pin, which runs back when that pin drops."""

import pytest

from tests.support.boxes import play
from tests.support.maps import rig_of, watch_pins

MOTOR, SERIAL = "point.1.ordered_reverse", 'port = "x"'
KINDS = {
    "mcp23017": ("address = 0x21", "GPB0,"),
    "pcf8574": ("address = 0x38", "P0,low"),
    "pca9685": ("address = 0x41", "LED0,"),
    "modbus": (SERIAL, "coil 0,"),
    "dcc-ex": (SERIAL, "vpin 40,"),
    "smini": (SERIAL, "output 1,"),
    "mqtt": ('broker = "localhost"', "light 1,"),
}


def under_a_train(folder, kind, lies="reverse"):
    keys, pin = KINDS[kind]
    rows = f"{MOTOR},it,{pin}|heartbeat,pi,26|signal.2.off,left,GPB0"
    rig = rig_of(folder, rows, f'it = {{ driver = "{kind}", {keys} }}', 'assume = { 1 = "1s" }')
    return play(rig, f"throw 1 reverse; wait 5s; throw 1 {lies}; wait 5s; occupy 1T"), rig.platform.devices["it"]


def drop_out(rig, device):
    """Gives what the pin shows once the device is back."""
    device.connected = False
    watch_pins(rig, 200)
    device.connected = True
    seen = set(watch_pins(rig, 1500, MOTOR))
    assert rig.controller.notes[-1].endswith(("works again", "runs again"))
    return seen


@pytest.mark.parametrize("kind", KINDS)
def test_it_stays_reverse_when_its_device_is_set_up_afresh_and_drops_at_the_exit(tmp_path, kind):
    rig, device = under_a_train(tmp_path, kind)
    assert drop_out(rig, device) == {(True,)}
    for bus in rig.controller.buses:
        assert not bus.make_safe()
    assert rig.platform.shown(rig.controller.io_map.wires[0]) is False


@pytest.mark.parametrize("kind", ["mcp23017", "pcf8574", "pca9685", "modbus", "dcc-ex"])
def test_after_a_real_reset_it_is_not_moved_a_second_time_under_the_train(tmp_path, kind):
    rig, device = under_a_train(tmp_path, kind)
    device.reset()
    assert (True,) not in drop_out(rig, device)
    play(rig, "vacate 1T; wait 10s")
    assert watch_pins(rig, 10, MOTOR) == [(True,)]


def test_it_stays_reverse_while_the_heartbeat_is_stopped(tmp_path):
    rig, _ = under_a_train(tmp_path, "modbus")
    assert drop_out(rig, rig.platform.devices["left"]) == {(True,)}


def test_someone_elses_command_is_not_undone_under_the_train(tmp_path):
    rig, board = under_a_train(tmp_path, "modbus", "normal")
    board.outputs["coil 0"] = True
    assert set(watch_pins(rig, 1000, MOTOR)) == {(True,)}
    play(rig, "vacate 1T; wait 10s")
    assert watch_pins(rig, 10, MOTOR) == [(False,)]
