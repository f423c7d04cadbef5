"""What the bench has shown of an output must hold when the loop drives it, so both give its pin the same history."""

from itertools import pairwise

import pytest

from tests.support.benches import setup_of
from tests.support.boxes import play
from tests.support.maps import rig_of

DEVICES = 'pwm = { driver = "pca9685" }\ndcc = { driver = "dcc-ex", port = "/dev/ttyACM0" }\n'
PERIOD = 10
ONE, SEVEN = "point.1.ordered_reverse", "point.7.ordered_reverse"
COILS = "|".join(
    f"point.{point}.ordered_{way},left,{pin},low,pulse 150ms"
    for pin, (point, way) in enumerate([(1, "reverse"), (7, "reverse"), (1, "normal"), (7, "normal")])
)


class History:
    """What the chips put out on some wires, after each write that changes it. Time counts from the first change."""

    def __init__(self, links, io_map, platform, now, names):
        self._wires = [wire for wire in io_map.wires if wire.name in names]
        self._chips, self._now = platform.devices, now
        self._seen = [(now(), self._levels())]
        for link in links:
            link.driver.write = self._watched(link.driver.write)

    @property
    def changes(self):
        return [(time - self._seen[1][0], levels) for time, levels in self._seen[1:]]

    def _levels(self):
        return [self._chips[wire.device.name].output(wire.named or wire.pin) for wire in self._wires]

    def _watched(self, write):
        def watched(values):
            write(values)
            if self._levels() != self._seen[-1][1]:
                self._seen.append((self._now(), self._levels()))

        return watched


def loop_of(folder, rows, *names):
    rig = rig_of(folder, rows, DEVICES)
    links = [port.link for port in rig.controller.ports]
    return rig, History(links, rig.controller.io_map, rig.platform, lambda: rig.now, names)


def scan_for(rig, time):
    for _ in range(time // PERIOD):
        rig.now += PERIOD
        rig.cycle()


def on_the_bench(folder, rows, script, *names):
    with setup_of(folder, rows, DEVICES).pins() as pins:
        history = History(pins.links.values(), pins.io_map, pins.hardware.platform, lambda: pins.now, names)
        script(pins)
        return history.changes


@pytest.mark.parametrize("stops", ["1000-2000", "2000-1000"])
def test_a_servo_runs_the_same_ramp(tmp_path, stops):
    rows = f"{ONE},pwm,0,,servo {stops} 1s"
    rig, loop = loop_of(tmp_path, rows, ONE)
    rig.world.set("point.1.key_reverse", True)
    scan_for(rig, 2000)

    def throw(pins):
        pins.switch(ONE, False)
        pins.switch(ONE, True)

    found, *bench = on_the_bench(tmp_path, rows, throw, ONE)
    assert found[0] == 0
    assert len(bench) == 50  # A second, in steps of 20 ms.
    # The loop takes a step in each period, so its first comes a period after the order, and the bench has every second.
    assert bench == [(time + PERIOD, levels) for time, levels in loop.changes[1::2]]


def test_solenoids_take_the_same_turns(tmp_path):
    rig, loop = loop_of(tmp_path, COILS, ONE, SEVEN)
    rig.world.set("point.1.key_reverse", True)
    rig.world.set("point.7.key_reverse", True)
    scan_for(rig, 2000)
    bench = on_the_bench(tmp_path, COILS, lambda pins: pins.hold([ONE, SEVEN], 2000), ONE, SEVEN)

    assert bench == [(0, [False, True]), (150, [True, True]), (400, [True, False]), (550, [True, True])]
    # The loop does not wait for its bus, so it learns of each write a period later, and times from then.
    assert loop.changes == [(time + place * PERIOD, levels) for place, (time, levels) in enumerate(bench)]


def test_an_aspect_has_the_same_code(tmp_path):
    name = "signal.2.aspect"
    rows = f"{name},dcc,aspect 9,,red=0 yellow=4 green=7 flashing-yellow=9 flashing-green=1 yellow-4=2"
    rig, loop = loop_of(tmp_path, rows, name)
    play(rig, "route 2 4; route 4 east; cancel 2")

    def show(pins):
        for aspect in ("yellow", "green", "red"):
            pins.switch(name, aspect)

    for changes in (loop.changes, on_the_bench(tmp_path, rows, show, name)):
        assert [code for _, [code] in changes] == ["4", "7", "0"]


def test_a_lamp_is_as_bright_but_flashes_only_in_the_loop(tmp_path):
    name = "signal.2.lamp.red"
    rows = f"{name},pwm,0,,flash dim 25%"
    rig, loop = loop_of(tmp_path, rows, name)
    scan_for(rig, 2000)
    bench = on_the_bench(tmp_path, rows, lambda pins: (pins.darken(), pins.hold([name], 2000)), name)

    assert bench[-2:] == [(0, [1024]), (2000, [0])]
    assert {duty for _, [duty] in loop.changes} == {1024, 0}
    assert {later - earlier for (earlier, _), (later, _) in pairwise(loop.changes)} == {400}


def test_the_heartbeat_is_the_same_until_a_signals_device_fails_and_after_it_is_back(tmp_path):
    rows = "heartbeat,pi,26|signal.2.lamp.green,left,0"

    def script(chip, wait):
        wait(200)
        chip.connected = False
        wait(2000)
        chip.connected = True
        wait(1000)

    rig, loop = loop_of(tmp_path, rows, "heartbeat")
    script(rig.platform.devices["left"], lambda time: scan_for(rig, time))

    def on_pins(pins):
        script(pins.hardware.platform.devices["left"], lambda time: [pins.wait(PERIOD) for _ in range(time // PERIOD)])

    for changes in (loop.changes, on_the_bench(tmp_path, rows, on_pins, "heartbeat")):
        *beats, silence = sorted(later - earlier for (earlier, _), (later, _) in pairwise(changes))
        assert set(beats) == {PERIOD}
        assert silence >= 2000
