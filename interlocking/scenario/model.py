"""A scenario that has been read, and what it is played on."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from interlocking.box import Box
from interlocking.circuits.scan import Scan
from interlocking.simulation.world import World
from interlocking.text.mistakes import Place, Remark, printable


class Desk(Protocol):
    """A box that can be worked, in simulated or in real time."""

    box: Box
    world: World
    scan: Scan
    now: int

    def wrong_outputs(self) -> list[str]: ...


Action = Callable[[Desk], Iterator[int]]
"""Yields the milliseconds that must pass before it goes on; after 0, only the circuit settles."""
Check = Callable[[Desk], str | None]
"""Gives what is so instead, or None if an expectation is met."""


class Need(Enum):
    """What a step needs beyond an ordinary desk."""

    SINGLE_SCANS = auto()
    PROPERTIES = auto()


class Unmet(Exception):
    """An `expect` that did not come true. Its arguments are what is so instead, and then any reasons."""


@dataclass(frozen=True)
class Failure:
    remark: Remark
    reasons: tuple[str, ...]

    def __str__(self) -> str:
        return "\n".join([str(self.remark), *(f"      {printable(reason)}" for reason in self.reasons)])


@dataclass(frozen=True)
class Step:
    place: Place
    text: str
    action: Action


@dataclass(frozen=True)
class Scenario:
    name: str
    steps: tuple[Step, ...]
    box: Box
    """The box to play it on, which has the watching relays if a step needs them."""
    needs: frozenset[Need]

    def play(self, desk: Desk) -> Iterator[int | Failure]:
        """Yields the times to wait, and ends with a failure if an `expect` fails."""
        for step in self.steps:
            try:
                yield from step.action(desk)
            except Unmet as unmet:
                yield Failure(Remark(step.place, f"{step.text}: {unmet.args[0]}"), unmet.args[1:])
                return
