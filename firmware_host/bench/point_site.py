"""Hands and eyes for the test of a point: a person's where the thing is real, and else the simulation's."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import TypeVar

from firmware_host.bench.operator import NO, SKIP, YES, Operator, Prompt, poll_answer
from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.model import IoMap
from interlocking.scenario.model import Desk

GLANCE = 50
_T = TypeVar("_T")
Doing = Generator[int, None, _T]


class NotTested(Exception):
    """Ends a check that cannot be made. Its text says why."""


class PointSite:
    """Works controls and looks at outputs, by asking the operator or in the simulation."""

    def __init__(self, desk: Desk, io_map: IoMap, operator: Operator | None) -> None:
        self.desk, self._operator = desk, operator
        self._wires = {wire.name: wire for wire in io_map.wires}
        self._emulation = desk.platform if isinstance(desk, EmulatedRig) else None

    def is_wired(self, name: str) -> bool:
        return name in self._wires

    @property
    def is_real(self) -> bool:
        return not self._emulation

    def shows(self, output: str) -> bool:
        """Tells whether an output is on, as far as the bench knows without eyes."""
        wire = self._wires.get(output)
        return self._emulation.is_on(wire) if self._emulation and wire else self.desk.scan[output]

    def work(self, controls: str, by_hand: Iterator[int], instruction: str, done: Callable[[], bool]) -> Iterator[int]:
        """Works a control, or has it worked if it is real. `controls` is how the names of its contacts begin."""
        if self.is_real and any(wire.role and name.startswith(controls) for name, wire in self._wires.items()):
            yield from self.have_done(instruction, done)
        else:
            yield from by_hand

    def have_done(self, instruction: str, done: Callable[[], bool]) -> Iterator[int]:
        if not self._operator:
            raise NotTested(f"nobody is there to {instruction[0].lower()}{instruction[1:]}")
        self._operator.ask(Prompt(f"{instruction}. Press Enter if nothing happens, or s to skip."))
        while not done():
            answer = poll_answer(self._operator)
            if answer == "":
                return
            if answer == SKIP:
                raise NotTested("it was skipped")
            yield GLANCE

    def sees(self, question: str, outputs: Iterable[str], as_known: bool) -> Doing[bool]:
        """Asks the operator whether something is so. What the bench knows to be wrong needs no asking."""
        if not self.is_real or not as_known:
            return as_known
        if not any(map(self.is_wired, outputs)):
            raise NotTested("it is not wired")
        if not self._operator:
            raise NotTested("nobody is there to look")
        self._operator.ask(Prompt(f"{question} Type y, n or s."))
        while (answer := poll_answer(self._operator)) not in (YES, NO):
            if answer == SKIP:
                raise NotTested("it was skipped")
            yield GLANCE
        return answer == YES
