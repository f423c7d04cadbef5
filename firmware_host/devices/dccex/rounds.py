"""Repeating orders while the rails may be dead without a word: first the points, and then the signals over them."""

from __future__ import annotations

from collections.abc import Callable, Set

from firmware_host.devices.interface import PinSetup, Values

REST = 2000
"""Milliseconds between rounds. Each repeat may be a pulse through a solenoid."""


class Rounds:
    def __init__(self, setup: PinSetup, clock: Callable[[], int]) -> None:
        self._setup, self._clock = setup, clock
        self.points: frozenset[int] = frozenset()
        """Those that may be sent their order again."""
        self.is_last = False
        """Whether the round that follows a short's certain end is under way."""
        self._done: set[int] = set()
        self._next_at = 0

    def waits_for_points(self, pin: int, value: int | None) -> bool:
        return pin not in self._setup.motors and value != self._setup.safe[pin]

    def begin(self, is_last: bool = False) -> None:
        self._done = set()
        self.is_last |= is_last

    def sent(self, pin: int) -> None:
        if not self._done:
            self._next_at = self._clock() + REST
        self._done.add(pin)

    def take(self, pins: Set[int], values: Values, with_stops: bool) -> int | None:
        """The next of these pins. An `aspect` at stop is left out, as it is repeated anyway."""
        others = sorted(pins - self._setup.motors)
        signals = [pin for pin in others if self.waits_for_points(pin, values.get(pin))]
        stops = [pin for pin in others if with_stops and pin not in signals and pin not in self._setup.aspects]
        for pin in (*stops, *sorted(self.points & pins), *signals):
            if pin not in self._done:
                self.sent(pin)
                return pin
        self.is_last = False
        if self._clock() >= self._next_at:
            self.begin()
        return None
