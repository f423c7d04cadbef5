"""The record of a run on the bench, from which every report is written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from firmware_host.bench.pins import DeviceFailed, Stopped
from firmware_host.bench.trace import PinTrace

NOT_REACHED = "the run ended before this"


class Outcome(StrEnum):
    FAIL = "fail"
    ERROR = "error"
    """The bench itself could not do its work."""
    NOT_TESTED = "not tested"
    PASS = "pass"


Wave = list[tuple[float, bool | str | None]]
"""From each time on: on, off, "flashing", or not known."""


@dataclass(frozen=True)
class TimingDiagram:
    start: float
    end: float
    mark: float
    """From here on, the outputs should have been right."""
    waves: dict[str, Wave]


@dataclass(frozen=True)
class CheckResult:
    group: str
    name: str
    outcome: Outcome
    words: str = ""
    details: tuple[str, ...] = ()
    wrong_side: bool = False
    diagram: TimingDiagram | None = None


@dataclass
class Record:
    title: str
    facts: list[str] = field(default_factory=list)
    lists: dict[str, list[str]] = field(default_factory=dict)
    """What is too long for a terminal, by heading."""
    trace: PinTrace = field(default_factory=PinTrace)
    began: datetime = field(default_factory=lambda: datetime.now().astimezone())
    cut_short: bool = False
    progress: Callable[[str, int, int], None] = lambda *_: None
    _results: dict[tuple[str, str], CheckResult] = field(default_factory=dict)

    def plan(self, group: str, names: Iterable[str]) -> None:
        """Enters checks that are to come. One that is never reached stays in the record as not tested."""
        self._results |= {(group, name): CheckResult(group, name, Outcome.NOT_TESTED, NOT_REACHED) for name in names}

    def add(self, result: CheckResult) -> None:
        self._results[result.group, result.name] = result

    def judge(self, group: str, name: str, wrong: str | None, right: str = "") -> None:
        """Records a failure if `wrong` says anything, and otherwise a pass."""
        self.add(CheckResult(group, name, Outcome.FAIL if wrong else Outcome.PASS, wrong or right))

    def leave_out(self, group: str, name: str, reason: str) -> None:
        self.add(CheckResult(group, name, Outcome.NOT_TESTED, reason))

    @contextmanager
    def trying(self, group: str, name: str) -> Iterator[None]:
        """Records a device that fails within the `with` as an error of this one check."""
        try:
            yield
        except DeviceFailed as failure:
            self.add(CheckResult(group, name, Outcome.ERROR, str(failure)))

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        """Marks the record as cut short if the user stops the run within the `with`."""
        try:
            yield
        except Stopped:
            self.cut_short = True

    @property
    def results(self) -> list[CheckResult]:
        """Lists the results, the gravest first, and otherwise as they were run."""
        return sorted(self._results.values(), key=lambda each: (not each.wrong_side, list(Outcome).index(each.outcome)))

    @property
    def counts(self) -> Counter[Outcome]:
        return Counter(each.outcome for each in self._results.values())

    @property
    def is_faultless(self) -> bool:
        return not (self.counts[Outcome.FAIL] or self.counts[Outcome.ERROR] or self.cut_short)

    @property
    def passed(self) -> bool:
        return self.is_faultless and self.counts[Outcome.PASS] > 0

    @property
    def summary(self) -> str:
        counts = self.counts
        parts = [f"{counts[Outcome.PASS]} passed", f"{counts[Outcome.FAIL]} failed"]
        parts += [f"{counts[Outcome.ERROR]} with an error", f"{counts[Outcome.NOT_TESTED]} not tested"]
        summary = ", ".join(parts)
        return f"{summary}; the run was stopped" if self.cut_short else summary
