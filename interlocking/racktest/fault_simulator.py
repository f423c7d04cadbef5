"""Many faulty racks at once. A relay's state is a whole number, with a bit for each rack: its lane.

Each fault has three lanes, with its timers as fast as allowed, exact, and as slow as allowed.
"""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from types import CodeType

from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Not, Noted
from interlocking.circuits.faults import TIME_FACTORS, Defect, Fault
from interlocking.racktest.composer import MOST_SCANS
from interlocking.racktest.reference import Reference, Shown
from interlocking.racktest.steps import Change, Look, RackStep, TimeAllowance

ALL = -1
MOST_FAULTS = 4096
"""In one go; the masks grow with the square of it."""

Possible = dict[Shown, int]
"""For one output: the faults under which it may look so."""


class FaultSimulator:
    def __init__(self, reference: Reference, allowance: TimeAllowance, faults: Sequence[Fault]) -> None:
        self.faults, self.every = faults, (1 << len(faults)) - 1
        self._program, self._look = reference.program, allowance.look
        self._index = index = self._program.index
        self._sensed = [(index[name], index.get(reference.flasher_of(name) or "")) for name in reference.sensed]
        masks: dict[tuple[str, Defect, int | None], int] = defaultdict(int)
        for lane, fault in enumerate(faults):
            masks[fault.relay, fault.defect, fault.contact] |= self._thrice(1 << lane)
        self._forced = {
            index[name]: (~masks.get((name, Defect.DEAD, None), 0), masks.get((name, Defect.STUCK, None), 0))
            for name, defect, _ in masks
            if defect in (Defect.DEAD, Defect.STUCK)
        }
        relays = reference.in_view.relays
        self._coils = {index[name]: self._compile(name, relay.coil, masks) for name, relay in relays.items()}
        self._delays = {
            number: self._delays_of(delay, allowance.tolerance, self._program.names[number], masks)
            for number, delay in self._program.delays.items()
        }
        self._state = [0] * len(index)
        self._stale = bytearray(number >= self._program.first_relay for number in range(len(index)))
        self._running: dict[int, dict[int, int]] = {}
        """For each timer: by when it picks up, the lanes in which it then does."""
        for name, on in reference.switched_on.items():
            self._put(index[name], ALL if on else 0)
        self._settle(0)

    def copy(self) -> FaultSimulator:
        twin = copy.copy(self)
        twin._state, twin._stale, twin._running = self._state.copy(), self._stale.copy(), self._running.copy()
        return twin

    def among(self, mask: int) -> Iterator[Fault]:
        """Gives the faults whose bits are set in a mask."""
        return (self.faults[lane] for lane, bit in enumerate(reversed(f"{mask & self.every:b}")) if bit == "1")

    def state_of(self, lane: int) -> frozenset[str]:
        bit = 1 << lane + len(self.faults)
        return frozenset(name for name, lanes in zip(self._program.names, self._state, strict=True) if lanes & bit)

    def exposed_by(self, steps: Iterable[RackStep]) -> int:
        """Plays the steps, and gives the faults that are sure to fail them."""
        passing = self.every
        for look, outputs in self.play(steps):
            for expected, possible in zip(look.expected, outputs, strict=True):
                passing &= possible[expected]
        return self.every & ~passing

    def play(self, steps: Iterable[RackStep]) -> Iterator[tuple[Look, list[Possible]]]:
        known: dict[tuple[tuple[int, int], ...], Possible] = {}
        for step in steps:
            self._pass_until(step.at)
            if isinstance(step, Change):
                self._put(self._index[step.name], ALL if step.on else 0)
                self._settle(step.at)
                continue
            first = self._outputs()
            self._pass_until(step.at + self._look)
            pairs = list(zip(first, self._outputs(), strict=True))
            known = {pair: known.get(pair) or self._possible(pair) for pair in pairs}
            yield step, [known[pair] for pair in pairs]

    def _outputs(self) -> list[tuple[int, int]]:
        state = self._state
        return [(state[lit], 0 if flasher is None else state[flasher]) for lit, flasher in self._sensed]

    def _possible(self, samples: Iterable[tuple[int, int]]) -> Possible:
        """Gives how an output may look under each fault.

        One that depends on the exact timing may be caught changing, which looks like flashing.
        """
        off = on = flashing = 0
        for lit, flashes in samples:
            off, on, flashing = off | ~lit, on | lit & ~flashes, flashing | lit & flashes
        size = len(self.faults)
        off, on, flashing = ((each | each >> size | each >> 2 * size) & self.every for each in (off, on, flashing))
        unsure = off & on | flashing & (off | on)
        return {Shown.OFF: off | unsure, Shown.ON: on | unsure, Shown.FLASHING: flashing | unsure}

    def _pass_until(self, time: int) -> None:
        while self._running and (now := min(map(min, self._running.values()))) <= time:
            for number, dues in self._running.items():
                if now in dues:
                    self._stale[number] = 1
            self._settle(now)

    def _put(self, number: int, lanes: int) -> None:
        if forced := self._forced.get(number):
            lanes = lanes & forced[0] | forced[1]
        if lanes != self._state[number]:
            self._state[number] = lanes
            for reader in self._program.readers[number]:
                self._stale[reader] = 1

    def _settle(self, now: int) -> None:
        stale, state, coils, delays = self._stale, self._state, self._coils, self._delays
        for _ in range(MOST_SCANS):
            number = stale.find(1)
            if number < 0:
                return
            while number >= 0:
                stale[number] = 0
                fed = coils[number](state)
                self._put(number, self._timed(number, fed, now) if number in delays else fed)
                number = stale.find(1, number + 1)

    def _timed(self, number: int, fed: int, now: int) -> int:
        up, waiting, dues = self._state[number] & fed, 0, {}
        for due, lanes in self._running.pop(number, {}).items():
            if due <= now:
                up |= lanes & fed
            elif still_fed := lanes & fed:
                dues[due], waiting = still_fed, waiting | still_fed
        for delay, lanes in self._delays[number]:
            if begun := lanes & fed & ~up & ~waiting:
                dues[now + delay] = dues.get(now + delay, 0) | begun
        if dues:
            self._running[number] = dues
        return up

    def _thrice(self, lanes: int) -> int:
        return lanes | lanes << len(self.faults) | lanes << 2 * len(self.faults)

    def _delays_of(
        self, delay: int, tolerance: float, name: str, masks: dict[tuple[str, Defect, int | None], int]
    ) -> list[tuple[int, int]]:
        wrong = {factor: masks.get((name, defect, None), 0) for defect, factor in TIME_FACTORS.items()}
        return [
            (
                max(round(delay * factor * (1 + (third - 1) * tolerance)), 1),
                lanes & self.every << third * len(self.faults),
            )
            for factor, lanes in (wrong | {1.0: ~sum(wrong.values())}).items()
            for third in range(3)
        ]

    def _compile(
        self, name: str, coil: Expr, masks: dict[tuple[str, Defect, int | None], int]
    ) -> Callable[[list[int]], int]:
        """Gives a coil's function over all lanes, with the contact faults built in.

        Nothing that a user wrote is in its source.
        """
        places, constants = count(), list[int]()

        def source(part: Expr, is_front: bool) -> str:
            if isinstance(part, Not | Noted):
                return source(part.inner, is_front != isinstance(part, Not))
            if isinstance(part, AllOf | AnyOf):
                sign, empty = ("&", "-1") if isinstance(part, AllOf) == is_front else ("|", "0")
                return f"({sign.join([source(each, is_front) for each in part.parts]) or empty})"
            assert isinstance(part, Contact)
            contact, place = f"{'' if is_front else '~'}s[{self._index[part.name]}]", next(places)
            opened, bridged = (masks.get((name, each, place), 0) for each in (Defect.OPEN, Defect.BRIDGED))
            if not opened and not bridged:
                return contact
            constants.extend((~opened, bridged))
            return f"({contact}&m[{len(constants) - 2}]|m[{len(constants) - 1}])"

        function: Callable[[list[int]], int] = eval(_code(source(coil, True)), {"__builtins__": {}, "m": constants})
        return function


@lru_cache(maxsize=20_000)
def _code(source: str) -> CodeType:
    return compile(f"lambda s: {source}", "<lanes>", "eval")


def in_batches(faults: Sequence[Fault]) -> list[Sequence[Fault]]:
    return [faults[first : first + MOST_FAULTS] for first in range(0, len(faults), MOST_FAULTS)]
