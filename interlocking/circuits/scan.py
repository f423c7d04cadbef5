"""The scan that runs. It evaluates, in order, only the coils whose contacts have moved."""

from __future__ import annotations

import copy
from collections.abc import Collection, Mapping

from interlocking.circuits.program import Program


class Scan:
    """A circuit with its state. Everything starts de-energised."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.names, self.index = program.names, program.index
        self.state = [False] * len(self.names)
        self._coils, self._readers, self._delays = program.coils, program.readers, program.delays
        self._deadlines: dict[int, int] = {}
        self._stale = bytearray(number >= program.first_relay for number in range(len(self.names)))
        self._changed: list[int] = []
        self.powered = True
        self.had_work = False
        """Whether the last scan did anything. It may have started a timer without changing a relay."""

    def __getitem__(self, name: str) -> bool:
        return self.state[self.index[name]]

    def copy(self) -> Scan:
        twin = copy.copy(self)
        twin.state, twin._stale = self.state.copy(), self._stale.copy()
        twin._deadlines, twin._changed = self._deadlines.copy(), self._changed.copy()
        return twin

    def cut_power(self) -> None:
        """Drops every relay, except the latched ones. The next scan is the first with power."""
        self._deadlines.clear()
        for number in range(self.program.first_relay, len(self.state)):
            self._stale[number] = 1
            if self.state[number] and number not in self.program.latched:
                self.state[number] = False
                self._changed.append(number)

    def set_power(self, on: bool) -> None:
        if self.powered and not on:
            self.cut_power()
        self.powered = on

    def restore(self, up: Collection[str]) -> None:
        """Puts up, before the first scan, the latched relays that an earlier run left up."""
        for number in self.program.latched:
            self.state[number] = self.names[number] in up

    def resume(self, up: Collection[str], timers: Mapping[str, int], now: int) -> None:
        """Takes up the state that another scan of the same circuit was in."""
        self.cut_power()
        self.state[:] = [name in up for name in self.names]
        self._deadlines = {self.index[name]: now + left for name, left in timers.items()}
        self._changed = []

    def set_input(self, number: int, value: bool) -> None:
        if self.state[number] != value:
            self.state[number] = value
            self._changed.append(number)
            for reader in self._readers[number]:
                self._stale[reader] = 1

    def run(self, now: int) -> list[int]:
        """Runs one scan. Gives the inputs and relays that have changed since the scan before."""
        state, stale, coils, readers, delays = self.state, self._stale, self._coils, self._readers, self._delays
        changed, self._changed = self._changed, []
        for number, deadline in self._deadlines.items():
            if deadline <= now:
                stale[number] = 1
        next_stale = stale.find
        number = next_stale(1) if self.powered else -1
        self.had_work = number >= 0 or bool(changed)
        while number >= 0:
            stale[number] = 0
            up = coils[number](state)
            if number in delays:
                up = self._timed(number, up, now)
            if up is not state[number]:
                state[number] = up
                changed.append(number)
                # A reader earlier in the list stays stale, and sees the change in the next scan.
                for reader in readers[number]:
                    stale[reader] = 1
            number = next_stale(1, number + 1)
        return changed

    def _timed(self, number: int, fed: bool, now: int) -> bool:
        if fed and not self.state[number] and self._deadlines.setdefault(number, now + self._delays[number]) > now:
            return False
        self._deadlines.pop(number, None)
        return fed

    def time_left(self, now: int) -> dict[int, int]:
        """Gives the time left for each timed relay that is fed and has yet to pick up."""
        return {number: deadline - now for number, deadline in self._deadlines.items()}

    def timers(self, now: int) -> dict[str, int]:
        """Gives the time left, by name."""
        return {self.names[number]: left for number, left in self.time_left(now).items()}

    @property
    def next_deadline(self) -> int | None:
        return min(self._deadlines.values(), default=None)
