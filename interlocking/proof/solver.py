"""The SAT solver, with gates as its clauses."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from pysat.solvers import Solver as PySat

from interlocking.proof.logic import TRUE, Gates

CONFLICTS_BETWEEN_CHECKS = 2000
QUICK, STRONG = "minisat22", "cadical195"
"""The first is the faster over thousands of easy questions, and the second over a few hard ones."""

OutOfTime = Callable[[], bool]


class TimeIsUp(Exception):
    pass


class Solver(Gates):
    def __init__(self, out_of_time: OutOfTime, name: str = QUICK) -> None:
        super().__init__()
        self._out_of_time = out_of_time
        self._sat = PySat(name=name)
        self.add_clause: Callable[[list[int]], object] = self._sat.solver.add_clause
        self.add_clause([TRUE])
        self._model: list[int] = []

    def define(self, gate: int, parts: frozenset[int]) -> None:
        for part in parts:
            self.add_clause([-gate, part])
        self.add_clause([gate, *(-part for part in parts)])

    def possible(self, assumptions: Sequence[int]) -> bool:
        while not self._out_of_time():
            self._sat.conf_budget(CONFLICTS_BETWEEN_CHECKS)
            answer = self._sat.solve_limited(list(assumptions))
            if answer is not None:
                self._model = self._sat.get_model() if answer else []
                return bool(answer)
        raise TimeIsUp

    @property
    def core(self) -> set[int]:
        """The assumptions that made the last question impossible."""
        return set(self._sat.get_core() or ())

    def holds(self, literal: int) -> bool:
        """Gives a literal's value in the last solution. A variable that is in no clause counts as false."""
        variable = abs(literal)
        return (variable <= len(self._model) and self._model[variable - 1] > 0) == (literal > 0)
