"""Induction over one scan: finds the largest set of claims that hold after the first scan and keep each other true."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from interlocking.circuits.expression import Expr
from interlocking.proof.logic import FALSE, Logic, Network, ScanFrames
from interlocking.proof.solver import OutOfTime, Solver
from interlocking.proof.starts import AfterAnyScan, AfterPowerCut, Cold

LARGEST_SOLVER = 60_000
"""Variables. Past this a fresh solver takes over, so that the work for each signal does not grow with the station."""
BATCH = 10


@dataclass(frozen=True, eq=False, slots=True)
class Claim:
    """The claim that a network never conducts after a scan."""

    broken: Network
    reads: tuple[int, ...]
    premise: tuple[int, ...]
    """The contacts that make it worth assuming; empty for a claim that helps no other."""

    @staticmethod
    def of(logic: Logic, broken: Expr, premise: Expr | None = None) -> Claim:
        return Claim(*logic.network(broken), () if premise is None else logic.network(premise)[1])

    def literal(self, frames: ScanFrames, frame: int) -> int:
        return frames.after(frame, self.broken, self.reads)


class Hypotheses:
    """Finds the claims that bear on a cone, by the relays with memory that their premises rest on."""

    def __init__(self, logic: Logic, claims: Iterable[Claim]) -> None:
        self.logic = logic
        self._by_relay: dict[int, list[Claim]] = defaultdict(list)
        for claim in claims:
            for number in self.beneath(claim.premise, set()):
                self._by_relay[number].append(claim)

    def beneath(self, numbers: Iterable[int], seen: set[int]) -> list[int]:
        found, pending = [], list(numbers)
        while pending:
            if (number := pending.pop()) not in seen:
                seen.add(number)
                if number in self.logic.memoryless:
                    pending += self.logic.reads[number]
                else:
                    found.append(number)
        return found

    def about(self, numbers: Iterable[int], seen: set[int]) -> list[Claim]:
        return [claim for number in self.beneath(numbers, seen) for claim in self._by_relay.get(number, ())]


class InductionStep:
    """One solver, which holds the cones of the claims that it has been asked about and nothing else."""

    def __init__(self, hypotheses: Hypotheses, out_of_time: OutOfTime) -> None:
        self.solver = Solver(out_of_time)
        self._hypotheses = hypotheses
        self._frames = ScanFrames(hypotheses.logic, self.solver, AfterAnyScan())
        self._assumed: set[Claim] = set()
        self._encoded = 0
        self._in_cone: set[int] = set()
        self._beside_cone: list[int] = []

    def failing(self, claims: Sequence[Claim]) -> list[Claim]:
        literals = {claim: claim.literal(self._frames, 1) for claim in claims}
        in_scan, reads = list(self._frames.known[1]) if self._frames.known else [], self._hypotheses.logic.reads
        remembered = [read for number in in_scan[self._encoded :] for read in reads.get(number, ()) if read >= number]
        self._encoded = len(in_scan)
        self._assume_about(remembered + [read for claim in claims if claim.premise for read in claim.reads])
        return _broken(self.solver, literals, self._widen)

    def failing_after_power_cut(self, claims: Sequence[Claim]) -> list[Claim]:
        restarted = ScanFrames(self._hypotheses.logic, self.solver, AfterPowerCut(self._frames))
        self._assume_about(list(self._hypotheses.logic.latched))
        return _broken(self.solver, {claim: claim.literal(restarted, 1) for claim in claims}, self._widen)

    def _widen(self) -> bool:
        """Tries the hypotheses about the hypotheses, before a claim is given up."""
        while self._beside_cone:
            numbers, self._beside_cone = self._beside_cone, []
            if self._assume_about(numbers):
                return True
        return False

    def _assume_about(self, numbers: list[int]) -> bool:
        count = len(self._assumed)
        for claim in self._hypotheses.about(numbers, self._in_cone):
            if claim not in self._assumed:
                self._assumed.add(claim)
                self.solver.add_clause([-claim.literal(self._frames, 0)])
                self._beside_cone += claim.reads
        return len(self._assumed) > count


def _broken(solver: Solver, literals: dict[Claim, int], try_harder: Callable[[], bool]) -> list[Claim]:
    open_claims = {claim: literal for claim, literal in literals.items() if literal != FALSE}
    broken = []
    while open_claims:
        some = solver.fresh()
        solver.add_clause([-some, *open_claims.values()])
        found = solver.possible([some])
        if found and not try_harder():
            broken += [claim for claim, literal in open_claims.items() if solver.holds(literal)]
            open_claims = {claim: literal for claim, literal in open_claims.items() if not solver.holds(literal)}
        solver.add_clause([-some])
        if not found:
            for literal in open_claims.values():
                solver.add_clause([-literal])
            break
    return broken


def inductive_claims(
    logic: Logic, groups: Sequence[Sequence[Claim]], out_of_time: OutOfTime, advance: Callable[[int], None]
) -> set[Claim]:
    """Claims that lie near each other come in one group. `advance` hears how many groups a round has finished."""
    alive = {claim for group in groups for claim in group}
    solver = Solver(out_of_time)
    first_scan = ScanFrames(logic, solver, Cold())
    at_start = {claim: claim.literal(first_scan, 1) for group in groups for claim in group}
    alive.difference_update(_broken(solver, at_start, lambda: False))

    while True:
        hypotheses = Hypotheses(logic, (claim for group in groups for claim in group if claim in alive))
        step, failed = InductionStep(hypotheses, out_of_time), []
        for done, group in enumerate(groups, start=1):
            if step.solver.count > LARGEST_SOLVER:
                step = InductionStep(hypotheses, out_of_time)
            claims = [claim for claim in group if claim in alive]
            for first in range(0, len(claims), BATCH):
                failed += step.failing(claims[first : first + BATCH])
            advance(done)
        if logic.latched:
            failed += InductionStep(hypotheses, out_of_time).failing_after_power_cut(
                [c for c in at_start if c in alive]
            )
        alive.difference_update(failed)
        if not any(claim.premise for claim in failed):
            return alive
