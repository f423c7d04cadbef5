"""Whether a step can ever be taken: a way to it, or a proof that there is none, however long.

This is property-directed reachability (Bradley's IC3). Level n holds what is known of the states within n steps.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from interlocking.proof.solver import Solver

Cube = tuple[int, ...]
"""The states in which all of these literals hold."""


@dataclass(frozen=True)
class StateMachine:
    solver: Solver
    then: Mapping[int, int]
    """For each variable of the state, its literal after the step."""
    initial: frozenset[int]
    moves: Sequence[int]
    """Just one holds in a step, and it decides the step."""
    goal: int


class Reachability:
    def __init__(self, machine: StateMachine) -> None:
        self._machine, self._solver = machine, machine.solver
        self._then = {sign * now: sign * then for now, then in machine.then.items() for sign in (1, -1)}
        self._switches = [0]
        self._excluded: list[list[Cube]] = [[]]
        self._use: Counter[int] = Counter()
        self.never: list[Cube] = []
        """After a proof: states that are never reached."""

    def way(self) -> list[int] | None:
        """Gives the moves that lead to the goal."""
        solver, goal = self._solver, self._machine.goal
        if not solver.possible([goal]):
            return None
        while True:
            top = len(self._switches) - 1
            while solver.possible([*self._level(top), goal]):
                cube, move = self._source([goal])
                if way := self._block(cube, top, [move]):
                    return way
            self._switches.append(solver.fresh())
            self._excluded.append([])
            if self._push():
                return None

    def _level(self, level: int) -> list[int]:
        return self._switches[level:] if level else sorted(self._machine.initial)

    def _has_initial(self, cube: Sequence[int]) -> bool:
        return self._machine.initial.issuperset(cube)

    def _source(self, target: list[int]) -> tuple[Cube, int]:
        """Gives the last solution's move, and its state widened to all from which that move reaches the target."""
        solver = self._solver
        move = next(each for each in self._machine.moves if solver.holds(each))
        state = [each if solver.holds(each) else -each for each in self._machine.then]
        state.sort(key=lambda each: (each not in self._machine.initial, self._use[each]))
        if self._possible_outside(target, [move, *state]):
            raise AssertionError("a state and a move must decide the step")
        core = solver.core
        return tuple(each for each in state if each in core), move

    def _possible_outside(self, cube: Sequence[int], assumptions: list[int]) -> bool:
        solver = self._solver
        solver.add_clause([-(switch := solver.fresh()), *(-each for each in cube)])
        possible = solver.possible([switch, *assumptions])
        solver.add_clause([-switch])
        return possible

    def _unreached(self, cube: Cube, level: int) -> Cube | None:
        """Gives the part of a cube that shows that no step from the level before leads into it, if none does."""
        then = self._then
        if self._possible_outside(cube, [*self._level(level - 1), *(then[each] for each in cube)]):
            return None
        core = self._solver.core
        part = tuple(each for each in cube if then[each] in core)
        if self._has_initial(part):
            return (*part, next(each for each in cube if each not in self._machine.initial))
        return part

    def _block(self, cube: Cube, level: int, way: list[int]) -> list[int] | None:
        order, top = count(), level
        pending = [(level, 0, cube, way)]
        while pending:
            level, _, cube, way = pending[0]
            if self._has_initial(cube):
                return way
            if (part := self._unreached(cube, level)) is None:
                before, move = self._source([self._then[each] for each in cube])
                heapq.heappush(pending, (level - 1, -next(order), before, [move, *way]))
                continue
            heapq.heappop(pending)
            part = self._widened(part, level)
            while level < top and self._unreached(part, level + 1) is not None:
                level += 1
            self._exclude(part, level)
            if level < top:
                heapq.heappush(pending, (level + 1, -next(order), cube, way))
        return None

    def _widened(self, cube: Cube, level: int) -> Cube:
        for literal in sorted(cube, key=self._use.__getitem__):
            rest = tuple(each for each in cube if each != literal)
            if literal in cube and not self._has_initial(rest):
                cube = self._unreached(rest, level) or cube
        return cube

    def _exclude(self, cube: Cube, level: int) -> None:
        literals = set(cube)
        for cubes in self._excluded[1 : level + 1]:
            cubes[:] = [each for each in cubes if not literals.issubset(each)]
        self._excluded[level].append(cube)
        self._use.update(cube)
        self._solver.add_clause([-self._switches[level], *(-each for each in cube)])

    def _push(self) -> bool:
        """Gives whether two levels have become the same, so that no later one can add anything."""
        for level, cubes in enumerate(self._excluded[1:-1], start=1):
            for cube in list(cubes):
                if cube in cubes and not self._solver.possible([*self._level(level), *(self._then[at] for at in cube)]):
                    self._exclude(cube, level + 1)
            if not cubes:
                self.never = [cube for later in self._excluded[level:] for cube in later]
                return True
        return False
