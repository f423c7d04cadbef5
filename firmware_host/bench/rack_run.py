"""Playing a test to a rack, and noting where it differs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from firmware_host.bench.trace import Level
from firmware_host.iomap.model import PLAY, SENSE
from interlocking.racktest.diagnosis import Observed
from interlocking.racktest.reference import Reference, Shown
from interlocking.racktest.steps import Case, Change, Look, TimeAllowance

_STEADY = {False: Shown.OFF, True: Shown.ON}


class RackPins(Protocol):
    @property
    def now(self) -> float: ...
    @property
    def readings(self) -> Mapping[str, Level]: ...
    def switch(self, name: str, on: bool) -> None: ...
    def wait(self, duration: float) -> set[str]: ...
    def need(self, names: Iterable[str]) -> None: ...


@dataclass(frozen=True)
class Mismatch:
    step: int
    look: Look
    shown: tuple[Shown, ...]
    at: float
    """On the bench's clock."""


@dataclass
class RackRun:
    reference: Reference
    allowance: TimeAllowance
    observed: Observed = field(default_factory=Observed)
    done: list[tuple[Case, list[Mismatch]]] = field(default_factory=list)
    failed: int = 0

    def play(self, pins: RackPins, cases: Sequence[Case], stop_after: int, progress: Callable[[], None]) -> None:
        """Plays the cases until `stop_after` have failed.

        A bench that falls behind puts all later steps off, so the rack always gets its time.
        """
        sensed, offset = [SENSE + name for name in self.reference.sensed], pins.now
        used = [*sensed, *(PLAY + name for name in self.reference.played)]
        for case in cases:
            mismatches = []
            for place, step in enumerate(case.steps):
                early = offset + step.at - pins.now
                if early > 0:
                    pins.wait(early)
                offset = pins.now - step.at
                if isinstance(step, Change):
                    pins.switch(PLAY + step.name, step.on)
                    continue
                changed, readings = pins.wait(self.allowance.look), pins.readings
                pins.need(used)
                shown = tuple(Shown.FLASHING if name in changed else _STEADY[bool(readings[name])] for name in sensed)
                if shown != step.expected:
                    self.observed.differing[self.observed.looks] = shown
                    mismatches.append(Mismatch(place, step, shown, offset + step.at))
                self.observed.looks += 1
            self.done.append((case, mismatches))
            if mismatches:
                self.failed += 1
            progress()
            if self.failed >= stop_after:
                return
