"""Induction over several scans, for what one scan cannot show."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from interlocking.proof.induction import Claim
from interlocking.proof.logic import Logic, ScanFrames
from interlocking.proof.solver import OutOfTime, Solver
from interlocking.proof.starts import AfterAnyScan, AfterPowerCut, Cold


class DeeperInduction:
    def __init__(self, logic: Logic, proved: Iterable[Claim], out_of_time: OutOfTime) -> None:
        self._solver = Solver(out_of_time)
        self._anywhere = ScanFrames(logic, self._solver, AfterAnyScan())
        self._cold = ScanFrames(logic, self._solver, Cold())
        self._restarted = ScanFrames(logic, self._solver, AfterPowerCut(self._anywhere)) if logic.latched else None
        for claim in proved:
            if claim.premise:
                self._solver.add_clause([-claim.literal(self._anywhere, 0)])

    def proves(self, claims: Sequence[Claim], scans: int) -> bool:
        """Gives whether claims hold in so many scans from any start, and after any so many in which they held."""
        solver = self._solver

        def broken(frames: ScanFrames, *numbers: int) -> int:
            return solver.any_of([claim.literal(frames, frame) for frame in numbers for claim in claims])

        if solver.possible([-broken(self._anywhere, *range(scans)), broken(self._anywhere, scans)]):
            return False
        first = range(1, scans + 1)
        if self._restarted and solver.possible([-broken(self._anywhere, 0), broken(self._restarted, *first)]):
            return False
        return not solver.possible([broken(self._cold, *first)])
