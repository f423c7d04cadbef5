"""Where a row of scans starts from, and how its timers are modelled."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from interlocking.proof.logic import FALSE, TRUE, ScanFrames


class AnyTiming:
    """A timer may pick up in any scan after the one in which it was first fed, or never. That covers all timings."""

    def timed(self, frames: ScanFrames, frame: int, number: int) -> int:
        gates = frames.gates
        due = gates.all_of([frames.fed(frame - 1, number), self.time_is_up(frames, frame, number)])
        return gates.all_of([frames.fed(frame, number), gates.any_of([frames.value(frame - 1, number), due])])

    def time_is_up(self, frames: ScanFrames, frame: int, number: int) -> int:
        return frames.gates.fresh()

    def keeps_power(self, frames: ScanFrames, frame: int) -> int:
        return TRUE


class Cold(AnyTiming):
    def state(self, frames: ScanFrames, number: int) -> int | None:
        return FALSE


class AfterPowerCut(AnyTiming):
    """A start after a power cut. Only the latched relays are left of the state in which `earlier` starts."""

    def __init__(self, earlier: ScanFrames) -> None:
        self._earlier = earlier

    def state(self, frames: ScanFrames, number: int) -> int | None:
        return self._earlier.value(0, number) if number in frames.logic.latched else FALSE


class AfterAnyScan(AnyTiming):
    def state(self, frames: ScanFrames, number: int) -> int | None:
        if number in frames.logic.memoryless:
            return None
        if number in frames.logic.delays:
            return frames.gates.all_of([frames.gates.fresh(), frames.fed(0, number)])
        return frames.gates.fresh()


class Exact:
    """A start with real timings.

    From a known state, with timers that keep to their delays.

    `elapsed` has a literal for each claim that at least so much time lies between two scans. Whether real times can
    satisfy a choice of them is left to `times`.
    """

    def __init__(self, state: Sequence[bool], remaining: Mapping[int, int], with_cuts: bool = False) -> None:
        """`remaining` has the time still to run of each timer that is running."""
        self._state = state
        self._remaining = remaining
        self.elapsed: dict[tuple[int, int, int], int] = {}
        self._with_cuts = with_cuts
        self.power: dict[int, int] = {}
        """By scan, where the power may be cut."""

    def keeps_power(self, frames: ScanFrames, frame: int) -> int:
        if self._with_cuts and frame not in self.power:
            self.power[frame] = frames.gates.fresh()
        return self.power.get(frame, TRUE)

    def state(self, frames: ScanFrames, number: int) -> int | None:
        return TRUE if self._state[number - 1] else FALSE

    def timed(self, frames: ScanFrames, frame: int, number: int) -> int:
        gates, delay = frames.gates, frames.logic.delays[number]
        fed_since, ways = frames.fed(frame, number), []
        for first in reversed(range(frame)):
            fed_since = gates.all_of([fed_since, frames.fed(first, number), self.keeps_power(frames, first + 1)])
            if fed_since == FALSE:
                break
            needed = delay if first else self._remaining.get(number, 0)
            if needed and (first, frame, needed) not in self.elapsed:
                self.elapsed[first, frame, needed] = gates.fresh()
            ways.append(gates.all_of([fed_since, self.elapsed[first, frame, needed] if needed else TRUE]))
        return gates.any_of(ways)

    def times(self, frames: int, holds: Mapping[int, bool]) -> tuple[list[int], list[int]]:
        """Gives the earliest times of the scans; or, if there are none, a clause that rules out the contradiction."""
        # Each edge says: the time of its second scan is at least that of its first, plus its length.
        edges = [(frame, frame + 1, 0, TRUE) for frame in range(frames)]
        for (first, last, span), literal in self.elapsed.items():
            edges.append((first, last, span, literal) if holds[literal] else (last, first, 1 - span, -literal))
        count = max(max(edge[:2]) for edge in edges) + 1
        edges += [(frame, frame + 1, 0, TRUE) for frame in range(frames, count - 1)]
        times, cause = [0] * count, {}
        for _ in range(count + 1):
            moved = None
            for source, target, length, literal in edges:
                if times[source] + length > times[target]:
                    times[target], cause[target], moved = times[source] + length, (source, literal), target
            if moved is None:
                return [time - times[0] for time in times[: frames + 1]], []
        assert moved is not None
        for _ in range(count):
            moved = cause[moved][0]
        clause, frame = [-cause[moved][1]], cause[moved][0]
        while frame != moved:
            clause.append(-cause[frame][1])
            frame = cause[frame][0]
        return [], clause
