"""What is on the bench: a design and its IO map, on real hardware or emulated."""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from firmware_host.bench.clock import Clock, RealClock, SimulatedClock
from firmware_host.bench.pins import Pins
from firmware_host.bench.reports.record import CheckResult, Outcome, Record
from firmware_host.devices.model import Platform
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.emulation.harness import EmulatedHarness, WiringFault
from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.emulation.rack import EmulatedRack, WiredRack
from firmware_host.iomap.first_map import Purpose, first_map
from firmware_host.iomap.model import PLAY, SENSE, IoMap
from firmware_host.iomap.reader import MAP_FILE, MapReader
from firmware_host.iomap.schema import WIRING_FILE
from firmware_host.service.claims import claimed
from firmware_host.service.termination import termination_handler
from interlocking.circuits.faults import Fault
from interlocking.racktest.reference import Design, Reference
from interlocking.text.source import Source


def rack_on(design: Design, io_map: IoMap) -> Reference:
    """Gives the rack that a map is wired to. A `play` or `sense` pin whose namesake is wired too is a harness's."""
    names = dict.fromkeys(wire.name for wire in io_map.wires)
    looped = {*io_map.loops, *io_map.loops.values()}
    played, sensed = (
        tuple(name.removeprefix(prefix) for name in names if name.startswith(prefix) and name not in looped)
        for prefix in (PLAY, SENSE)
    )
    return Reference(design, played, sensed)


@dataclass
class Setup:
    design: Design
    maps: MapReader
    emulated: bool
    fault: Fault | WiringFault | None = None
    """Is built into the emulation."""
    harness: EmulatedHarness | None = None
    """The emulated one, while the pins are open."""
    unsafe: list[str] = field(default_factory=list)
    """What could not be made safe at the end."""

    stops_gently: bool = False
    """Ctrl-C and the like then end the test and keep its record. Otherwise they raise KeyboardInterrupt."""
    stopping: bool = False

    @staticmethod
    def of(design: Design, io: str | None, emulate: bool, purpose: Purpose) -> Setup:
        """Sets a design up on its map. Without one, it is emulated on the map that `wire` would write."""
        if io:
            return Setup(design, MapReader.of(design, io), emulate)
        texts = first_map(design, purpose if design.box else Purpose.RACK)
        return Setup(design, MapReader(design, Source(MAP_FILE, texts[0]), Source(WIRING_FILE, texts[1])), True)

    @property
    def io_map(self) -> IoMap:
        return self.maps.for_bench

    def seed_fault(self, seed: int, among: list[Fault] | list[WiringFault]) -> None:
        self.fault = among[random.Random(seed).randrange(len(among))] if among else None

    @contextmanager
    def pins(self, io_map: IoMap | None = None, live: bool = False, through_relays: bool = False) -> Iterator[Pins]:
        """Opens the pins, with outputs safe before and after. With `live`, an emulation runs in real time."""
        io_map = io_map or self.io_map
        clock: Clock = SimulatedClock() if self.emulated and not live else RealClock(io_map.period)
        platform: Platform = self._emulate(io_map, clock, through_relays) if self.emulated else RealPlatform()
        with self.in_use():
            pins = Pins(io_map, platform, clock, lambda: self.stopping)
            try:
                pins.start()
                yield pins
            finally:
                self.unsafe += pins.close()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        self.stopping = False
        with claimed(None if self.emulated else self.io_map), termination_handler(self._stop):
            yield

    @contextmanager
    def recording(self, what: str) -> Iterator[Record]:
        hardware = "emulated" if self.emulated else "real"
        yield (record := Record(f"{self.design.name}: {what}, on {hardware} hardware"))
        if self.unsafe:
            record.add(CheckResult("devices", "leaving the outputs safe", Outcome.ERROR, "; ".join(self.unsafe)))
            self.unsafe.clear()

    def _stop(self) -> None:
        """Stops the run on a signal. A second signal must not break into the clearing up."""
        was_stopping, self.stopping = self.stopping, True
        if not (was_stopping or self.stops_gently):
            raise KeyboardInterrupt

    def _emulate(self, io_map: IoMap, clock: Clock, through_relays: bool) -> EmulatedPlatform:
        platform, fault = EmulatedPlatform(io_map), self.fault
        in_wiring, in_rack = (fault, None) if isinstance(fault, WiringFault) else (None, fault)
        self.harness = EmulatedHarness(io_map, platform, self.design.at_rest, in_wiring, through_relays)
        clock.outside.append(self.harness)
        if (reference := rack_on(self.design, io_map)).sensed:
            clock.outside.append(WiredRack(EmulatedRack(reference, in_rack), reference, io_map, platform))
        return platform
