"""The trains on the track. They obey signals and nothing else, so an unsafe circuit wrecks them.

A train starts and stops at once, but its driver may take time to react to a signal that clears.
Only on sight does its driver look out for vehicles and points.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable
from itertools import count, islice

from interlocking.box import Box
from interlocking.circuits.expression import conducts
from interlocking.explain.advice import Phrase
from interlocking.explain.causes import IsUp
from interlocking.explain.events import EventKind
from interlocking.plan.model import Heading, NodeKind, Passage, Signal
from interlocking.routes.model import Route
from interlocking.simulation import doings
from interlocking.simulation.blades import Blades
from interlocking.simulation.doings import Doing
from interlocking.simulation.lamps import Lamps
from interlocking.simulation.lengths import track_lengths
from interlocking.simulation.train import CannotBeDone, Train, TrainKind
from interlocking.simulation.written_orders import OrderBook

CALL_TIME = 30_000
ONE_CALL_IN = 800
"""Metres. A long platform is marked in several sections."""
SIGHT_SPEED = 25
KEEP_AWAY, TOUCHING = 5.0, 0.001
LOOK_AGAIN = 50
DEPARTURES_KEPT = 20


def _what_holds(train: Train, powered: bool) -> Doing | None:
    if train.wrecked:
        return doings.WRECKED
    if not powered:
        return doings.WITHOUT_POWER
    return doings.AWAITS_WAVE if train.awaits_wave else None


class Trains:
    def __init__(
        self, box: Box, is_up: IsUp, blades: Blades, lamps: Lamps, tell: Callable[[EventKind, str], None]
    ) -> None:
        self._box, self._plan, self._is_up, self._blades, self._tell = box, box.station.plan, is_up, blades, tell
        self._lamps = lamps
        self.orders = OrderBook(box, is_up, blades)
        self.lengths = track_lengths(box.station)
        self.ways_in = self._plan.ways_in
        self.present: dict[str, Train] = {}
        self.gone: set[str] = set()
        self.departures: deque[tuple[str, str]] = deque(maxlen=DEPARTURES_KEPT)
        """The last trains that have left, each with its line."""
        self.accidents: list[str] = []
        self.routes_taken: set[Route] = set()
        """Those on levers that a train has run into, and whose signal has not been put back."""
        self.boundaries: set[Heading] = set()
        """The ways out at which a train waits until the next box has taken it over."""
        self.next_event: int | None = None
        self._names = map(str, count(1))
        self._now = 0

    def new_name(self) -> str:
        return next(self._names)

    def in_section(self, section: str | None) -> list[Train]:
        return [train for train in self.present.values() if section in train.sections]

    def bring_in(self, name: str, kind: TrainKind, line: str) -> None:
        way_in = self.ways_in[line]
        at = self.lengths[way_in.track]
        self._add(
            Train(name, kind, deque([Passage(way_in)]), at, at - kind.length, origin=line), f"comes in from {line}"
        )

    def put_before(self, signal: Signal, kind: TrainKind) -> None:
        body, room = deque[Passage](), 0.0
        for back in self._plan.plain_way(signal.heading.back):
            if room < kind.length:
                body.appendleft(Passage(back.back))
                room += self.lengths[back.track]
        sections = {name for passage in body if (name := self._plan.section_of(passage.to))}
        if room < kind.length:
            raise CannotBeDone(f"there is only {room:.0f} m of plain track before signal {signal.name}")
        if any(self.in_section(name) or self._awaits_a_train(name) for name in sections):
            raise CannotBeDone(f"the track before signal {signal.name} is in use")
        train = Train(
            self.new_name(), kind, body, self.lengths[signal.heading.track], room - kind.length, origin=signal.name
        )
        self._add(train, f"is put on the track before signal {signal.name}")

    def _awaits_a_train(self, section: str) -> bool:
        """Gives whether a route holds a section for a train.

        A block signal's route is set all the time, and says so only once a train has entered it.
        """
        box = self._box
        return any(
            conducts(box.holds(route, stage, section) | box.stranded(route), self._is_up)
            and not (box.station.signals[route.begin].block and self._is_up(box.routes[route].set.name))
            for route, stage in box.locks_on[section]
        )

    def reverse(self, train: Train) -> None:
        if train.wrecked or train.speed:
            raise CannotBeDone(f"train {train.name} is {'wrecked' if train.wrecked else 'moving'}")
        unguarded = self._plan.is_unguarded(train.body[0].to.back)
        if unguarded and not self._box.station.panel.hand_signals:
            raise CannotBeDone(f"train {train.name} has no signal between it and the points behind it")
        if any(not train.sections.isdisjoint(line.sections) for line in self._box.station.open_lines.values()):
            raise CannotBeDone(f"train {train.name} is on the open line, and may not run against its direction")
        self._turn(train)
        train.awaits_wave = unguarded

    def wave_on(self, train: Train) -> None:
        """Gives a hand signal: the train goes on sight, past the signal at which it stands. Nothing protects that."""
        if train.wrecked or train.speed:
            raise CannotBeDone(f"train {train.name} is {'wrecked' if train.wrecked else 'moving'}")
        train.on_sight, train.without_route, train.awaits_wave = True, False, False
        train.waved_past = train.heading if self._room(train) <= TOUCHING else None
        self._tell(EventKind.NOTE, f"train {train.name} is waved on")
        if train.waved_past and (signal := self._plan.signal_ahead.get(train.heading)):
            self._give_order(train, signal)

    def _give_order(self, train: Train, signal: Signal) -> None:
        """Gives a written order. It is told as a fault, for that is what the register of irregularities takes."""
        if train.order_for is not signal and (showing := self._why_not_to_pass(signal)):
            train.order_for = signal
            self._tell(EventKind.FAULT, str(self.orders.write(train.name, signal, showing.en)))

    def _why_not_to_pass(self, signal: Signal) -> Phrase | None:
        """Says why a signal may not be passed, if it may not."""
        if not self._lamps.is_lit(signal.name):
            return doings.DARK
        if not self._shows_off(signal):
            return doings.AT_STOP
        return doings.LEFT_OFF if any(route.begin == signal.name for route in self.routes_taken) else None

    def _turn(self, train: Train) -> None:
        train.turn_round(self.lengths)
        train.without_route, train.calling, train.standing_since = True, False, self._now
        self._tell(EventKind.NOTE, f"train {train.name} turns back")

    def remove(self, train: Train, how: str = "is taken off the track") -> None:
        self.gone.add(self.present.pop(train.name).name)
        self._tell(EventKind.NOTE, f"train {train.name} {how}")

    def advance(self, now: int, powered: bool, reaction_time: int) -> None:
        elapsed, self._now, self.next_event = now - self._now, now, None
        for train in list(self.present.values()):
            self._move(train, train.speed * elapsed)
        if self.routes_taken:
            routes = self._box.routes
            self.routes_taken = {
                each for each in self.routes_taken if self.present and self._is_up(routes[each].set.name)
            }
        if self._blades.have_moved:
            self._blades.have_moved = False
            for train in self.present.values():
                if lie := self._blades.first_wrong(lie for each in islice(train.body, 1, None) for lie in each.needs):
                    self._wreck(f"derailment: point {lie.machine} moves under train {train.name}", train)
        for train in self.present.values():
            train.on_sight |= not powered
            if reaction_time:
                self._watch_signal(train, reaction_time)
            self._drive(train, _what_holds(train, powered))
        for train in self.present.values():
            self._look_out(train)

    def _add(self, train: Train, how: str) -> None:
        self.present[train.name] = train
        self._find_sections(train)
        self._tell(EventKind.NOTE, f"train {train.name} {how}")

    def _find_sections(self, train: Train) -> None:
        train.sections = frozenset(name for passage in train.body if (name := self._plan.section_of(passage.to)))

    def _room(self, train: Train) -> float:
        leaving = self._plan.node_ahead[train.heading].kind is NodeKind.LINE
        return math.inf if leaving else self.lengths[train.heading.track] - train.head

    def _move(self, train: Train, metres: float) -> None:
        metres = min(metres, self._room(train))
        train.head, train.tail = train.head + metres, train.tail + metres
        train.run_since_call += metres
        while metres and train.tail >= (whole := self.lengths[train.body[0].to.track]) - TOUCHING:
            if len(train.body) == 1:
                line = self._plan.node_ahead[train.heading].name
                self.departures.append((train.name, line))
                self.remove(train, f"has left for {line}")
                return
            train.tail -= whole
            train.body.popleft()
            self._find_sections(train)

    def _watch_signal(self, train: Train, reaction_time: int) -> None:
        """Puts off the driver's start while the signal ahead is on, so one that clears late stops a running train."""
        signal = self._plan.guarding_signal(train.heading)
        if signal and self._why_not_to_pass(signal):
            train.reacts_at = self._now + reaction_time

    def _reacts_to(self, train: Train, signal: Signal) -> Doing | None:
        if self._now >= train.reacts_at:
            return None
        self._expect(train.reacts_at)
        return doings.about_to_start(signal.name)

    def _drive(self, train: Train, held: Doing | None) -> None:
        while not held and self._now >= train.leaves_at and self._room(train) <= TOUCHING:
            held = self._pass_node(train)
        if train.heading in self.boundaries and not train.taken_over:
            held = held or doings.HANDED_OVER
        if self._now < train.leaves_at:
            held = held or train.activity
            self._expect(train.leaves_at)
        speed = min(train.kind.speed, train.limit or math.inf, SIGHT_SPEED if train.on_sight else math.inf)
        train.speed = 0 if held else speed / 3600
        train.activity = held or (doings.RUNS_ON_SIGHT if train.on_sight else doings.RUNS)

    def _pass_node(self, train: Train) -> Doing | None:
        """Gives what holds the train, if anything does."""
        plan, heading = self._plan, train.heading
        node, ways, signal = plan.node_ahead[heading], plan.passages[heading], plan.signal_ahead.get(heading)
        lantern = plan.lantern_ahead.get(heading)
        if train.calling and (lantern or node.kind in (NodeKind.JOINT, NodeKind.BUFFER)):
            train.calling, train.run_since_call, train.leaves_at = False, 0, self._now + CALL_TIME
            return doings.AT_THE_PLATFORM
        if lantern and heading != train.waved_past:
            return self._at_the_end(train, doings.at_lantern(lantern))
        if not ways:
            return self._at_the_end(train, doings.AT_THE_BUFFER)
        if signal and heading != train.waved_past and (held := self._held_by(train, signal)):
            return held
        if train.without_route and not signal and node.kind is NodeKind.JOINT and (held := self._hesitates(train)):
            return held
        way = next((way for way in ways if not self._blades.first_wrong(way.needs)), None)
        other = self._across(train) if len(node.legs) > 2 else None
        if train.on_sight and (other or not way):
            return doings.short_of_node(node)
        if other:
            return self._wreck(f"collision: train {train.name} runs into the side of train {other.name}", train, other)
        if not way:
            return self._wreck(f"derailment: train {train.name} meets {node.kind} {node.name} lying wrong", train)
        if signal:
            self._give_order(train, signal)  # It may have gone back since the train was waved on.
            self._read(train, signal)
        if node.kind is NodeKind.PLATFORM and train.run_since_call > ONE_CALL_IN:
            train.calling = train.kind.calls_at_platforms
        train.head, train.waved_past, train.order_for = 0, None, None
        train.body.append(way)
        self._find_sections(train)
        return None

    def _held_by(self, train: Train, signal: Signal) -> Doing | None:
        if showing := self._why_not_to_pass(signal):
            return doings.waits_at(signal.name, showing)
        return self._reacts_to(train, signal)

    def _at_the_end(self, train: Train, standing: Doing) -> Doing | None:
        if train.standing_since is None or self._now < train.standing_since + CALL_TIME:
            self._expect((self._now if train.standing_since is None else train.standing_since) + CALL_TIME)
        elif self._plan.guarding_signal(train.body[0].to.back):
            train.speed = 0
            self._turn(train)
            return None
        return standing

    def _shows_off(self, signal: Signal) -> bool:
        relays = self._box.signals[signal.name]
        preset = self._box.station.signals[signal.name].shunt and self._is_up(relays.preset.name)
        return (preset or self._is_up(relays.off.name)) and self._lamps.is_lit(signal.name)

    def _read(self, train: Train, signal: Signal) -> None:
        box = self._box
        if self._is_up(box.signals[signal.name].off.name):
            routes = [route for route in box.table.starting_at(signal.name) if self._is_up(box.routes[route].set.name)]
            self.routes_taken.update(route for route in routes if route.by_lever)
            train.on_sight = self._is_up(box.signals[signal.name].on_sight.name) or not self._lamps.is_lit(signal.name)
            train.limit, train.without_route = routes[0].speed if routes else None, False

    def _hesitates(self, train: Train) -> Doing | None:
        """Says what keeps a train that has no route.

        A train that has turned back leaves its section only for free track, with the next signal off.
        """
        signal, beyond = self._plan.guarding_signal(train.heading), self._plan.section_beyond(train.heading)
        if signal and not self._shows_off(signal):
            return doings.waits_for(signal.name)
        if signal and (reacting := self._reacts_to(train, signal)):
            return reacting
        locked = beyond and self._is_up(self._box.sections[beyond].locked.name)
        return doings.short_of_section(beyond) if locked or set(self.in_section(beyond)) - {train} else None

    def _across(self, train: Train) -> Train | None:
        legs = self._plan.node_ahead[train.heading].legs
        others = (other for other in self.present.values() if other is not train)
        return next((other for other in others if any(each.to in legs for each in islice(other.body, 1, None))), None)

    def _look_out(self, train: Train) -> None:
        gap, other = self._gap_ahead(train)
        if other and train.speed:
            if train.on_sight and gap <= KEEP_AWAY:
                train.speed, train.activity = 0, doings.behind(other.name)
            elif gap <= TOUCHING:
                section = self._plan.section_of(train.heading)
                self._wreck(f"collision: train {train.name} runs into train {other.name} in {section}", train, other)
        if other and (train.speed or other.speed):
            # Whichever way the other runs, they cannot meet before this.
            to_close = gap - KEEP_AWAY if train.on_sight else gap
            self._expect(self._now + max(to_close / (train.speed + other.speed), LOOK_AGAIN))
        if train.speed:
            to_tail_out = self.lengths[train.body[0].to.track] - train.tail
            self._expect(self._now + min(self._room(train), to_tail_out) / train.speed)
        if train.speed:
            train.standing_since = None
        elif train.standing_since is None:
            train.standing_since = self._now

    def _gap_ahead(self, train: Train) -> tuple[float, Train | None]:
        heading: Heading = train.heading
        nearest, found, whole = math.inf, None, self.lengths[heading.track]
        for other in self.in_section(self._plan.section_of(heading)):
            if other is train:
                continue
            for piece, start, end in other.pieces(self.lengths):
                if piece.track == heading.track:
                    near, far = (start, end) if piece == heading else (whole - end, whole - start)
                    margin = 0 if piece == heading else KEEP_AWAY
                    if far >= train.head - margin and near - train.head < nearest:
                        nearest, found = near - train.head, other
        return nearest, found

    def _expect(self, time: float) -> None:
        due = max(math.ceil(time), self._now + 1)
        self.next_event = due if self.next_event is None else min(due, self.next_event)

    def _wreck(self, text: str, *trains: Train) -> Doing:
        if not all(train.wrecked for train in trains):
            self.accidents.append(text)
            self._tell(EventKind.ACCIDENT, text)
        for train in trains:
            train.accident, train.speed, train.activity = train.accident or text, 0, doings.WRECKED
        return doings.WRECKED
