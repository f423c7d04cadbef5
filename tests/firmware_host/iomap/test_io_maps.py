from dataclasses import replace

import pytest

from firmware_host.iomap.bus_time import bus_times
from firmware_host.iomap.first_map import first_map
from firmware_host.iomap.reader import SHIPPED, load_io_map
from interlocking.racktest.reference import design_of
from interlocking.text.mistakes import BadInput
from tests.support.boxes import box_of, play, shipped
from tests.support.maps import DEVICES, emulated, map_of

SWITCH = DEVICES + 'sw = { driver = "tca9548a" }\n'


def mistakes(folder, rows="", **parts):
    with pytest.raises(BadInput) as raised:
        map_of(folder, rows, **parts)
    return str(raised.value)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("section.1T.claer,left,0", 'wiring.csv:2:1: there is no input or output "section.1T.claer"; did you mean'),
        ("section.1T.clear,lfet,0", 'wiring.csv:2:2: there is no device "lfet"; did you mean "left"?'),
        ("section.1T.clear,left,16", 'wiring.csv:2:3: left has no pin "16"; write GPA0 to GPB7, or 0 to 15'),
        ("section.1T.clear,left,3||section.1.clear,left,GPA3", "pin GPA3 of left is used twice, in rows 2 and 4"),
        ("section.1T.clear,left,3|section.1T.clear,left,4", "section.1T.clear is wired twice"),
        ("section.1T.clear,left,GPB7", "GPB7 of left cannot be an input: its datasheet"),
        ("section.1T.clear,left,0,lo", 'wiring.csv:2:4: "lo" cannot stand in this column; did you mean "low"?'),
        ("section.1T.clear,left,0,,,20", 'wiring.csv:2:6: "20" is not a time'),
        ("section.1T.clear,pi,2", "GPIO2 carries I2C bus 1"),
        ("section.1T.readable,left,0", "there is no input or output"),
        ("signal.2.lamp.green,left,0,,yes", "is an output, which has no pull_up"),
        ("signal.2.lamp.green,left,0,,,,on", "only a red signal lamp or a panel lamp may be on when safe"),
        ('section.1T.clear,left,"0|section.1.clear,left,1,low,yes', "a quote is not closed"),
    ],
)
def test_a_mistake_in_the_wiring_list_is_named(tmp_path, rows, message):
    assert message in mistakes(tmp_path, rows)


@pytest.mark.parametrize(
    ("devices", "message"),
    [
        (DEVICES + 'b = { driver = "mcp23017" }', "io.toml:6:1: b (mcp23017 at 0x20 on i2c-1) clashes with left"),
        (SWITCH + 'b = { driver = "mcp23017", behind = "sw", channel = 1 }', "clashes with left"),
        (SWITCH + 'b = { driver = "mcp23017", behind = "sw" }', "needs both behind and channel"),
        (DEVICES + 'b = { driver = "mcp23017", behind = "left", channel = 1 }', 'there is no tca9548a "left"'),
        (DEVICES + 'b = { driver = "mcp23017", address = 21 }', "0x15 is no address of a mcp23017"),
        (DEVICES + 'b = { driver = "mcp2317" }', 'did you mean "mcp23017"?'),
        (DEVICES + 'b = { driver = "gpio", bus = 1 }', "a gpio device has no bus"),
    ],
)
def test_a_mistake_in_the_devices_is_named(tmp_path, devices, message):
    assert message in mistakes(tmp_path, devices=devices)


def test_a_missing_device_is_named_once(tmp_path):
    told = mistakes(tmp_path, "section.1T.clear,lfet,0|section.7T.clear,lfet,1|section.1.clear,rihgt,0").splitlines()
    assert [line.split('"')[1] for line in told] == ["lfet", "rihgt"]


def test_track_that_is_neither_wired_nor_simulated_is_a_mistake(tmp_path):
    assert "neither wired nor simulated: section.1.clear" in mistakes(tmp_path, top="")
    assert "neither wired nor simulated: point.1.detected_normal" in mistakes(tmp_path, top="simulate = 'section.*'")
    assert '"sectoin.*" matches nothing' in mistakes(tmp_path, top="simulate = ['*', 'sectoin.*']")


def test_the_risk_of_pin_7_can_be_accepted(tmp_path):
    devices = DEVICES.replace("0x20", "0x20, accept_risky_inputs = true")
    assert map_of(tmp_path, "section.1T.clear,left,GPA7", devices=devices).wires[0].pin == 7


def test_a_contact_that_fails_unsafely_is_warned_of(tmp_path):
    assert "a broken wire reads as clear" in str(map_of(tmp_path, "section.1T.clear,left,0,high").warnings[0])


def test_a_wiring_list_reads_the_same_from_a_spreadsheet(tmp_path):
    def read(rows, **parts):
        return [replace(wire, place=None, device=wire.device.name) for wire in map_of(tmp_path, rows, **parts).wires]

    header = "Our panel;;\n\nPin;Colour;Name;Device;Debounce;Pull-up\n"
    assert read("b3;red;signal.2.button;left;0,05 s;NO|;;;|4;;;left", header=header) == read(
        "signal.2.button,left,11,low,no,50ms"
    )


def test_a_misspelt_column_is_not_taken_for_the_users_own(tmp_path):
    assert 'did you mean "active"?' in mistakes(tmp_path, header="name,device,pin,activ\n")


def test_a_real_panel_works_with_simulated_track(tmp_path):
    rig = emulated(map_of(tmp_path, "signal.2.button,pi,17|end.6.button,left,0|signal.2.lamp.yellow,pi,18,low"))
    play(rig, "route 2 6; wait 5s; expect signal 2 yellow")
    assert rig.platform.devices["pi"].output(18) is False


