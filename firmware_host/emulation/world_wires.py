"""Joins the simulated world to emulated pins."""

from __future__ import annotations

from functools import partial

from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.iomap.drives import Pulse
from firmware_host.iomap.model import Wire
from firmware_host.loop.latches import Store
from firmware_host.loop.main_loop import RunningBox
from firmware_host.loop.world_wires import WorldWires
from interlocking.box import Box
from interlocking.simulation.world import World


class EmulatedWorldWires(WorldWires):
    """Lets the world work the pins of wired contacts, and lets pins feed the point machines that are wired."""

    reaches_pins = True

    def __init__(self, platform: EmulatedPlatform, world: World) -> None:
        super().__init__(world)
        self._platform = platform
        self._contacts = {wire.name: wire for wire in platform.io_map.wires if wire.role}
        self._motors: dict[str, Wire] = {}
        for wire in platform.io_map.wires:
            if wire.name in world.blades.motors:
                self._motors[wire.name] = wire
                if wire.opposite and wire.goes_both_ways:
                    self._motors[wire.opposite] = wire

    def set_wired_contact(self, name: str, closed: bool) -> None:
        if name in self._contacts:
            self._platform.set_contact(self._contacts[name], closed)

    def feed_motors(self, now: int) -> None:
        """Feeds the point machines, also after a scan that had no work: a pin may move later than its relay."""
        self._follow_motors(now)

    def _feed_motor(self, name: str, fed: bool, now: int) -> None:
        """Gives an assumed point a head start if its map says that it is quicker than the station's others."""
        usual, (point, _) = self._world.box.station.times.point_travel, self._world.blades.motors[name]
        head_start = max(usual - self._platform.io_map.assumed.get(point, usual), 0)
        super()._feed_motor(name, fed, now - head_start)

    def _is_fed(self, name: str) -> bool:
        wire = self._motors.get(name)
        if not wire:
            return super()._is_fed(name)
        if isinstance(wire.drive, Pulse) and self._fed[name]:  # A solenoid's spring finishes the throw.
            return not self._platform.is_on(self._motors[wire.opposite or name])
        return self._platform.shown(wire) is (wire.name == name)


def emulated_box(box: Box, platform: EmulatedPlatform, store: Store | None = None) -> RunningBox:
    """Makes a box that runs in real time on that platform's map, with the simulated world wired to its pins."""
    return RunningBox(box, platform.io_map, platform, store, partial(EmulatedWorldWires, platform))
