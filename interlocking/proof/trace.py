"""A run of the generated scan that makes some relay pick up."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from interlocking.circuits.scan import Scan


@dataclass(frozen=True)
class TraceMove:
    """One scan."""

    after: int
    inputs: dict[int, bool]
    restarts: bool = False
    """The power is cut just before it."""


@dataclass(frozen=True)
class Origin:
    """Where a run starts."""

    scan: Scan
    now: int


@dataclass(frozen=True)
class Trace:
    origin: Origin
    moves: tuple[TraceMove, ...]

    def play(self) -> Iterator[tuple[list[int], list[bool]]]:
        """Gives what each scan changed, and the state after it."""
        scan, now = self.origin.scan.copy(), self.origin.now
        for move in self.moves:
            if move.restarts:
                scan.cut_power()
            for number, closed in move.inputs.items():
                scan.set_input(number, closed)
            now += move.after
            yield scan.run(now), scan.state

    def reaches(self, goals: Collection[int]) -> int | None:
        """Gives the first of the goals to pick up."""
        return next((goal for _, state in self.play() for goal in goals if state[goal]), None)

    def simplified(self, goals: Collection[int]) -> Trace:
        """Gives the run without any change of an input, any waiting or any power cut that it can do without."""
        best = self
        while True:
            start = best
            for number in {number for move in best.moves for number in move.inputs}:
                if (tried := best._without(number, range(len(best.moves)))).reaches(goals) is not None:
                    best = tried
            for tried in best._one_step_simpler():
                if tried.reaches(goals) is not None:
                    best = tried
                    break
            if best is start:
                return best

    def _one_step_simpler(self) -> Iterator[Trace]:
        for index, move in enumerate(self.moves):
            for number in move.inputs:
                yield self._without(number, [index])
            for simpler in (replace(move, after=0), replace(move, restarts=False)):
                if simpler != move:
                    yield replace(self, moves=(*self.moves[:index], simpler, *self.moves[index + 1 :]))

    def _without(self, number: int, indices: Collection[int]) -> Trace:
        moves = (
            replace(move, inputs={each: closed for each, closed in move.inputs.items() if each != number})
            if index in indices
            else move
            for index, move in enumerate(self.moves)
        )
        return replace(self, moves=tuple(moves))
