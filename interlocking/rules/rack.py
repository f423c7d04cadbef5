"""The relay rack under construction: what every rule is handed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from interlocking.circuit.expression import ALWAYS, NEVER, Contact, Expr, all_of, none_of, noted
from interlocking.circuit.language import Formula
from interlocking.circuit.model import Circuit
from interlocking.plan.model import Position
from interlocking.routes.model import ControlTable, Route
from interlocking.rules.contacts import (
    CrossingRelays,
    LineRelays,
    LockRelays,
    OverlapRelays,
    PointRelays,
    RouteRelays,
    SectionRelays,
    SignalRelays,
    StopRelays,
)
from interlocking.rules.fittings import Fitting
from interlocking.rules.stages import find_stages
from interlocking.station.equipment import Line
from interlocking.station.model import Station

LAMP_TEST = Contact("button.LAMPEN_BEPROEVING")


@dataclass(frozen=True)
class Attempt:
    """Something that the operator may try in vain. It explains a refusal, and has no part in making one."""

    trigger: Contact
    needs: Expr
    """Conducts after the scan in which the trigger picks up, unless the attempt has failed."""
    subject: str
    failure: str
    advice: str = ""
    """Is said in place of the causes."""
    used_up: bool = False
    """Success may undo what it needs, so it is enough if that held before the scan."""


@dataclass(frozen=True)
class Request:
    """One way in which a signal can be asked for."""

    asked: Expr
    on_sight: Expr
    wants: Callable[[Route], Expr] | None = None
    """Which of its routes; by default the one that the points lead onto."""
    by_hand: bool = True


class Rack:
    """A rule puts its conditions in the lists here, before the relays that they belong to are wired."""

    def __init__(self, station: Station, table: ControlTable) -> None:
        self.station = station
        self.plan = station.plan
        self.table = table
        self.circuit = Circuit()
        self.fittings: list[Fitting] = []
        self.attempts: list[Attempt] = []
        self.comes_about: dict[str, Expr] = {}
        """For a relay that holds itself: what it takes to pick up, which explains it better than its coil does."""
        self.sections = {name: SectionRelays(name) for name in self.plan.sections}
        self.points = {name: PointRelays(name) for name in self.plan.points}
        self.signals = {name: SignalRelays(name) for name in self.plan.signals}
        self.routes = {route: RouteRelays(route.id) for route in table.routes}
        self.overlaps = {overlap: OverlapRelays(overlap.signal) for overlap in table.overlaps}
        self.worked_signals = {name: relays for name, relays in self.signals.items() if station.signals[name].worked}
        self.lines = {name: LineRelays(name) for name in station.equipment.lines}
        self.crossings = {name: CrossingRelays(name) for name in station.equipment.crossings}
        self.locks = {name: LockRelays(name) for name in station.equipment.locks}
        self.stops = {name: StopRelays(name) for name in station.equipment.stop_buttons}

        self.requests: dict[str, list[Request]] = defaultdict(list)
        self.cancels: dict[str, list[Expr]] = defaultdict(list)
        self.block_runs: dict[str, list[Expr]] = defaultdict(list)
        self.to_set: dict[Route, list[Expr]] = defaultdict(list)
        self.to_clear: dict[Route, list[Expr]] = defaultdict(list)
        self.to_wait_for: dict[Route, list[Expr]] = defaultdict(list)
        """What only puts off the clearing of a signal: a hold, or a crossing that must warn first."""
        self.to_move: dict[str, list[Expr]] = defaultdict(list)
        self.wishes: dict[tuple[str, Position], list[Expr]] = defaultdict(list)
        self.key_works: dict[str, Expr] = defaultdict(lambda: ALWAYS)
        self.signal_beyond: dict[str, Expr] = {name: each.incoming("proceeds") for name, each in self.lines.items()}
        """By line: the neighbour's first signal shows proceed."""
        self.distant_worked: dict[str, Expr] = {}
        self.arms: dict[str, dict[str, Expr]] = defaultdict(dict)
        """For a semaphore with several: each arm's name, and when it is the one to rise."""
        self.all_symbols_red = NEVER
        self.faults: list[Contact] = []
        """Relays whose picking up goes into the journal as a fault."""
        self.marked: dict[tuple[str, str], tuple[Contact, ...]] = {}
        """By kind and name, the controls that can take a marker, each with the contacts that it works."""
        self.doubts: dict[str, list[Contact]] = {}
        """For a permission that outlasts a crash: the relays that are up while it may not act."""

        self.stages = {route: find_stages(station, route) for route in table.routes}

        self.locks_on: dict[str, list[tuple[Route, int]]] = defaultdict(list)
        """By section: each route through it, with the stage that holds it."""
        for route, stages in self.stages.items():
            for index, stage in enumerate(stages):
                for section in stage.sections:
                    self.locks_on[section].append((route, index))

    def routes_from(self, signal: str) -> list[RouteRelays]:
        return [self.routes[route] for route in self.table.starting_at(signal)]

    def routes_onto(self, line: Line) -> list[Route]:
        return [route for route in self.table.routes if line.leads_out(route.headings)]

    def routes_stopping(self, button: str) -> list[Route]:
        between = self.station.equipment.stop_buttons[button]
        return [
            each
            for each in self.table.routes
            if each.begin in self.worked_signals and between.has(each.begin, each.end)
        ]

    def stops_for(self, begin: str, end: str) -> list[StopRelays]:
        return [self.stops[name] for name, each in self.station.equipment.stop_buttons.items() if each.has(begin, end)]

    def rivals(self, signal: str) -> list[str]:
        routes = self.table.starting_at(signal)
        return sorted({other.begin for route in routes for other in self.table.conflicts[route]} - {signal})

    def key_turned(self, point: str, position: Position) -> Expr:
        """A point without a key keeps the contacts of one, for the maps and scenarios that name them."""
        return self.points[point].key(position) if self.station.points[point].has_key else NEVER

    def automatic(self, route: Route) -> Expr:
        return self.routes[route].automatic if self.station.signals[route.begin].automatic else NEVER

    def stranded(self, route: Route) -> Expr:
        """A frame has no need of this, as its levers keep their places."""
        return NEVER if self.station.frame else self.routes[route].stranded

    def recalled(self, route: Route) -> Expr:
        ends_remembering = any(self.station.sections[name].remembers for name in route.sections[-1:])
        is_kept = ends_remembering and self.station.detected(route.sections[-1]) and not self.station.frame
        return self.routes[route].recalled if is_kept else NEVER

    def holds(self, route: Route, stage: int, section: str) -> Expr:
        """The route locks this section of that stage."""
        return self.routes[route].lock(stage) | (self.recalled(route) if section == route.sections[-1] else NEVER)

    def has_emergency_release(self, signal: str) -> bool:
        """A route that is only a berth needs none, as it frees by itself whatever its train does."""
        return not self.station.frame and any(self.stages[route][0].visits for route in self.table.starting_at(signal))

    def forced(self, route: Route) -> Expr:
        return self.signals[route.begin].forced if self.has_emergency_release(route.begin) else NEVER

    def held_back(self, signal: str) -> Expr:
        return self.signals[signal].held_back if signal in self.station.equipment.holds else NEVER

    def always_on_sight(self, signal: str) -> Expr:
        """A shunt signal is, whichever button asks for it."""
        return ALWAYS if self.station.signals[signal].shunt else NEVER

    def only_on_sight(self, signal: str) -> Expr:
        return ALWAYS if all(route.on_sight_only for route in self.table.starting_at(signal)) else NEVER

    def both_shared(self, route: Route, other: Route) -> Expr:
        """Both routes are set on sight for shunting to and fro, which their signals may do together."""
        settings = self.station.signals
        sharing = self.station.shares_track(route.begin, other.begin)
        if sharing and settings[route.begin].on_sight_when and settings[other.begin].on_sight_when:
            return self.routes[route].shared & self.routes[other].shared
        return NEVER

    def berth_vacant(self, signal: str) -> Expr:
        before = self.plan.section_before(self.plan.signals[signal])
        return self.all_vacant((before,) if before else ())

    def last_lock(self, route: Route) -> Contact:
        """Locks free in order, so this one is up for as long as any is."""
        return self.routes[route].lock(len(self.stages[route]) - 1)

    def is_first_lock(self, route: Route, stage: int) -> Expr:
        """This stage is locked, and all before it are free."""
        relays = self.routes[route]
        return relays.lock(stage) & ~(relays.lock(stage - 1) if stage else NEVER)

    def all_vacant(self, sections: tuple[str, ...]) -> Expr:
        return all_of(self.sections[name].vacant for name in sections if self.station.detected(name))

    def all_clear(self, sections: tuple[str, ...]) -> Expr:
        """As they read at this moment, without the vacancy time."""
        detected = (self.sections[name] for name in sections if self.station.detected(name))
        return all_of(section.readable & section.clear for section in detected)

    def sure_of(self, *formulas: Formula | None) -> Expr:
        """Conducts unless one of them hangs on a latched relay that is in doubt."""
        names = (name for formula in formulas if formula for name, _ in formula.mentions)
        return none_of(dict.fromkeys(doubt for name in names for doubt in self.doubts.get(name, ())))

    def lying(self, point: str, position: Position) -> str:
        """A position in words: "reverse (left)"."""
        hand = self.plan.hand(point, position)
        return f"{position} ({hand})" if hand else position

    def must_lie(self, route: Route, point: str) -> str:
        purpose = (
            "" if point in route.points else " for flank protection" if point in route.flank else " for the overlap"
        )
        return f"point {point} must lie {self.lying(point, route.needs[point])}{purpose}"


def condition(formula: Formula | None) -> Expr:
    """A condition of the station's own, ready to be put in series."""
    return ALWAYS if formula is None else noted(formula.expr, opened=f'the station demands "{formula.text}"')
