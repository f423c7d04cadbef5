"""From a track circuit's pin to its lamp's pin: Uitgeest in the real loop, on chips whose bus takes its time."""

from __future__ import annotations

import random
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from statistics import median, quantiles

from benchmarks.quiet import Quiet
from firmware_host.devices.transports.i2c import EmulatedBus
from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.emulation.world_wires import emulated_box
from firmware_host.iomap.bus_time import bus_times
from firmware_host.iomap.model import IoMap, Wire
from firmware_host.iomap.reader import load_io_map
from firmware_host.iomap.wiring import CONTROL_DEBOUNCE
from firmware_host.loop.main_loop import RunningBox
from interlocking.build import load_box
from interlocking.circuits.model import InputRole

ROUNDS, VACANCY = 8, 2
BITS_A_BYTE, BITS_TO_BEGIN_AND_END = 9, 2


class _SlowBus(EmulatedBus):
    """Sleeps for as long as each transfer is on the wire."""

    def __init__(self, bus: EmulatedBus, khz: int, written: Callable[[], None]) -> None:
        super().__init__()
        self._khz, self._written = khz, written
        self.busy = 0.0
        for address, chip in bus.chips.items():
            self.attach(address, chip)

    def write_byte(self, address: int, value: int) -> None:
        self._transfer(2)
        super().write_byte(address, value)

    def write_i2c_block_data(self, address: int, register: int, data: list[int]) -> None:
        self._transfer(2 + len(data))
        super().write_i2c_block_data(address, register, data)
        self._written()

    def read_i2c_block_data(self, address: int, register: int, length: int) -> list[int]:
        self._transfer(3 + length)
        return super().read_i2c_block_data(address, register, length)

    def _transfer(self, length: int) -> None:
        start = time.perf_counter()
        time.sleep((BITS_A_BYTE * length + BITS_TO_BEGIN_AND_END) / self._khz / 1000)
        self.busy += time.perf_counter() - start


class _Probe(EmulatedPlatform):
    def __init__(self, io_map: IoMap) -> None:
        super().__init__(io_map)
        self.bus = self.buses["i2c-1"] = _SlowBus(self.buses["i2c-1"], io_map.i2c_khz, self._look)
        self.times: list[float] = []
        self._awaited: tuple[Wire, float] | None = None

    def occupy_in_turn(self, running: RunningBox) -> None:
        wires = {wire.name: wire for wire in running.controller.io_map.wires}
        pairs = [(f"section.{name}.clear", f"panel.section.{name}.occupied") for name in running.box.sections]
        pairs = [(track, lamp) for track, lamp in pairs if track in wires and lamp in wires]
        for _ in range(ROUNDS):
            time.sleep(VACANCY)
            for track, lamp in (pair for pair in pairs if not self.is_on(wires[pair[1]])):
                self._awaited = wires[lamp], time.perf_counter()
                self.set_contact(wires[track], False)
                time.sleep(random.uniform(0.06, 0.07))
            for track, _ in pairs:
                self.set_contact(wires[track], True)
        running.stop()

    def _look(self) -> None:
        if (awaited := self._awaited) and self.is_on(awaited[0]):
            self.times.append((time.perf_counter() - awaited[1]) * 1000)
            self._awaited = None


def _with_debounce(io_map: IoMap, debounce: int) -> IoMap:
    """A track contact opens at once, so these pass for switches."""
    wires = (
        replace(wire, role=InputRole.SWITCH, debounce=debounce) if wire.role is InputRole.TRACK else wire
        for wire in io_map.wires
    )
    return replace(io_map, wires=tuple(wires))


def measure() -> Iterator[str]:
    shipped = load_io_map(box := load_box("uitgeest"), "uitgeest")
    for debounce, io_map in ((0, shipped), (CONTROL_DEBOUNCE, _with_debounce(shipped, CONTROL_DEBOUNCE))):
        probe = _Probe(io_map)
        running = emulated_box(box, probe)
        threading.Thread(target=probe.occupy_in_turn, args=[running], daemon=True).start()
        Quiet().run(running)
        (calculated,), slept = bus_times(io_map).values(), 1000 * probe.bus.busy / running.pace.timing().scans
        yield (
            f"Pin to pin with {debounce} ms debounce, {len(probe.times)} changes: median {median(probe.times):.1f} ms, "
            f"p99 {quantiles(probe.times, n=100)[98]:.1f} ms, with a period of {io_map.period} ms; "
            f"a round of the bus took {slept:.1f} ms, and {calculated:.1f} ms by calculation"
        )
