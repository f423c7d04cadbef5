"""A box while it is being built: what every rule is handed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from interlocking.circuits.builder import CircuitBuilder
from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, Owner, none_of
from interlocking.circuits.language import Formula
from interlocking.plan.model import Position
from interlocking.routes.model import ControlTable, Route
from interlocking.rules.aspects import Aspect
from interlocking.rules.attempts import Attempt
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.contacts import Named
from interlocking.rules.fittings import Fitting
from interlocking.station.model import Station


@dataclass(frozen=True)
class RouteRequest:
    """One way in which a signal can be asked for."""

    asked: Expr
    on_sight: Expr
    wants: Callable[[Route], Expr] | None = None
    """Which of its routes; by default the one that the points lead onto."""
    by_hand: bool = True
    has_one_end: bool = False
    """Whether `wants` never conducts for routes to two ends at once. Otherwise only the first of those is heard."""


class Phase(Enum):
    """The places in the scan at which equipment can add its relays, in their order."""

    SENSING = auto()
    """The track circuits and the points' detection have been read."""
    BEFORE_POINTS = auto()
    """The last place to keep a point from moving."""
    BEFORE_ROUTES = auto()
    """The last place to keep a route from being set."""
    ROUTES_SET = auto()
    BEFORE_SIGNALS = auto()
    """The last place to make a signal wait."""
    AFTER_SIGNALS = auto()
    LAMPS = auto()


_LAST_PHASE = {
    "to_move": Phase.BEFORE_POINTS,
    "to_set": Phase.BEFORE_ROUTES,
    "to_clear": Phase.BEFORE_SIGNALS,
    "to_wait_for": Phase.BEFORE_SIGNALS,
}


class BoxBuilder(BoxRelays):
    """A rule puts its conditions in the lists here, before the relays that they belong to are wired."""

    def __init__(
        self, station: Station, table: ControlTable, equipment: Sequence[Mapping[Phase, Callable[[BoxBuilder], None]]]
    ) -> None:
        self.station = station
        self.table = table
        self.circuit = CircuitBuilder()
        self._equipment = equipment
        self.phases_to_come = list(Phase)

        self.requests: dict[str, list[RouteRequest]] = defaultdict(list)
        self.cancels: dict[str, list[Expr]] = defaultdict(list)
        self.block_runs: dict[str, list[Expr]] = defaultdict(list)
        self.to_set: dict[Route, list[Expr]] = defaultdict(list)
        self.to_clear: dict[Route, list[Expr]] = defaultdict(list)
        self.to_wait_for: dict[Route, list[Expr]] = defaultdict(list)
        """What only puts off the clearing of a signal: a hold, or a crossing that must warn first."""
        self.to_move: dict[str, list[Expr]] = defaultdict(list)
        self.wishes: dict[tuple[str, Position], list[Expr]] = defaultdict(list)
        self.key_works: dict[str, Expr] = defaultdict(lambda: ALWAYS)
        self.held_back: dict[str, Expr] = defaultdict(lambda: NEVER)
        """By signal: it will not clear for some time, though its route is set."""
        self.signal_beyond: dict[str, Expr] = {}
        """By line: the neighbour's first signal shows proceed."""
        self.arms: dict[str, dict[str, Expr]] = defaultdict(dict)
        """For a semaphore with several: each arm's name, and when it is the one to rise."""
        self.all_symbols_red = NEVER

        # These go into the finished box, which says what each is.
        self.aspects: dict[str, list[Aspect]] = {}
        self.published: list[str] = []
        self.fittings: list[Fitting] = []
        self.attempts: list[Attempt] = []
        self.comes_about: dict[str, Expr] = {}
        self.faults: list[Contact] = []
        self.marked: dict[tuple[str, str], tuple[Contact, ...]] = {}
        self.doubts: dict[str, list[Contact]] = {}
        self.writable: dict[Owner, Contact] = {}
        self.distant_worked: dict[str, Expr] = {}
        self.lines_in_use: dict[str, Expr] = {}

    def wire_equipment(self, phase: Phase) -> None:
        """Adds the relays that each kind of equipment has at this place in the scan."""
        if phase is not self.phases_to_come.pop(0):
            raise ValueError(f"the panel wires {phase} out of its order")
        before = self._count_closed_lists(phase)
        for steps in self._equipment:
            if phase in steps:
                steps[phase](self)
        for name, count in self._count_closed_lists(phase).items():
            if count != before[name]:
                raise ValueError(f"{phase} is too late to add to {name}, which would restrict nothing")

    def _count_closed_lists(self, phase: Phase) -> dict[str, int]:
        """Counts the conditions in each list that relays may have been made from already."""
        closed = (name for name, last in _LAST_PHASE.items() if last.value < phase.value)
        return {name: sum(map(len, getattr(self, name).values())) for name in closed}

    def publish(self, things: Iterable[Named]) -> None:
        """Lets station files, wiring lists and scenarios name the public relays of these things."""
        self.published += (name for thing in things for name in thing.public_names())

    def supervise(self, thing: Named, writable: Contact) -> None:
        """Adds the input that is on while all outputs of a thing can be driven."""
        self.circuit.writable(writable)
        self.writable[thing.owner] = writable

    def sure_of(self, *formulas: Formula | None) -> Expr:
        """Conducts unless one of them hangs on a latched relay that is in doubt."""
        names = (name for formula in formulas if formula for name, _ in formula.mentions)
        return none_of(dict.fromkeys(doubt for name in names for doubt in self.doubts.get(name, ())))
