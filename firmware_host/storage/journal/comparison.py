"""Compares the outputs of a replay with those of the run."""

from __future__ import annotations

from dataclasses import dataclass, replace

from firmware_host.storage.journal.replay import LEEWAY, Replay, ReplayedScan


@dataclass(frozen=True)
class Difference:
    """A span of time in which the replay's outputs are not those of the run."""

    since: int
    until: int | None
    """None if the outputs never agree again."""
    outputs: tuple[str, ...]
    """Those with which it begins."""


@dataclass(frozen=True)
class _Unmatched:
    """A change of an output on one side only."""

    time: int
    in_run: bool


class Comparison:
    """Finds the differences, scan by scan.

    The same circuit must change each output in the same scan; another may be a little early or late.
    """

    def __init__(self, replay: Replay) -> None:
        self._compared, self._is_exact = replay.release.outputs, replay.is_same_circuit
        self._unmatched: dict[str, _Unmatched] = {}
        self._ended: list[Difference] = []
        self._last_of_run = replay.run.last
        self.scans = self.changes = self.gaps = self.greatest_shift = 0
        self.not_compared: set[str] = set()
        """Outputs that have changed in the replay, and that the run is not known to have had."""

    def see(self, step: ReplayedScan) -> None:
        if step.after_gap and self.scans > 0:
            self.gaps += 1
        if not step.is_extra:
            self.scans += 1
        self.changes += len(step.recorded)
        if step.taken_up:
            until = step.taken_up.time
            self._ended += (replace(each, until=until) for each in self._outstanding(until))
            self._unmatched.clear()
        self.not_compared |= step.outputs.keys() - self._compared
        replayed = {name: on for name, on in step.outputs.items() if name in self._compared}
        for name in {name for name, _ in replayed.items() ^ step.recorded.items()}:
            if name not in self._unmatched:
                self._unmatched[name] = _Unmatched(step.time, name in step.recorded)
            elif (name in replayed) != (name in step.recorded):
                self._match(name, _Unmatched(step.time, name in step.recorded))

    def differences(self, end: int) -> list[Difference]:
        """Gives those that begin by `end`, in order. Those that overlap are one."""
        joined: list[Difference] = []
        found = (each for each in (*self._ended, *self._outstanding(self._last_of_run)) if each.since <= end)
        for each in sorted(found, key=lambda each: (each.since, each.outputs)):
            last = joined[-1] if joined else None
            if last and (last.until is None or each.since <= last.until):
                until = None if last.until is None or each.until is None else max(last.until, each.until)
                outputs = last.outputs + each.outputs if each.since == last.since else last.outputs
                joined[-1] = Difference(last.since, until, outputs)
            else:
                joined.append(each)
        return joined

    def _match(self, name: str, second: _Unmatched) -> None:
        """Notes that the two agree again: the other side has followed, or this one has gone back."""
        first = self._unmatched.pop(name)
        shift = second.time - first.time
        if self._is_exact or first.in_run == second.in_run or shift > LEEWAY:
            self._ended.append(Difference(first.time, second.time, (name,)))
        else:
            self.greatest_shift = max(self.greatest_shift, shift)

    def _outstanding(self, record_ends: int) -> list[Difference]:
        """Gives the differences that have not ended.

        What another circuit did just before the record ends, the run may have done just after.
        """
        return [
            Difference(each.time, None, (name,))
            for name, each in self._unmatched.items()
            if self._is_exact or each.in_run or each.time < record_ends - LEEWAY
        ]
