"""Time on a serial line, by the emulated line's own clock."""

import pytest

from firmware_host.buses.startup import buses_of, link_to
from firmware_host.devices.drivers.modbus import EmulatedModbusBoard
from firmware_host.devices.model import Hardware
from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.loop.controller import SHARE_TO_WRITE
from tests.support.boxes import play
from tests.support.maps import map_of, rig_of

MODBUS = 'driver = "modbus"'


def susic(inputs, outputs):
    return f'driver = "susic", baud = 9600, cards = {["in"] * inputs + ["out"] * outputs}'


class Served:
    """One device on its bus, served as the bus's thread does it."""

    def __init__(self, folder, keys, contact, outputs):
        rows = "|".join([f"section.1T.clear,it,{contact},high", *(f"signal.2.off,it,{pin}" for pin in outputs)])
        self.map = map_of(folder, rows, devices=f'[devices]\nit = {{ port = "x", {keys} }}')
        platform, [device] = EmulatedPlatform(self.map), self.map.devices
        self.model, self.line, self.contact = platform.devices["it"], platform.lines["x"], contact
        self.link = link_to(device, list(self.map.wires), Hardware(platform, [device], self.now))
        [self.bus] = buses_of([self.link], self.now, SHARE_TO_WRITE * self.map.stale_after)

    def now(self):
        return int(self.line.now)

    def oldest_sample(self, rounds, disturb):
        """As the scan could see it, just before the next one comes."""
        self.link.start()
        read, ages = self.link.read, []

        def watched_read(now):
            before = self.link.sample
            read(now)
            ages.append(self.now() - before.taken if before else 0)

        self.link.read = watched_read
        for number in range(rounds):
            disturb(number)
            self.bus.write()
            self.line.pass_time(self.map.period)
            self.bus.read()
            assert self.link.fault is None
        return max(ages)


@pytest.mark.parametrize(
    ("keys", "contact", "output"),
    [
        (susic(1, 8), "input 1", "output {}"),
        (susic(8, 1), "input 1", "output {}"),
        (MODBUS, "input 0", "coil {}"),
        ('driver = "dcc-ex"', "vpin 30", "accessory {}"),
    ],
    ids=["eight output cards", "eight input cards", "modbus", "dcc-ex 5.4"],
)
def test_samples_stay_fresh_while_many_outputs_change_and_all_of_those_arrive(tmp_path, keys, contact, output):
    pins = [output.format(number) for number in range(1, 17)]
    served = Served(tmp_path, keys, contact, pins)
    served.model.version = (5, 4, 22)

    def disturb(number):
        served.model.inputs[contact] = bool(number % 2)
        served.link.wanted = dict.fromkeys(served.link.wanted, int(number > 2))

    assert served.oldest_sample(24, disturb) < served.map.stale_after
    assert [served.model.outputs[pin] for pin in pins] == [1] * 16


@pytest.mark.parametrize("at", range(6))
def test_one_garbled_modbus_answer_is_asked_for_again_within_the_stale_time(tmp_path, at):
    served = Served(tmp_path, MODBUS, "input 0", ["coil 0"])

    def disturb(number):
        served.link.wanted = dict.fromkeys(served.link.wanted, number % 2)
        served.line.damage = lambda answer: answer[:at] + bytes([answer[at] ^ 1 << number % 8]) + answer[at + 1 :]

    assert served.oldest_sample(16, disturb) < served.map.stale_after


@pytest.mark.parametrize("damage", [lambda answer: answer[:-1] + bytes([answer[-1] ^ 1]), lambda answer: b""])
def test_one_bad_or_lost_modbus_answer_stops_no_signal(tmp_path, damage):
    rig = rig_of(tmp_path, "section.1T.clear,it,input 0,high", f'it = {{ {MODBUS}, port = "x" }}')
    play(rig, "route 2 4").platform.lines["x"].damage = damage
    play(rig, "wait 1s; expect signal 2 proceed")
    assert rig.platform.lines["x"].damage is None


def test_a_modbus_board_whose_answers_are_always_garbled_is_told_as_that(tmp_path):
    served = Served(tmp_path, MODBUS, "input 0", [])
    served.model.hear = lambda data: bytes.fromhex("01 02 01 05 61 8C")
    with pytest.raises(OSError, match="its answers are garbled"):
        served.link.start()


def test_the_emulated_modbus_board_answers_as_the_standard_says():
    board = EmulatedModbusBoard(1)
    board.inputs = {"input 0": True, "input 2": True}
    assert board.hear(bytes.fromhex("01 02 00 00 00 08 79 CC")) == bytes.fromhex("01 02 01 05 61 8B")
    assert board.hear(bytes.fromhex("01 02 00 00 00 08 79 CD")) == b""


def test_a_node_that_is_deaf_for_a_while_after_its_initialisation_starts(tmp_path):
    served = Served(tmp_path, susic(1, 8), "input 1", ["output 1"])
    hear, deaf_until = served.model.hear, [0]

    def hear_when_ready(data):
        answer = hear(data) if served.now() >= deaf_until[0] else b""
        deaf_until[0] = served.now() + 450 if data[4:5] == b"I" else deaf_until[0]
        return answer

    served.model.hear = hear_when_ready
    with pytest.raises(OSError, match="does not answer"):
        served.link.start()
    served.line.pass_time(500)
    served.link.start()
    assert served.model.outputs["output 1"] == 0


def test_a_node_that_has_gone_just_before_the_exit_is_not_taken_for_safe(tmp_path):
    served = Served(tmp_path, susic(1, 1), "input 1", ["output 1"])
    served.link.start()
    served.model.connected = False
    assert "could not be made safe" in served.bus.make_safe()[0]


def test_a_line_that_is_only_just_fast_enough_is_warned_of(tmp_path):
    [warning] = Served(tmp_path, susic(1, 16), "input 1", ["output 1"]).map.warnings
    assert "its samples may go stale" in str(warning)
