"""Coils that get a pulse. They share one supply, so they take turns, with a rest between."""

from __future__ import annotations

from collections.abc import Callable

from firmware_host.buses.device_link import DeviceLink
from firmware_host.iomap.drives import Pulse
from firmware_host.iomap.model import Wire


class Solenoid:
    """One coil on one pin. Only its supply switches it on."""

    def __init__(
        self, wire: Wire, link: DeviceLink, point: str | None = None, may_start: Callable[[], bool] = lambda: True
    ) -> None:
        """Takes the point that it throws, if any. In the queue, it lets others pass while `may_start` says no."""
        assert isinstance(wire.drive, Pulse)
        self.wire, self.point, self.may_start = wire, point, may_start
        self.length = wire.drive.length
        self.is_on = False
        self.can_be_driven = True
        self._link = link
        self._on_level, self._off_level = wire.level(100), wire.level(0)

    @property
    def value(self) -> int:
        return self._on_level if self.is_on and self.can_be_driven else self._off_level

    def has_taken(self, on: bool) -> bool:
        """Tells whether its device has switched it on, or off."""
        return self._link.has_taken(self.wire.pin, self._on_level if on else self._off_level)


class SolenoidSupply:
    """Feeds one coil at a time, and rests after each.

    A caller that must not wait uses `request`, and calls `advance` in each period. One that waits, and may cut a pulse
    short, takes the same steps itself: it waits until `free_at`, and calls `begin_pulse`, `end_pulse` and `rest`.
    """

    def __init__(self, rest: int) -> None:
        self.free_at: float = 0
        self.stuck: set[Solenoid] = set()
        """The coils that may have been left on, as their device failed during the pulse."""
        self.thrown_points: set[str] = set()
        """The points that have had a pulse."""
        self._rest = rest
        self._queue: list[Solenoid] = []
        self._fed: Solenoid | None = None
        self._ends_at: int | None = None

    def request(self, coil: Solenoid) -> None:
        """Puts a coil in the queue for one pulse. Signals go before points."""
        if coil.point:
            self._queue.append(coil)
        else:
            signals = [each for each in self._queue if not each.point]
            self._queue.insert(len(signals), coil)

    def withdraw(self, coil: Solenoid) -> None:
        """Takes a coil out of the queue. A pulse that has begun is finished."""
        if coil in self._queue:
            self._queue.remove(coil)

    def is_done_with(self, coil: Solenoid) -> bool:
        return coil not in self._queue and coil is not self._fed

    def is_busy(self, now: int) -> bool:
        return bool(self._fed or now < self.free_at or self._next_in_turn())

    def advance(self, now: int) -> Solenoid | None:
        """Takes the next step of the pulses in the queue, and gives the coil whose pin may have to change.

        A pulse is timed from when the device has switched the coil on, and the rest from when it has switched it off.
        """
        if self.stuck:
            self.stuck = {coil for coil in self.stuck if not (coil.can_be_driven and coil.has_taken(False))}
        coil = self._fed
        if coil is None:
            if self._queue and now >= self.free_at:
                self._begin_next_pulse()
            return self._fed
        if not coil.can_be_driven:
            self.stuck.add(coil)
            self.end_pulse(coil)
            self.rest(now)
        elif not coil.is_on:
            if coil.has_taken(False):
                self.rest(now)
        elif self._ends_at is None:
            if coil.has_taken(True):
                self._ends_at = now + coil.length
        elif now >= self._ends_at:
            self.end_pulse(coil)
        return coil

    def begin_pulse(self, coil: Solenoid) -> None:
        self._fed, self._ends_at = coil, None
        coil.is_on = True
        if coil.point:
            self.thrown_points.add(coil.point)

    def end_pulse(self, coil: Solenoid) -> None:
        coil.is_on = False

    def rest(self, now: float) -> None:
        self._fed, self.free_at = None, now + self._rest

    def _next_in_turn(self) -> Solenoid | None:
        return next((coil for coil in self._queue if coil.may_start()), None)

    def _begin_next_pulse(self) -> None:
        if coil := self._next_in_turn():
            self._queue.remove(coil)
            self.begin_pulse(coil)
