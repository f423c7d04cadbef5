"""Runs a box in simulated time, with the drivers and emulated chips between the world and the circuit."""

from __future__ import annotations

from functools import partial

from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.emulation.world_wires import EmulatedWorldWires
from firmware_host.iomap.drives import Aspects, Pulse, Steady
from firmware_host.iomap.model import IoMap, Wire
from firmware_host.iomap.wiring import aspect_outputs
from firmware_host.loop.controller import Controller
from firmware_host.loop.latches import Store
from firmware_host.outputs.levels import in_dark_phase
from interlocking.box import Box
from interlocking.simulation.rig import Rig


class EmulatedRig(Rig):
    def __init__(self, box: Box, io_map: IoMap, store: Store | None = None) -> None:
        super().__init__(box)
        self.platform = EmulatedPlatform(io_map)
        wires = partial(EmulatedWorldWires, self.platform)
        self.controller = Controller(self.world, io_map, self.platform, lambda: self.now, store, wires)
        self.hung: set[str] = set()
        """Buses that are not served."""
        self.controller.start()

    def next_events(self) -> tuple[int | None, ...]:
        return (
            *super().next_events(),
            self.now + self.controller.io_map.period if self.hung else self.controller.next_event,
        )

    def cycle(self) -> list[int]:
        self.controller.follow_world(self.now)
        buses = [bus for bus in self.controller.buses if bus.name not in self.hung]
        for bus in buses:
            for link in bus.links:
                if link.device.kind.rest and not link.fault:
                    link.due = 0  # Time stands still while the circuit settles.
            bus.read()
        changed = self.controller.scan_once(self.now)
        for bus in buses:
            bus.write()
        self.controller.world_wires.feed_motors(self.now)
        return changed

    def wrong_outputs(self) -> list[str]:
        """Names the outputs that should follow the circuit at once, and do not."""
        return [
            output.wire.name
            for port in self.controller.ports
            if port.working and not port.link.fault and port.link.device.bus_name not in self.hung
            for output in port.outputs
            if port.can_drive(output.wire.pin)
            and not (output.busy or self.controller.latches.waiting or isinstance(output.wire.drive, Pulse))
            and not (output.wire.opposite and output.order is None)
            and self.platform.shown(output.wire) != self._meant(output.wire)
        ]

    def _meant(self, wire: Wire) -> bool | str:
        if isinstance(wire.drive, Aspects):
            signal, codes = self.box.signals[aspect_outputs(self.box)[wire.name]], wire.drive.codes
            return next((code for name, code in codes.items() if self.scan[signal.aspect(name).name]), codes["red"])
        output = self.box.circuit.outputs.get(wire.name)
        flashes = isinstance(wire.drive, Steady) and (
            wire.drive.flashes or (output and output.flasher and self.scan[output.flasher])
        )
        if self.controller.latches.is_in_doubt(self.scan.index[wire.name]):
            return False
        return self.scan[wire.name] and not (flashes and in_dark_phase(self.now))
