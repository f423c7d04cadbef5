"""From the circuit's outputs to what a pin is given: flashing, brightness, servo travel and aspects."""

from __future__ import annotations

from firmware_host.iomap.drives import Aspects, Servo, Steady
from firmware_host.iomap.model import Wire
from firmware_host.loop.buses import Link
from firmware_host.loop.latches import Latches
from interlocking.box import Box
from interlocking.plan.model import Position
from interlocking.rules.contacts import PointRelays
from interlocking.rules.lighting import DIMMED

FLASH_PERIOD = 800
"""75 flashes a minute, all in step."""


def in_dark_phase(now: int) -> bool:
    return now % FLASH_PERIOD >= FLASH_PERIOD // 2


class Output:
    """One pin. `value` is asked whenever a relay in `reads` has moved, and in every scan while it is `busy`."""

    busy = flashes = False
    has_track_circuit = True
    """For a point: whether a train on it would be seen."""

    def __init__(self, wire: Wire, link: Link, relays: Latches, point: PointRelays | None) -> None:
        self.wire, self.link, self.point, self._relays = wire, link, point, relays
        self.order: bool | None = None
        """On, off, or None to leave the thing alone."""
        self.reads: list[int] = []
        self._own, self._opposite = self._read(wire.name), self._read(wire.opposite)
        if point:
            ways = {point.ordered(each).name == wire.name: each for each in Position}
            self.positions, self._writable = ways, self._read(point.writable.name)
            self._may_run = {on: self._read(point.may_run(each).name) for on, each in ways.items()}
            self._locked = self._read(point.locked.name)

    def value(self, now: int, working: bool) -> int | None:
        raise NotImplementedError

    @property
    def has_arrived(self) -> bool:
        """Whether the device has carried the order out."""
        return self.link.has_taken(self.wire.pin, self.link.wanted[self.wire.pin])

    @property
    def may_start(self) -> bool:
        return not self.point or self._relays.state[self._may_run[bool(self.order)]]

    @property
    def may_hide_a_train(self) -> bool:
        """Without a track circuit, only its route's release shows that no train is on a point."""
        return bool(self.point) and not self.has_track_circuit and self._relays.state[self._locked]

    @property
    def may_be_repeated(self) -> bool:
        """For a point. Its order may never have arrived, so it is repeated only while it may run either way."""
        needed = (self._locked, *self._may_run.values())
        return self.order is not None and self.has_track_circuit and all(self._relays.state[each] for each in needed)

    def _read(self, name: str | None) -> int:
        number = self._relays.index.get(name or "", -1)
        self.reads.append(number)
        return number

    def _take_order(self) -> None:
        """A motor that has begun goes on. One that has had to wait begins only if the circuit lets it."""
        is_up, before = self._relays.is_up, self.order
        self.order = True if is_up(self._own) else False if self._opposite < 0 or is_up(self._opposite) else None
        if self.point and not (self._relays.state[self._writable] and (self.order is before or self.may_start)):
            self.order = None


class SteadyOutput(Output):
    def __init__(self, wire: Wire, link: Link, relays: Latches, point: PointRelays | None, box: Box) -> None:
        super().__init__(wire, link, relays, point)
        assert isinstance(wire.drive, Steady)
        self._drive, output = wire.drive, box.circuit.outputs.get(wire.name)
        self._flasher = self._read(output.flasher if output else None)
        self._dimmer = self._read(DIMMED.name if self._drive.dimmed else None)
        self.flashes = self._drive.flashes or self._flasher >= 0
        self._off, self._on, self._low = map(wire.level, (0, self._drive.bright, self._drive.dimmed or 0))

    def value(self, now: int, working: bool) -> int | None:
        self._take_order()
        if not self.order:
            is_left_alone = self.order is None and (self.wire.goes_both_ways or self.wire.is_lone_motor)
            return None if is_left_alone else self._off
        state, flasher = self._relays.state, self._flasher
        if (
            self.flashes
            and in_dark_phase(now)
            and (self._drive.flashes or state[flasher] or flasher in self._relays.waiting)
        ):
            return self._off
        return self._low if self._dimmer >= 0 and state[self._dimmer] else self._on


class ServoOutput(Output):
    """Where a point's servo stands at the start is not known, so its first move is at the servo's own speed."""

    def __init__(self, wire: Wire, link: Link, relays: Latches, point: PointRelays | None) -> None:
        super().__init__(wire, link, relays, point)
        assert isinstance(wire.drive, Servo)
        self._drive, self._last = wire.drive, 0
        self._width: float | None = wire.safe_value

    def value(self, now: int, working: bool) -> int | None:
        before, was_moving, drive = self.order, self.busy, self._drive
        self._take_order()
        elapsed, self._last, self.busy = (now - self._last) * (was_moving and before is self.order), now, False
        if self.order is None:
            return None
        stop = drive.on if self.order else drive.off
        self.busy = self._width != stop
        step = abs(drive.on - drive.off) * (elapsed / drive.time if drive.time else 1)
        self._width = stop if self._width is None else min(max(stop, self._width - step), self._width + step)
        return round(self._width)

    @property
    def has_arrived(self) -> bool:
        return self.link.has_taken(self.wire.pin, self._drive.on if self.order else self._drive.off)


class AspectOutput(Output):
    def __init__(self, wire: Wire, link: Link, relays: Latches, box: Box, signal: str) -> None:
        super().__init__(wire, link, relays, None)
        assert isinstance(wire.drive, Aspects)
        self._aspects = [self._read(box.signals[signal].aspect(name).name) for name in wire.drive.codes]

    def value(self, now: int, working: bool) -> int:
        return next((place for place, number in enumerate(self._aspects) if self._relays.is_up(number)), 0)
