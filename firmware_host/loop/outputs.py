"""From the circuit's relays to the orders for the output engine, with a class for each kind of drive."""

from __future__ import annotations

from firmware_host.buses.device_link import DeviceLink
from firmware_host.iomap.drives import Aspects, Servo, Steady
from firmware_host.iomap.model import Wire
from firmware_host.loop.latches import Latches
from firmware_host.outputs.levels import STOP_ASPECT, SteadyLevels, aspect_values
from firmware_host.outputs.servos import end_stop, width_after
from firmware_host.outputs.solenoids import Solenoid, SolenoidSupply
from interlocking.box import Box
from interlocking.plan.model import Position
from interlocking.rules.contacts import PointRelays
from interlocking.rules.lighting import DIMMED

NO_RELAY = -1


class WiredOutput:
    """Gives one pin its value.

    `value` is asked whenever a relay in `reads` has moved, and in every scan while it is `busy`.
    """

    busy = flashes = False
    has_track_circuit = True
    """For a point: whether a train on it would be seen."""

    def __init__(self, wire: Wire, link: DeviceLink, relays: Latches, point: PointRelays | None) -> None:
        self.wire, self.link, self.point, self._relays = wire, link, point, relays
        self.order: bool | None = None
        """On, off, or None to leave the thing alone."""
        self.reads: list[int] = []
        self._own, self._opposite = self._read(wire.name), self._read(wire.opposite)
        if point:
            self.positions = {point.ordered(each).name == wire.name: each for each in Position}
            """Where on and off each send the point."""
            self._writable = self._read(point.writable.name)
            self._may_run = {on: self._read(point.may_run(each).name) for on, each in self.positions.items()}
            self._locked = self._read(point.locked.name)

    def value(self, now: int, working: bool) -> int | None:
        raise NotImplementedError

    @property
    def has_arrived(self) -> bool:
        """Tells whether the device has carried the order out."""
        return self.link.has_taken(self.wire.pin, self.link.wanted[self.wire.pin])

    def may_start(self) -> bool:
        return not self.point or self._relays.state[self._may_run[bool(self.order)]]

    @property
    def may_hide_a_train(self) -> bool:
        """Tells whether a train may be on its point unseen, for want of a track circuit, until its route is free."""
        return bool(self.point) and not self.has_track_circuit and self._relays.state[self._locked]

    @property
    def may_be_repeated(self) -> bool:
        """Tells whether its point may be sent its order again.

        The order may never have arrived, so it is repeated only while the point may run either way.
        """
        needed = (self._locked, *self._may_run.values())
        return self.order is not None and self.has_track_circuit and all(self._relays.state[each] for each in needed)

    def _read(self, name: str | None) -> int:
        """Adds a relay to `reads`, and gives its number, or `NO_RELAY`."""
        number = self._relays.index.get(name or "", NO_RELAY)
        self.reads.append(number)
        return number

    def _take_order(self) -> None:
        """Sets `order` from the relays.

        A motor that has begun goes on. One that has had to wait begins only if the circuit lets it.
        """
        before = self.order
        if self._relays.is_up(self._own):
            self.order = True
        elif self._opposite == NO_RELAY or self._relays.is_up(self._opposite):
            self.order = False
        else:
            self.order = None
        if self.point and not (self._relays.state[self._writable] and (self.order is before or self.may_start())):
            self.order = None


class SteadyOutput(WiredOutput):
    def __init__(self, wire: Wire, link: DeviceLink, relays: Latches, point: PointRelays | None, box: Box) -> None:
        super().__init__(wire, link, relays, point)
        assert isinstance(wire.drive, Steady)
        output = box.circuit.outputs.get(wire.name)
        self._levels = SteadyLevels(wire)
        self._flasher = self._read(output.flasher if output else None)
        self._dimmer = self._read(DIMMED.name if wire.drive.dimmed else None)
        self._always_flashes = wire.drive.flashes
        self.flashes = self._always_flashes or self._flasher != NO_RELAY

    def value(self, now: int, working: bool) -> int | None:
        self._take_order()
        if self.order is None and (self.wire.goes_both_ways or self.wire.is_lone_motor):
            return None
        if not self.order:
            return self._levels.off
        state, flasher = self._relays.state, self._flasher
        flashing = self.flashes and (self._always_flashes or state[flasher] or flasher in self._relays.waiting)
        dimmed = self._dimmer != NO_RELAY and state[self._dimmer]
        return self._levels.on(now, flashing=flashing, dimmed=dimmed)


class ServoOutput(WiredOutput):
    def __init__(self, wire: Wire, link: DeviceLink, relays: Latches, point: PointRelays | None) -> None:
        super().__init__(wire, link, relays, point)
        assert isinstance(wire.drive, Servo)
        self._servo = wire.drive
        self._last_asked = 0
        self._width: float | None = wire.safe_value
        """None for a point at the start, since where it stands is not known."""

    def value(self, now: int, working: bool) -> int | None:
        before = self.order
        self._take_order()
        elapsed = now - self._last_asked if self.busy and self.order is before else 0
        self._last_asked = now
        if self.order is None:
            self.busy = False
            return None
        stop = end_stop(self._servo, self.order)
        self.busy = self._width != stop
        self._width = width_after(self._servo, self._width, stop, elapsed)
        return round(self._width)

    @property
    def has_arrived(self) -> bool:
        return self.link.has_taken(self.wire.pin, end_stop(self._servo, bool(self.order)))


class AspectOutput(WiredOutput):
    def __init__(self, wire: Wire, link: DeviceLink, relays: Latches, box: Box, signal: str) -> None:
        super().__init__(wire, link, relays, None)
        assert isinstance(wire.drive, Aspects)
        self._values = aspect_values(wire.drive).values()
        self._aspects = [self._read(box.signals[signal].aspect(name).name) for name in wire.drive.codes]

    def value(self, now: int, working: bool) -> int:
        for value, relay in zip(self._values, self._aspects, strict=True):
            if self._relays.is_up(relay):
                return value
        return STOP_ASPECT


class SolenoidOutput(WiredOutput):
    def __init__(
        self, wire: Wire, link: DeviceLink, relays: Latches, point: PointRelays | None, supply: SolenoidSupply
    ) -> None:
        super().__init__(wire, link, relays, point)
        self._coil = Solenoid(wire, link, point.name if point else None, self.may_start)
        self._supply = supply
        self._is_wanted = self._is_thrown = False
        if point:
            way = self.positions[True]
            self._thrown = self._read(point.thrown(way).name)
            self._lies = relays.index[point.lies(way).name]

    def value(self, now: int, working: bool) -> int:
        self._take_order()
        was_wanted, was_thrown = self._is_wanted, self._is_thrown
        self._coil.can_be_driven = working
        self._is_wanted = bool(self.order and working)
        if self.point:
            self._is_thrown = self._relays.state[self._thrown]
        if not self._is_wanted:
            self._supply.withdraw(self._coil)
        elif self._needs_pulse(not was_wanted, self._is_thrown and not was_thrown):
            self._supply.request(self._coil)
        return self._coil.value

    @property
    def has_arrived(self) -> bool:
        return self._supply.is_done_with(self._coil)

    def _needs_pulse(self, is_new_order: bool, is_thrown_again: bool) -> bool:
        """Tells whether to pulse. A point that is found as ordered needs none; one that has missed gets another."""
        if not self.point:
            return is_new_order
        if self._relays.state[self._lies]:
            return is_new_order and self.point.name in self._supply.thrown_points
        return is_new_order or (is_thrown_again and self.has_arrived)
