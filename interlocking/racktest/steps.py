"""A test: when each input changes, and when the outputs are looked at."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from interlocking.circuits.faults import Fault
from interlocking.racktest.reference import Shown


@dataclass(frozen=True)
class TimeAllowance:
    """How much time a rack is given, in milliseconds."""

    within: int = 250
    """For the rack to follow a change."""
    look: int = 500
    """The outputs are then watched this long. It must be more than half a flash."""
    tolerance: float = 0.1
    """Of a timed relay's delay, either way."""


@dataclass(frozen=True)
class Change:
    at: int
    name: str
    on: bool

    def __str__(self) -> str:
        return f"{self.name} {'on' if self.on else 'off'}"


@dataclass(frozen=True)
class Look:
    at: int
    expected: tuple[Shown, ...]


RackStep = Change | Look


@dataclass(frozen=True)
class Case:
    group: str
    name: str
    steps: tuple[RackStep, ...] = ()
    left_out: str = ""
    """Why it has no steps."""
    ends_as_begun: bool = False
    made_for: str = ""
    """The fault that a sequence was sought for. It finds others too."""


@dataclass(frozen=True)
class RackTest:
    cases: tuple[Case, ...]
    exposed: int
    """How many contact faults are sure to fail it."""
    unseen: tuple[Fault, ...]
    """Those that no test could show on these pins."""
    undecided: tuple[Fault, ...]


def end_of(case: Case, allowance: TimeAllowance) -> int:
    last = case.steps[-1]
    return last.at + (allowance.look if isinstance(last, Look) else allowance.within)


def choose(cases: Sequence[Case], wanted: Callable[[Case], bool], allowance: TimeAllowance) -> list[Case]:
    """Gives the wanted cases with the earlier ones that they build on, and takes out the time of the others."""
    last = max((place for place, case in enumerate(cases) if wanted(case)), default=-1)
    chosen, saved, ended = [], 0, 0
    for case in cases[: last + 1]:
        began = ended
        if case.steps:
            ended = end_of(case, allowance)
        if wanted(case) or (case.steps and not case.ends_as_begun):
            chosen.append(replace(case, steps=tuple(replace(step, at=step.at - saved) for step in case.steps)))
        else:
            saved += ended - began
    return chosen
