"""Everything that closes a box's contacts: the track, the points, the trains and the operator's hands."""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Iterator
from enum import StrEnum

from interlocking.box import Box
from interlocking.circuit.expression import Contact, Expr, conducts
from interlocking.circuit.model import InputKind
from interlocking.circuit.scan import Scan
from interlocking.explain.events import Event, EventKind
from interlocking.rules.recovery import FREE_POINTS, QUICK_START, RECOVERED
from interlocking.simulation.blades import Blades
from interlocking.simulation.lamps import Lamps
from interlocking.simulation.lineside import Lineside
from interlocking.simulation.neighbours import Neighbour
from interlocking.simulation.posts import Post, posts_of
from interlocking.simulation.traffic import Traffic
from interlocking.simulation.trains import Trains

PRESS_TIME = 100
EVENTS_KEPT = 200


class TrackFault(StrEnum):
    STUCK = "stuck"
    """It reads occupied."""
    DEAD = "dead"
    """It sees no train."""


class World:
    """It begins empty, with every point normal and every button and key at rest."""

    def __init__(self, box: Box, scan: Scan, seed: int | None = 1) -> None:
        self.box = box
        self.scan = scan
        self.random = random.Random(seed)
        self.now = 0
        self.press_time = PRESS_TIME
        """How long a button is held, and then left alone, for a press to count."""
        self.proving_time = 0
        """How long the circuit takes to hear that a signal has gone dark."""
        self.powered = True
        self.events: deque[Event] = deque(maxlen=EVENTS_KEPT)
        self.contacts = {
            name: each.on_at_rest or each.kind is InputKind.START
            for name, each in box.circuit.inputs.items()
            if each.kind is not InputKind.READABLE
        }
        self.changes = dict(self.contacts)
        self.track_faults: dict[str, TrackFault] = {}
        self.occupied_by_hand: set[str] = set()
        self.blades = Blades(box.rack, self.set)
        self.lamps = Lamps(box, scan.__getitem__, self.set)
        self.trains = Trains(box, scan.__getitem__, self.blades, self.lamps, self.tell)
        self.traffic = Traffic(self)
        self.neighbours = {name: Neighbour(self, line) for name, line in box.station.equipment.lines.items()}
        self.posts = posts_of(self, box.frame) if box.frame else {}
        """By line, as the neighbours are."""
        self._around_frame: list[Post | Lineside] = [*dict.fromkeys(self.posts.values())]
        self._around_frame += [Lineside(self, box.frame)] if box.frame else []
        holds = box.station.equipment.holds.values()
        self._conductors = [
            (box.station.plan.signals[hold.signal], box.rack.signals[hold.signal]) for hold in holds if hold.conductor
        ]
        self._turning_keys: frozenset[str] = frozenset()
        self.actors: dict[str, tuple[int, Iterator[int]]] = {}
        """Those who act by themselves, each with when it next does. An actor yields how long it waits."""
        self._under_trains: frozenset[str] = frozenset()

    def far_end(self, line: str) -> Neighbour | Post | None:
        return self.neighbours.get(line) or self.posts.get(line)

    def replace_posts(self, lines: list[str], post: Post) -> None:
        gone = [self.posts[line] for line in lines]
        self._around_frame = [post, *(each for each in self._around_frame if each not in gone)]
        self.posts |= dict.fromkeys(lines, post)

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
        (self.occupied_by_hand.add if occupied else self.occupied_by_hand.discard)(section)
        self._show_occupation(section)

    def set_track_fault(self, section: str, fault: TrackFault | None) -> None:
        self.track_faults.pop(section, None)
        self.track_faults |= {section: fault} if fault else {}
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
            self._turn_conductors_keys()
        trains_are_at = [train.heading for train in self.trains.present.values()], len(self.traffic.queued)
        for neighbour in self.neighbours.values():
            neighbour.advance(now, trains_are_at)
        for each in self._around_frame:
            each.advance()
        if self.contacts[QUICK_START.name] and FREE_POINTS.name in self.contacts and self.scan[RECOVERED.name]:
            self.set(QUICK_START.name, False)

    @property
    def next_event(self) -> int | None:
        trains = self.trains.next_event if self.trains.present else None
        others = [each.next_event for each in self.neighbours.values()] + [
            each.next_event for each in self._around_frame
        ]
        times = (self.blades.next_event, trains, *others, *(due for due, _ in self.actors.values()))
        return min((time for time in times if time is not None), default=None)

    def _run_trains(self) -> None:
        self.trains.advance(self.now, self.powered)
        if self.traffic.admit():
            self.trains.advance(self.now, self.powered)
        before = self._under_trains
        self._under_trains = frozenset().union(*(train.sections for train in self.trains.present.values()))
        for section in sorted(before ^ self._under_trains):
            self._show_occupation(section)

    def _turn_conductors_keys(self) -> None:
        """A conductor does so once the train is ready to leave."""
        for signal, relays in self._conductors:
            ready = any(
                each.heading == signal.heading and each.doing.startswith("waits at")
                for each in self.trains.present.values()
            )
            turning = ready and self.is_up(relays.conductor_lamp)
            if turning != (signal.name in self._turning_keys):
                self._turning_keys ^= frozenset([signal.name])
                self.set(relays.conductor_key.name, turning)

    def _show_occupation(self, section: str) -> None:
        if self.box.station.detected(section):
            fault, vehicle = self.track_faults.get(section), section in self._under_trains | self.occupied_by_hand
            self.set(self.box.rack.sections[section].clear.name, fault is TrackFault.DEAD if fault else not vehicle)
