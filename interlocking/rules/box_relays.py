"""The relays of a box by what they belong to, and the networks that are often made of them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, all_of, noted
from interlocking.circuits.language import Formula
from interlocking.plan.model import Plan, Position
from interlocking.routes.model import ControlTable, Overlap, Route
from interlocking.rules.contacts import OverlapRelays, PointRelays, RouteRelays, SectionRelays, SignalRelays
from interlocking.rules.stages import Stage, find_stages
from interlocking.station.model import Station


class BoxRelays:
    """What a box that is being built and a finished one have in common. All of it follows from these two fields."""

    station: Station
    table: ControlTable

    @property
    def plan(self) -> Plan:
        return self.station.plan

    @cached_property
    def sections(self) -> Mapping[str, SectionRelays]:
        return MappingProxyType({name: SectionRelays(name) for name in self.plan.sections})

    @cached_property
    def points(self) -> Mapping[str, PointRelays]:
        return MappingProxyType({name: PointRelays(name) for name in self.plan.points})

    @cached_property
    def signals(self) -> Mapping[str, SignalRelays]:
        return MappingProxyType({name: SignalRelays(name) for name in self.plan.signals})

    @cached_property
    def routes(self) -> Mapping[Route, RouteRelays]:
        return MappingProxyType({route: RouteRelays(route.id) for route in self.table.routes})

    @cached_property
    def overlaps(self) -> Mapping[Overlap, OverlapRelays]:
        return MappingProxyType({overlap: OverlapRelays(overlap.signal) for overlap in self.table.overlaps})

    @cached_property
    def worked_signals(self) -> Mapping[str, SignalRelays]:
        """Those that the signaller works."""
        settings = self.station.signals
        return MappingProxyType({name: each for name, each in self.signals.items() if settings[name].worked})

    @cached_property
    def relay_signals(self) -> Mapping[str, SignalRelays]:
        """Those whose routes are held by relays, and not by levers."""
        settings = self.station.signals
        return MappingProxyType({name: each for name, each in self.signals.items() if not settings[name].by_lever})

    @cached_property
    def relay_routes(self) -> Mapping[Route, RouteRelays]:
        return MappingProxyType({route: each for route, each in self.routes.items() if not route.by_lever})

    @cached_property
    def stages(self) -> Mapping[Route, tuple[Stage, ...]]:
        return MappingProxyType({route: find_stages(self.station, route) for route in self.table.routes})

    @cached_property
    def locks_on(self) -> Mapping[str, tuple[tuple[Route, int], ...]]:
        """By section: each route through it, with the stage that holds it."""
        found: dict[str, list[tuple[Route, int]]] = {name: [] for name in self.plan.sections}
        for route, stages in self.stages.items():
            for index, stage in enumerate(stages):
                for section in stage.sections:
                    found[section].append((route, index))
        return MappingProxyType({name: tuple(locks) for name, locks in found.items()})

    def routes_from(self, signal: str) -> list[RouteRelays]:
        return [self.routes[route] for route in self.table.starting_at(signal)]

    def rivals(self, signal: str) -> list[str]:
        routes = self.table.starting_at(signal)
        return sorted({other.begin for route in routes for other in self.table.conflicts[route]} - {signal})

    def key_turned(self, point: str, position: Position) -> Expr:
        """Conducts while a point's key stands so; never where the key is only kept for the files that name it."""
        return self.points[point].key(position) if self.station.points[point].has_key else NEVER

    def automatic(self, route: Route) -> Expr:
        return self.routes[route].automatic if self.station.signals[route.begin].automatic else NEVER

    def stranded(self, route: Route) -> Expr:
        """Conducts while a route is kept since a power cut. Levers keep their places, and need no such relay."""
        return NEVER if route.by_lever else self.routes[route].stranded

    def recalled(self, route: Route) -> Expr:
        ends_remembering = any(self.station.sections[name].remembers for name in route.sections[-1:])
        is_kept = ends_remembering and self.station.detected(route.sections[-1]) and not route.by_lever
        return self.routes[route].recalled if is_kept else NEVER

    def holds(self, route: Route, stage: int, section: str) -> Expr:
        """Conducts while the route locks this section of that stage."""
        return self.routes[route].lock(stage) | (self.recalled(route) if section == route.sections[-1] else NEVER)

    def has_emergency_release(self, signal: str) -> bool:
        """Gives whether a signal has one. A lever has its own, and a route that is only a berth frees by itself."""
        return any(self.stages[route][0].visits and not route.by_lever for route in self.table.starting_at(signal))

    def forced(self, route: Route) -> Expr:
        return self.signals[route.begin].forced if self.has_emergency_release(route.begin) else NEVER

    def always_on_sight(self, signal: str) -> Expr:
        """Conducts for a shunt signal, whichever button asks for it."""
        return ALWAYS if self.station.signals[signal].shunt else NEVER

    def only_on_sight(self, signal: str) -> Expr:
        return ALWAYS if all(route.on_sight_only for route in self.table.starting_at(signal)) else NEVER

    def both_shared(self, route: Route, other: Route) -> Expr:
        """Conducts while both routes are set on sight for shunting to and fro, as their signals may be together."""
        settings = self.station.signals
        sharing = self.station.shares_track(route.begin, other.begin)
        if sharing and settings[route.begin].on_sight_when and settings[other.begin].on_sight_when:
            return self.routes[route].shared & self.routes[other].shared
        return NEVER

    def berth_vacant(self, signal: str) -> Expr:
        before = self.plan.section_before(self.plan.signals[signal])
        return self.all_vacant((before,) if before else ())

    def last_lock(self, route: Route) -> Contact:
        """Gives the lock that is up for as long as any is, since they free in order."""
        return self.routes[route].lock(len(self.stages[route]) - 1)

    def is_first_lock(self, route: Route, stage: int) -> Expr:
        """Conducts while this stage is locked, and all before it are free."""
        relays = self.routes[route]
        return relays.lock(stage) & ~(relays.lock(stage - 1) if stage else NEVER)

    def all_vacant(self, sections: tuple[str, ...]) -> Expr:
        return all_of(self.sections[name].vacant for name in sections if self.station.detected(name))

    def all_clear(self, sections: tuple[str, ...]) -> Expr:
        """Conducts while the sections read clear at this moment, without the vacancy time."""
        detected = (self.sections[name] for name in sections if self.station.detected(name))
        return all_of(section.readable & section.clear for section in detected)

    def lying(self, point: str, position: Position) -> str:
        """Gives a position in words: "reverse (left)"."""
        hand = self.plan.hand(point, position)
        return f"{position} ({hand})" if hand else position

    def must_lie(self, route: Route, point: str) -> str:
        purpose = ""
        if point not in route.points:
            purpose = " for flank protection" if point in route.flank else " for the overlap"
        return f"point {point} must lie {self.lying(point, route.needs[point])}{purpose}"


def condition(formula: Formula | None) -> Expr:
    """Gives a condition of the station's own, ready to be put in series."""
    if formula is None:
        return ALWAYS
    return noted(formula.expr, opened="the station never allows it" if formula.expr is NEVER else "")
