"""What it takes for the flanks of a stretch to be protected."""

from __future__ import annotations

from collections.abc import Callable

from interlocking.circuits.expression import NEVER, Expr, all_of, any_of
from interlocking.plan.model import Heading, Lie, Plan, Position
from interlocking.proof.properties.stretches import Stretch, StretchPart
from interlocking.station.model import FlankRule, Station

Kept = Callable[[str, Position], Expr]
"""That a point is kept in a position, in whichever sense the property needs."""


class Flanks:
    def __init__(self, station: Station, stretch: Stretch) -> None:
        self._plan = station.plan
        self._rules = station.flank_rules
        self._stretch = stretch
        self._wanted = set(stretch.positions.items())
        self._wanted |= {(point, Position.NORMAL) for point in station.locked_points}
        if self._rules is None:
            self._wanted |= self._all_that_could_be_wanted()
        else:
            self._wanted |= {(rule.wants.point, rule.wants.position) for rule in self._required(stretch.lies)}

    def protected(self, part: StretchPart, kept: Kept, where_impossible: Expr) -> Expr:
        """Conducts while a part's flanks are protected.

        `where_impossible` stands in for a row of the flank table that the stretch itself contradicts.
        """
        if self._rules is None:
            return all_of(self._closed(leg, kept) for leg in part.unused_legs)
        terms = []
        for rule in self._required(part.lies):
            point, position = rule.wants.point, rule.wants.position
            terms.append(where_impossible if (point, position.other) in self._wanted else kept(point, position))
        return all_of(terms)

    def _required(self, lies: tuple[Lie, ...]) -> list[FlankRule]:
        over = {(lie.machine, lie.position) for lie in lies}
        return [
            rule
            for rule in self._rules or ()
            if rule.required and any((machine, rule.over.position) in over for machine in rule.over.machines)
        ]

    def _closed(self, leg: Heading, kept: Kept) -> Expr:
        """Conducts while no vehicle can come down this track: each way to it has a point that turns it away."""
        terms, seen, pending = [], set(), [(leg, NEVER)]
        while pending:
            outward, turned_away = pending.pop()
            if outward in seen or self._ends_search(outward):
                continue
            seen.add(outward)
            gates = _gates(self._plan, outward)
            turned_away |= any_of(kept(lie.point, lie.position.other) for lie in gates)
            if all((lie.point, lie.position) in self._wanted for lie in gates):
                pending += ((way.to, turned_away) for way in reversed(self._plan.passages[outward]))
            else:
                terms.append(turned_away)
        return all_of(terms)

    def _ends_search(self, outward: Heading) -> bool:
        facing = any(way.to.back in self._plan.signal_ahead for way in self._plan.passages[outward])
        return facing or outward.track in self._stretch.tracks

    def _all_that_could_be_wanted(self) -> set[tuple[str, Position]]:
        """Gives every position that a flank might want.

        The search goes past a point only once something else wants it the other way.
        """
        wanted = set(self._wanted)
        reached = {leg for part in self._stretch.parts for leg in part.unused_legs}
        while True:
            known = len(wanted), len(reached)
            for outward in [each for each in reached if not self._ends_search(each)]:
                gates = _gates(self._plan, outward)
                wanted |= {(lie.point, lie.position.other) for lie in gates}
                if all((lie.point, lie.position) in wanted for lie in gates):
                    reached |= {way.to for way in self._plan.passages[outward]}
            if known == (len(wanted), len(reached)):
                return wanted


def _gates(plan: Plan, outward: Heading) -> list[Lie]:
    """Gives the positions without which there is no way between this track and the node's other legs."""
    ways = [set(way.needs) for way in plan.passages[outward]]
    return sorted(set.intersection(*ways), key=lambda lie: lie.machine) if ways else []
