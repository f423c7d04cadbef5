"""Bounded search: a run of so many scans, with real timings, that makes one of some relays pick up."""

from __future__ import annotations

from collections.abc import Collection

from interlocking.proof.logic import FALSE, Logic, ScanFrames
from interlocking.proof.solver import STRONG, OutOfTime, Solver
from interlocking.proof.starts import Exact
from interlocking.proof.trace import Origin, Trace, TraceMove


class Search:
    """A bounded search for a run. Goals are numbered as in the scan, which is one less than in the logic."""

    def __init__(self, logic: Logic, origin: Origin, out_of_time: OutOfTime, with_cuts: bool = False) -> None:
        self._origin = origin
        self._solver = Solver(out_of_time, STRONG)
        time_left = {number + 1: left for number, left in origin.scan.time_left(origin.now).items()}
        self._start = Exact(origin.scan.state, time_left, with_cuts)
        self._frames = ScanFrames(logic, self._solver, self._start)

    def run_of(self, scans: int, goals: Collection[int]) -> Trace | None:
        solver = self._solver
        reached = solver.any_of([self._frames.value(scans, goal + 1) for goal in goals])
        while reached != FALSE and solver.possible([reached]):
            holds = {literal: solver.holds(literal) for literal in self._start.elapsed.values()}
            times, contradiction = self._start.times(scans, holds)
            if not contradiction:
                trace = Trace(self._origin, self._moves(times))
                assert trace.reaches(goals) is not None, "the solver's run must be one that the scan makes"
                return trace
            solver.add_clause(contradiction)
        solver.add_clause([-reached])
        return None

    def _moves(self, times: list[int]) -> tuple[TraceMove, ...]:
        state, moves = self._origin.scan.state.copy(), []
        for frame in range(1, len(times)):
            known, inputs = self._frames.known[frame], {}
            for number in self._frames.logic.inputs:
                if number in known and (closed := self._solver.holds(known[number])) != state[number - 1]:
                    state[number - 1] = inputs[number - 1] = closed
            restarts = frame in self._start.power and not self._solver.holds(self._start.power[frame])
            moves.append(TraceMove(times[frame] - times[frame - 1], inputs, restarts))
        return tuple(moves)