def test_the_tutorials_map_is_what_wire_writes():
    assert first_map(design_of(shipped("kruisdorp"))) == tuple(
        (SHIPPED / "kruisdorp" / name).read_text() for name in ("io.toml", "wiring.csv")
    )


@pytest.mark.parametrize(("signals", "switches"), [(3, 0), (30, 1), (130, 2)])
def test_a_first_map_has_switches_only_when_it_needs_them(tmp_path, signals, switches):
    box = box_of("line:w [A] " + " ".join(f"s{n}> [T{n}]" for n in range(signals)) + " |")
    for name, text in zip(("io.toml", "wiring.csv"), first_map(design_of(box)), strict=True):
        (tmp_path / name).write_text(text)
    io_map = load_io_map(box, str(tmp_path))
    assert sum(device.kind.name == "tca9548a" for device in io_map.devices) == switches
    assert {wire.name for wire in io_map.wires} >= {
        name for name, each in box.circuit.outputs.items() if each.role != "mark" and not each.optional
    }


OTHERS = (
    DEVICES
    + """pwm = { driver = "pca9685" }
pcf = { driver = "pcf8574", address = 0x38 }
node = { driver = "smini", port = "/dev/serial0" }
dcc = { driver = "dcc-ex", port = "/dev/ttyACM0" }
net = { driver = "mqtt", broker = "localhost" }
"""
)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("signal.2.off,left,0,,,,,servo 1000-2000", "take a pin of a pca9685"),
        ("signal.2.off,pwm,0,,,,,servo 0-180", "wiring.csv:2:8: give two end stops from 400 to 2600"),
        ("signal.2.off,pwm,0,,,,,sevro", 'did you mean "servo"?'),
        ("signal.2.off,pwm,0,,,,,dim 50% 20%", "no switch for low lighting"),
        ("signal.2.off,left,0,,,,,pulse 200s", "a pulse lasts from 10ms to 3s"),
        ("point.1.ordered_normal,left,0,,,,,pulse", "wire point.1.ordered_reverse too"),
        ("point.1.ordered_normal,dcc,turnout 1,,,,,pulse", "its decoder moves this by itself"),
        ("signal.2.off,left,0,,,,,pulse", "wire signal.2.lamp.red with a pulse too"),
        ("signal.2.lamp.green,left,0,,,,,pulse|signal.2.lamp.red,left,1", "wire signal.2.lamp.red with a pulse"),
        ("section.1T.clear,dcc,sensor 5,low|section.1.clear,dcc,vpin 5,low", "same number as sensor 5 in row 2"),
        ("section.1T.clear,pwm,0", "a pca9685 has only outputs"),
        ("section.1T.clear,node,25,high", 'write "input 1" to "input 24"'),
        ("section.1T.clear,node,1", "may work either way round"),
        ("section.1T.clear,node,1,high|section.1.clear,node,Input 01,high", "pin input 1 of node is used twice"),
        ("signal.2.off,pcf,0,high", "can only pull down"),
        ("signal.2.off,pi,14", "GPIO14 carries /dev/serial0"),
        ("heartbeat,left,0", "take a pin of the Pi itself"),
        ("signal.2.aspect,dcc,aspect 1,,,,,red=0", "say once what the device calls each aspect"),
        ("signal.2.aspect,left,0", "use both or neither"),
        ("signal.2.off,net,light a/#", "without + or #"),
        ("point.1.detected_normal,net,closed 1", "our own would pass for detection"),
    ],
)
def test_a_row_that_its_device_cannot_serve_is_named(tmp_path, rows, message):
    assert message in mistakes(tmp_path, rows, devices=OTHERS)


@pytest.mark.parametrize(
    ("device", "message"),
    [
        ('driver = "tca9548a"', "move the switch to 0x71"),
        ('driver = "pcf8574", address = 0x30', "choose from 0x20 to 0x27 or 0x38 to 0x3f"),
        ('driver = "cpnode", port = "/dev/serial0"', "change an address"),
        ('driver = "modbus", port = "/dev/serial0"', "the same protocol, baud and parity"),
        ('driver = "smini", port = "/dev/ttyACM0"', "cannot share its port"),
        ('driver = "smini"', "needs its port"),
        ('driver = "mqtt", broker = "mqtt://x"', "needs its broker"),
    ],
)
def test_a_device_that_clashes_or_lacks_something_is_named(tmp_path, device, message):
    assert message in mistakes(tmp_path, devices=f"{OTHERS}it = {{ {device} }}")


def test_a_point_is_assumed_only_if_it_is_driven_and_has_no_detection(tmp_path):
    top = 'simulate = "*"\nassume = { 1 = "2s" }'
    assert "nothing drives point 1" in mistakes(tmp_path, top=top)
    assert "has its detection wired" in mistakes(tmp_path, "point.1.detected_normal,left,0", top=top)


def test_a_motor_on_one_pin_is_warned_of(tmp_path):
    assert "even under a train" in str(map_of(tmp_path, "point.1.ordered_reverse,left,0").warnings[0])


def test_bus_time_is_estimated_and_held_against_the_period(tmp_path):
    rows, node = "section.1T.clear,it,1,high", '[devices]\nit = { driver = "smini", port = "x", baud = BAUD }'
    assert bus_times(map_of(tmp_path, rows, devices=node.replace("BAUD", "19200"))) == {
        "x": pytest.approx(15.5, abs=0.1)
    }
    assert "its samples would go stale" in mistakes(tmp_path, rows, devices=node.replace("BAUD", "1200"))
    slow = map_of(tmp_path, "section.1T.clear,left,0", top='simulate = "*"\nperiod = "1ms"\ni2c_khz = 50')
    assert "takes 2 ms, which is more than a period" in str(slow.warnings[0])
