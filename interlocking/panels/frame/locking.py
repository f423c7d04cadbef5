"""The locking table: which lever serves which route, and what each needs of the others."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from interlocking.equipment.crossing.table import Crossing
from interlocking.panels.frame.model import Arrival, Block, Lever, LeverKind, ReleasedBy, Throw
from interlocking.plan.model import NodeKind, Plan, Position
from interlocking.routes.model import ControlTable, Positions, Route
from interlocking.station.model import Station


@dataclass(frozen=True)
class Plate:
    """What a throw needs for one of its routes, or by itself if it has none."""

    throw: Throw
    route: Route | None
    reverse: tuple[str, ...]
    normal: tuple[str, ...]
    """Levers of points and locks."""
    thrown: tuple[str, ...]
    keys: tuple[str, ...]
    excludes: tuple[str, ...]


@dataclass(frozen=True)
class Locking:
    table: ControlTable
    """With only the routes that levers hold."""
    levers: Mapping[str, Lever]
    serves: Mapping[Throw, tuple[Route, ...]]
    points: Mapping[Throw, Positions]
    """Those that it needs beyond its routes' own."""
    needs: Mapping[Throw, tuple[Throw, ...]]
    excludes: Mapping[Throw, tuple[Throw, ...]]
    bars: Mapping[Throw, tuple[Route, ...]]
    """The routes that a lock or a permission keeps from being set."""
    release: Mapping[Route, ReleasedBy]

    def lever_of(self, throw: Throw) -> Lever:
        return self.levers[throw.lever]

    def of_kind(self, *kinds: LeverKind) -> list[Lever]:
        return [lever for lever in self.levers.values() if lever.kind in kinds]

    @cached_property
    def point_levers(self) -> dict[str, Lever]:
        """By point: the lever that works or unlocks it."""
        return {lever.works: lever for lever in self.of_kind(LeverKind.POINT, LeverKind.LOCK)}

    @cached_property
    def _serving(self) -> dict[Route, list[Throw]]:
        found: dict[Route, list[Throw]] = {route: [] for route in self.table.routes}
        for throw, routes in self.serves.items():
            for route in routes:
                found[route].append(throw)
        return found

    def clearers(self, route: Route) -> list[Throw]:
        return [throw for throw in self._serving[route] if self.lever_of(throw).clears_signals]

    def handles(self, route: Route) -> list[Throw]:
        return [throw for throw in self._serving[route] if not self.lever_of(throw).clears_signals]

    def holders(self, route: Route) -> list[Throw]:
        """Gives the throws that lock its points: its handles, or without one its signal's own."""
        return self.handles(route) or self.clearers(route)

    def with_all_it_needs(self, throw: Throw) -> list[Throw]:
        found = [throw]
        for each in found:
            found += [other for other in dict.fromkeys(self.needs[each]) if other not in found]
        return found

    def signals_needed(self, throw: Throw) -> list[Throw]:
        """Gives the signal levers among all that a throw needs.

        Nothing holds a signal lever, so whatever depends on one must look at it itself.
        """
        return [each for each in self.with_all_it_needs(throw)[1:] if self.lever_of(each).is_signal_lever]

    def barriers(self, route: Route) -> list[Lever]:
        return [lever for lever in self.of_kind(LeverKind.BARRIER) if lever.works in route.crossings]

    def barred_by(self, route: Route) -> list[Throw]:
        return [throw for throw, routes in self.bars.items() if route in routes]

    def plates(self, lever: Lever) -> list[Plate]:
        return [self._plate(throw, route) for throw in lever.throws for route in self.serves[throw] or (None,)]

    def _plate(self, throw: Throw, route: Route | None) -> Plate:
        points, excluded = dict(self.points[throw]), [*self.excludes[throw]]
        thrown = [str(each) for each in self.needs[throw] if self.lever_of(each).kind is not LeverKind.KEY]
        excluded += (holder for barred in self.bars[throw] for holder in self.holders(barred))
        if route and throw in self.holders(route):
            points |= route.needs
            excluded += (each for each in self.barred_by(route) if each.gives)
            for other in (route, *self.table.conflicts[route]):
                if not opposed(route, other):
                    excluded += self.holders(other)
        elif route:
            thrown.append(" or ".join(map(str, self.handles(route))))
        if route and throw in self.clearers(route):
            thrown += (lever.name for lever in self.barriers(route))
        reverse, normal = (
            tuple(lever.name for point, lever in self.point_levers.items() if points.get(point) is position)
            for position in (Position.REVERSE, Position.NORMAL)
        )
        keys = tuple(each.lever for each in self.needs[throw] if self.lever_of(each).kind is LeverKind.KEY)
        others = dict.fromkeys(str(each) for each in excluded if each.lever != throw.lever)
        return Plate(throw, route, reverse, normal, tuple(thrown), keys, tuple(others))


def opposed(route: Route, other: Route) -> bool:
    """Gives whether the points alone keep two routes apart."""
    return disagree(route.needs, other.needs)


def disagree(one: Positions, other: Positions) -> bool:
    return any(other.get(point) is position.other for point, position in one.items())


def entry_routes(plan: Plan, table: ControlTable, block: Block, arrival: Arrival | None = None) -> list[Route]:
    """Gives the routes from the block's home signal; with `arrival`, only those over its treadle."""
    home = plan.guarding_signal(plan.ways_in[block.line_in]) if block.line_in else None
    routes = table.starting_at(home.name) if home else []
    return [each for each in routes if not arrival or arrival.treadle in plan.marks_on(each.headings, NodeKind.TREADLE)]


def last_points(station: Station, route: Route) -> int:
    """Gives the index of the last visit with points or a diamond; -1 if there is none."""
    return max((at for at, name in enumerate(route.sections) if not station.plan.sections[name].plain), default=-1)


def last_to_protect(station: Station, route: Route) -> int:
    """Gives that, or the index of a later visit with barriers. An automatic crossing follows the train by itself."""
    barriers = (visit for name, visit in route.crossings.items() if name not in station.all(Crossing))
    return max([last_points(station, route), *barriers])
