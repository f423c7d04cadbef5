import math
import signal
import subprocess
from itertools import pairwise
from types import SimpleNamespace

import pytest

from firmware_host.bench.bus_scan import scan_buses
from firmware_host.bench.pins import DeviceFailed
from firmware_host.bench.reports.record import Record
from firmware_host.devices.drivers._cmri import EmulatedCmriNode
from tests.support.benches import chips_of, generated, setup_of, words_of
from tests.support.command import COMMAND, seinhuis
from tests.support.live import eventually
from tests.support.maps import write_map
from tests.support.ptys import port_with
from tests.support.soaks import soak

NORMAL, REVERSE = "point.1.ordered_normal", "point.1.ordered_reverse"


def test_a_coil_gets_one_pulse_and_its_supply_a_rest(tmp_path):
    with setup_of(tmp_path, f"{NORMAL},left,0,,pulse 150ms|{REVERSE},left,1,,pulse 150ms").pins() as pins:
        pins.switch(NORMAL, True)
        pins.hold([REVERSE], 60_000)
        assert [levels for _, levels in chips_of(pins)["left"].history][-4:] == [1, 0, 2, 0]
    assert pins.trace.edges[NORMAL][1:] == [(0, True), (150, False)]
    assert pins.trace.edges[REVERSE][1:] == [(400, True), (550, False)], "the supply rests for 250 ms first"


def test_a_coil_is_cut_off_once_its_device_is_back(tmp_path):
    with setup_of(tmp_path, f"{NORMAL},left,0,,pulse 200ms|{REVERSE},left,1,,pulse").pins() as pins:
        chip, clock = chips_of(pins)["left"], pins.clock
        deaf = SimpleNamespace(next_event=math.inf, advance=lambda now: setattr(chip, "connected", not 0 < now < 350))
        clock.outside.append(deaf)
        pins.switch(NORMAL, True)
        assert chip.output(0) is False
        assert clock.now == 350, "that is when the chip answers again"
        with pytest.raises(DeviceFailed):
            pins.need([NORMAL])


def test_a_motor_is_never_driven_both_ways(tmp_path):
    with setup_of(tmp_path, f"{NORMAL},left,0|{REVERSE},left,1").pins() as pins:
        pins.switch(NORMAL, True)
        pins.switch(REVERSE, True)
        assert [levels for _, levels in chips_of(pins)["left"].history][-3:] == [1, 0, 2]


def test_a_servo_takes_its_time(tmp_path):
    setup = setup_of(tmp_path, "signal.2.off,arm,0,,servo 1300-1700 2s", 'arm = { driver = "pca9685" }')
    with setup.pins() as pins:
        pins.switch("signal.2.off", True)
        assert pins.now == 2000, "its row gives the servo 2 s"
        assert pins.hardware.platform.shown(pins.outputs["signal.2.off"][0]) is True


def test_outputs_are_safe_after_an_exception(tmp_path):
    setup = setup_of(tmp_path, "signal.2.lamp.green,left,0")
    with pytest.raises(ZeroDivisionError), setup.pins() as pins:  # noqa: PT012
        pins.switch("signal.2.lamp.green", True)
        assert chips_of(pins)["left"].output(0)
        raise ZeroDivisionError
    assert chips_of(pins)["left"].output(0) is False


@pytest.mark.parametrize("number", [signal.SIGINT, soak(signal.SIGTERM), soak(signal.SIGHUP)])
def test_outputs_are_safe_after_a_signal(tmp_path, number):
    node = EmulatedCmriNode(0, 3)
    with port_with(node.hear) as (port,):
        devices = f'[devices]\nnode = {{ driver = "smini", port = "{port}" }}'
        io = write_map(tmp_path, "signal.2.lamp.green,node,output 1", devices)
        command = [COMMAND, "bench", "set", "kruisdorp", "signal.2.lamp.green", "--io", io]
        with subprocess.Popen(command, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as running:
            try:
                eventually(lambda: node.outputs.get("output 1"))
                running.send_signal(signal.SIGTSTP)
            finally:
                running.send_signal(number)
        eventually(lambda: not node.outputs["output 1"])
    assert running.returncode == 0


def test_the_heartbeat_goes_on_until_a_device_with_outputs_fails(tmp_path):
    with setup_of(tmp_path, "heartbeat,pi,17|signal.2.lamp.green,left,0").pins(live=True) as pins:

        def edges():
            levels = [chips_of(pins)["pi"].output(17) for _ in range(6) if pins.wait(10) is not None]
            return sum(one != other for one, other in pairwise(levels))

        assert edges()
        chips_of(pins)["left"].connected = False
        pins.wait(100)
        assert not edges()


def test_a_device_that_failed_for_a_moment_is_an_error(tmp_path):
    with setup_of(tmp_path, "signal.2.button,left,0").pins() as pins:
        chips_of(pins)["left"].reset()
        for _ in range(3):
            pins.wait(400)
        assert pins.readings["signal.2.button"] is False
        with pytest.raises(DeviceFailed, match="it has reset"):
            pins.need(["signal.2.button"])
        pins.need(["signal.2.button"])


def test_a_scan_finds_a_chip_on_the_wrong_channel_and_one_that_is_missing():
    with generated(station="uitgeest").pins() as pins:
        channels = chips_of(pins)["switch1"].channels
        channels[7][0x21] = channels[0].pop(0x21)
        scan_buses(pins, record := Record(""))
        assert list(words_of(record).values()) == [
            "it does not answer; is it the one at 0x21 on i2c-1, channel 7 of switch1? "
            "Check its address pins, or change the map"
        ]
        chips_of(pins)["switch1"].connected = False
        scan_buses(pins, record := Record(""))
        assert set(words_of(record).values()) == {
            "it does not answer; check its power, its reset pin, SDA and SCL",
            "it does not answer; see to switch1 first",
        }


@pytest.mark.parametrize("io", ["kruisdorp-cmri", "kruisdorp-dccex", "kruisdorp-gpio", "kruisdorp-servos"])
def test_the_commands_work_on_other_devices(io):
    on = ["kruisdorp", "--io", io, "--emulate"]
    assert " 0 failed, 0 with an error, 0 not" in seinhuis("bench", "guide", *on)
    assert "answers" in seinhuis("bench", "scan", *on)


def test_watching_setting_and_lighting_name_chip_and_pin():
    assert "on   section.1T.clear (chip3 GPA1)" in seinhuis("bench", "watch", "kruisdorp", "--emulate", "--for", "0")
    lit = seinhuis("bench", "lamps", "kruisdorp", "--emulate", "--each", "0")
    assert "signal.2.lamp.red: chip6 GPA4" in lit
    assert "ordered" not in lit


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("scan kruisdorp", "--io MAP"),
        ("scan kruisdorp --emulate --report r.pdf", "end it in one of"),
        ("set kruisdorp signal.2.lamp.gren --emulate", 'did you mean "signal.2.lamp.green"'),
        ("set kruisdorp signal.2.lamp.green half --emulate", "choose from on, off"),
        ("loopback kruisdorp --io kruisdorp --seed 1", "add --emulate"),
        ("points stick-relay --emulate", "needs a station"),
        ("points kruisdorp 9 --emulate", 'no point "9"'),
        ("rack stick-relay --emulate --only rutes", "no case has"),
        ("rack stick-relay --emulate --look 0", "at least 10ms"),
        ("learn kruisdorp --io kruisdorp", "no row of an input or a lamp is open"),
    ],
)
def test_bad_usage_gets_advice(arguments, message, tmp_path):
    assert message in seinhuis("bench", *arguments.split(), status=2, cwd=tmp_path)
