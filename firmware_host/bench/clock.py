"""The bench's time, in milliseconds from its start."""

from __future__ import annotations

import time

from firmware_host.emulation.contacts import Outside


class RealClock:
    is_simulated = False

    def __init__(self, period: int) -> None:
        self.outside: list[Outside] = []
        self._period, self._origin = period, time.monotonic()

    @property
    def now(self) -> float:
        return (time.monotonic() - self._origin) * 1000

    def pause(self, until: float) -> None:
        """Sleeps until that time, or until the pins should be looked at again."""
        time.sleep(max(min(until - self.now, self._period), 0) / 1000)
        for each in self.outside:
            each.advance(self.now)

    def spend(self, bus_time: float) -> None:
        """Does nothing, since a real bus takes its time by itself."""


class SimulatedClock:
    is_simulated = True

    def __init__(self) -> None:
        self.outside: list[Outside] = []
        self.now = 0.0

    def pause(self, until: float) -> None:
        self._advance()
        then = min([until, *(each.next_event for each in self.outside)])
        if then > self.now:
            self.now = then
            self._advance()

    def spend(self, bus_time: float) -> None:
        """Lets the time of one read pass. Nothing may have been written since the last pause."""
        end = self.now + bus_time
        while self.now < end and any(each.next_event <= end for each in self.outside):
            self.pause(end)
        self.now = end

    def _advance(self) -> None:
        for each in self.outside:
            each.advance(self.now)


Clock = RealClock | SimulatedClock
