"""The simulated boxes at the other ends of the lines. They work only the contacts that a real neighbour would."""

from __future__ import annotations

from collections.abc import Iterator
from operator import itemgetter

from interlocking.equipment.line.contacts import LineRelays
from interlocking.equipment.line.relays import boundary_contacts
from interlocking.equipment.line.table import Direction, Line, Simulated
from interlocking.explain.advice import Phrase
from interlocking.routes.model import Route
from interlocking.simulation.residents import FarEnd
from interlocking.simulation.speaker import BoundarySpeaker
from interlocking.simulation.world import Simulation, World
from interlocking.station.choices import Way

RUNS_ON_FOR = 15_000
"""A train that has left occupies the neighbour's track this long."""
REPORTS_AFTER = 60_000


class Neighbour(BoundarySpeaker):
    def __init__(self, world: World, line: Line) -> None:
        self.line, self._relays = line, LineRelays(line.name)
        super().__init__(world, self._relays.incoming, self._relays.outgoing)
        self.block_track = line.inward if line.remembers else ()
        self._clear_at = 0
        self._reports_at: int | None = None
        self._dispatched = self._leaving = False
        told = (self._relays.outgoing(each).name for each in boundary_contacts(line)[1])
        self._watched = itemgetter(*(world.scan.index[name] for name in told))
        self._facts: object = None

    @property
    def may_send(self) -> bool:
        if self.line.remembers:
            return self._hears("clear") and self._dispatched and not self._world.is_up(self._relays.passed)
        return self._hears("clear") and (self._says("asks") and self._hears("gives") if self.line.two_way else True)

    @property
    def lacks(self) -> Phrase:
        if self.line.two_way and not self._world.is_up(self._relays.inward):
            return Phrase("the line is set for trains that leave", "de rijrichting staat van het station af")
        if self.line.remembers and self._world.is_up(self._relays.passed):
            return Phrase("the last train has not been reported in", "de vorige trein is nog niet binnengemeld")
        return Phrase("the line is not reported clear", "de lijn is niet vrij gemeld")

    @property
    def expects_trains(self) -> bool:
        """As the line is set now."""
        if self.line.direction in (Direction.OURS, Direction.THEIRS):
            return self._world.is_up(self._relays.outward)
        return self.line.runs is not Way.IN and not self.takes

    @property
    def sends_trains(self) -> bool:
        if self.line.direction in (Direction.OURS, Direction.THEIRS):
            return self._world.is_up(self._relays.inward)
        return self.line.runs is not Way.OUT and not self._dispatched

    @property
    def wants_to_send(self) -> bool:
        return bool(self.takes) or self._world.traffic.waits_on(self.line.name)

    @property
    def has_train_on_its_way(self) -> bool:
        return self.wants_to_send

    def obey(self, verb: str) -> None:
        self.takes = {"takes": True, "yields": False}.get(verb)
        self.told = verb

    def joined(self) -> FarEnd:
        return _JoinedNeighbour(self._world, self.line)

    def advance(self) -> None:
        """Answers the box. This comes before every scan, and seldom has anything new to go by."""
        world = self._world
        facts = self._watched(world.scan.state), world.trains_are_at, self.takes
        if facts != self._facts or (self.next_event is not None and world.now >= self.next_event):
            self._facts = facts
            self._answer(world.now)

    def _answer(self, now: int) -> None:
        world, line = self._world, self.line
        trains, way_in = world.trains.present.values(), line.inward[0]
        was_leaving, self._leaving = self._leaving, any(train.heading == way_in.back for train in trains)
        if self._leaving or was_leaving:
            self._clear_at = now + RUNS_ON_FOR
        queued = world.traffic.waits_on(line.name)
        sending = queued or bool(self.takes) or any(train.heading in line.inward for train in trains)
        clear = now >= self._clear_at
        says = {"clear": clear, "proceeds": clear, "empty": clear and not self.takes}
        self.next_event = None if clear else self._clear_at
        if line.two_way:
            says |= self._direction(queued, clear)
        elif line.remembers and line.runs is Way.IN:
            self._dispatched = (self._dispatched or queued or bool(self.takes)) and not self._hears("arrived")
            if self.takes and self._hears("arrived"):
                self.takes, self.told = False, "rests"
            says["empty"] = not self._dispatched
        elif line.remembers:
            says["arrived"] = self._reports(now)
        behaviours = {Simulated.ON: True, Simulated.WHILE_SENDING: sending, Simulated.UNLESS_SENDING: not sending}
        says |= {name: behaviours.get(behaviour, False) for name, behaviour in line.receives.items()}
        self._say(says)

    def _direction(self, queued: bool, clear: bool) -> dict[str, bool]:
        we_ask, asked = self._hears("asks"), self._says("asks")
        if self.line.direction is Direction.OURS:
            asks = not we_ask or (asked and bool(self.takes))
        elif self.line.direction is Direction.THEIRS:
            wanted = (self.line.runs is Way.IN or queued) if self.takes is None else self.takes
            asks = wanted if clear and (self._hears("empty") or not self._said) else asked
        else:
            asks = (queued or bool(self.takes)) and (asked or (clear and not we_ask))
        return {"asks": asks, "gives": we_ask and not asks}

    def _reports(self, now: int) -> bool:
        if self._hears("empty") or not self._hears("clear"):
            self._reports_at = None
            return False
        self._reports_at = self._reports_at or now + REPORTS_AFTER
        if now < self._reports_at:
            self.next_event = min(self.next_event or self._reports_at, self._reports_at)
        return now >= self._reports_at


class _JoinedNeighbour(Neighbour):
    """Stands in for a real neighbour, whose contacts come over the link."""

    may_send = sends_trains = False
    is_joined = True

    @property
    def expects_trains(self) -> bool:
        if self.line.direction in (Direction.OURS, Direction.THEIRS):
            return super().expects_trains
        return self.line.runs is not Way.IN

    def hear_of_train(self, may_be_coming: bool) -> None:
        self.takes = may_be_coming

    def advance(self) -> None:
        pass


class LineSimulation(Simulation):
    def populate(self, world: World) -> None:
        for name, line in world.box.station.all(Line).items():
            world.add_far_end([name], Neighbour(world, line))

    def make_way(self, world: World, route: Route, for_it: bool) -> Iterator[int]:
        """Turns the line for a route that leaves by the left-hand track, or turns it back."""
        for name, line in world.box.station.all(Line).items():
            if line.runs is Way.IN and line.leads_out(route.headings):
                if line.direction is Direction.OURS:
                    world.set(LineRelays(name).knob_left.name, for_it)
                world.far_ends[name].obey("yields" if for_it else "rests")
                yield world.box.ready_after
