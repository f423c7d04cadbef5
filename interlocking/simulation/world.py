"""Everything that closes a box's contacts: the track, the points, the trains and the operator's hands."""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from interlocking.box import Box
from interlocking.circuits.expression import Contact, Expr, conducts
from interlocking.circuits.model import InputRole
from interlocking.circuits.scan import Scan
from interlocking.explain.events import Event, EventKind
from interlocking.routes.model import Route
from interlocking.rules.recovery import FREE_POINTS, QUICK_START, RECOVERED
from interlocking.simulation.blades import Blades
from interlocking.simulation.lamps import Lamps
from interlocking.simulation.residents import FarEnd, Resident
from interlocking.simulation.traffic import Traffic
from interlocking.simulation.trains import Trains

PRESS_TIME = 100
DRIVERS_REACT_IN = 3_000
"""Long enough for someone at the panel to see a signal clear before its train passes it."""
EVENTS_KEPT = 200
TRAFFIC, DEMONSTRATION = "traffic", "demonstration"
"""The names of the actors."""


class TrackFault(StrEnum):
    STUCK = "stuck"
    """It reads occupied."""
    DEAD = "dead"
    """It sees no train."""


class World:
    """The railway around a box. It begins empty, with every point normal and every button and key at rest."""

    def __init__(self, box: Box, scan: Scan, seed: int | None = 1) -> None:
        self.box = box
        self.scan = scan
        self.random = random.Random(seed)
        self.now = 0
        self.press_time = PRESS_TIME
        """How long a button is held, and then left alone, for a press to count."""
        self.proving_time = 0
        """How long the circuit takes to hear that a signal has gone dark."""
        self.has_visitors = False
        """It is watched and worked by people. A scenario keeps its own timing, and the faults that it has made."""
        self.powered = True
        self.events: deque[Event] = deque(maxlen=EVENTS_KEPT)
        self.contacts = {
            name: each.on_at_rest or each.role is InputRole.START
            for name, each in box.circuit.inputs.items()
            if each.role is not InputRole.READABLE
        }
        self.changes = dict(self.contacts)
        self.track_faults: dict[str, TrackFault] = {}
        self.occupied_by_hand: set[str] = set()
        self.blades = Blades(box, self.set)
        self.lamps = Lamps(box, scan.__getitem__, self.set)
        self.trains = Trains(box, scan.__getitem__, self.blades, self.lamps, self.tell)
        self.far_ends: dict[str, FarEnd] = {}
        """By line."""
        self.residents: list[Resident] = []
        self.traffic = Traffic(
            box, self.is_up, lambda: self.powered, self.trains, self.blades, self.far_ends, self.random
        )
        self.trains_are_at: object = None
        """Changes whenever a train does something that a neighbour could notice."""
        self.actors: dict[str, tuple[int, Generator[int, None, None]]] = {}
        """Those who act by themselves, each with when it next does. An actor yields how long it waits."""
        self._under_trains: frozenset[str] = frozenset()
        for simulation in box.each(Simulation):
            simulation.populate(self)

    def add_far_end(self, lines: Iterable[str], far_end: FarEnd) -> None:
        """Puts a box at the far end of these lines, in place of any that was there."""
        for line in lines:
            if line in self.far_ends and self.far_ends[line] in self.residents:
                self.residents.remove(self.far_ends[line])
            self.far_ends[line] = far_end
        self.residents.append(far_end)

    def is_up(self, network: Expr) -> bool:
        if isinstance(network, Contact):
            return self.scan[network.name]
        return conducts(network, self.scan.__getitem__)

    def tell(self, kind: EventKind, text: str, subject: str = "") -> None:
        self.events.append(Event(self.now, kind, text, subject))

    def set(self, contact: str, closed: bool) -> None:
        if self.contacts[contact] != closed:
            self.contacts[contact] = self.changes[contact] = closed

    def take_changes(self) -> dict[str, bool]:
        changes, self.changes = self.changes, {}
        return changes

    def set_occupied(self, section: str, occupied: bool) -> None:
        if occupied:
            self.occupied_by_hand.add(section)
        else:
            self.occupied_by_hand.discard(section)
        self._show_occupation(section)

    def set_track_fault(self, section: str, fault: TrackFault | None) -> None:
        self.track_faults.pop(section, None)
        if fault:
            self.track_faults[section] = fault
        self._show_occupation(section)

    def advance(self, now: int) -> None:
        self.now = now
        self.blades.advance(now)
        self.lamps.advance()
        for name, (due, actor) in list(self.actors.items()):
            if due <= now:
                self.actors[name] = now + max(next(actor), 1), actor
        if self.trains.present or self.traffic.queued or self._under_trains:
            self._run_trains()

        self.trains_are_at = [train.heading for train in self.trains.present.values()], len(self.traffic.queued)
        for resident in self.residents:
            resident.advance()
        if self.contacts[QUICK_START.name] and FREE_POINTS.name in self.contacts and self.scan[RECOVERED.name]:
            self.set(QUICK_START.name, False)

    @property
    def next_event(self) -> int | None:
        trains = self.trains.next_event if self.trains.present else None
        others = (each.next_event for each in self.residents)
        times = (self.blades.next_event, trains, *others, *(due for due, _ in self.actors.values()))
        return min((time for time in times if time is not None), default=None)

    def _run_trains(self) -> None:
        reaction_time = DRIVERS_REACT_IN if self.has_visitors else 0
        self.trains.advance(self.now, self.powered, reaction_time)
        if self.traffic.admit():
            self.trains.advance(self.now, self.powered, reaction_time)
        before = self._under_trains
        self._under_trains = frozenset().union(*(train.sections for train in self.trains.present.values()))
        for section in sorted(before ^ self._under_trains):
            self._show_occupation(section)

    def _show_occupation(self, section: str) -> None:
        if self.box.station.detected(section):
            fault, vehicle = self.track_faults.get(section), section in self._under_trains | self.occupied_by_hand
            self.set(self.box.sections[section].clear.name, fault is TrackFault.DEAD if fault else not vehicle)


class LockWork(NamedTuple):
    """What it takes to release a point's lock, or to restore it."""

    lock: str
    controls: str
    """How the names of the contacts that it works begin."""
    action: Iterator[int]
    released: Contact


class Simulation:
    """What a panel or a kind of equipment adds to the world. An action yields the times that it waits."""

    def populate(self, world: World) -> None:
        """Adds its residents and far ends to a new world."""

    def make_way(self, world: World, route: Route, for_it: bool) -> Iterator[int]:
        """Does what must be done before a route can be tried, or undoes that."""
        return iter(())

    def work_lock(self, world: World, point: str, release: bool) -> LockWork | None:
        """Gives how the lock on a point is worked, if it has one there."""
        return None
