"""Trains that come in from the lines: those that are sent, and those that come by themselves."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from random import Random

from interlocking.box import Box
from interlocking.circuits.expression import Expr
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Route
from interlocking.simulation.blades import Blades
from interlocking.simulation.itineraries import Itineraries
from interlocking.simulation.residents import FarEnd
from interlocking.simulation.train import CannotBeDone, Train, TrainKind
from interlocking.simulation.trains import Trains
from interlocking.station.choices import Way

FIRST_TRAIN, HEADWAY = 3_000, (30_000, 120_000)
MOST_QUEUED = 20


class Traffic:
    def __init__(
        self,
        box: Box,
        is_up: Callable[[Expr], bool],
        has_power: Callable[[], bool],
        trains: Trains,
        blades: Blades,
        far_ends: Mapping[str, FarEnd],
        random: Random,
    ) -> None:
        self._box, self._plan, self._is_up, self._has_power = box, box.plan, is_up, has_power
        self._trains, self._blades, self._far_ends, self._random = trains, blades, far_ends, random
        self._quiet = box.station.quiet_lines
        self.queued: list[tuple[str, TrainKind, str]] = []
        """Each train's name, kind and line, while it waits outside for the track to be free."""

    @cached_property
    def itineraries(self) -> Itineraries:
        return Itineraries(self._box, self._may_leave_by)

    def _may_leave_by(self, line: str) -> bool:
        neighbour = self._far_ends.get(line)
        return line not in self._quiet and (not neighbour or neighbour.expects_trains)

    def _sends_trains(self, line: str) -> bool:
        neighbour, is_exit = self._far_ends.get(line), self._box.station.one_way(line) is Way.OUT
        willing = line not in self._quiet and not is_exit and (not neighbour or neighbour.sends_trains)
        return willing and self._way_in_is_free(line)

    def send(self, line: str, kind: TrainKind) -> None:
        if self._plan.is_unguarded(self._plan.ways_in[line]):
            raise CannotBeDone(f"no signal stands between line {line} and the first points")
        if self._box.station.one_way(line) is Way.OUT:
            raise CannotBeDone(f"line {line} is only for trains that leave")
        if self._plan.ways_in[line].back in self._trains.boundaries:
            raise CannotBeDone(f"trains on line {line} come from the box that is joined to it")
        if len(self.queued) >= MOST_QUEUED:
            raise CannotBeDone(f"{MOST_QUEUED} trains are waiting to come in already")
        self.queued.append((self._trains.new_name(), kind, line))

    def admit(self) -> bool:
        count = len(self.queued)
        for waiting in list(self.queued):
            neighbour = self._far_ends.get(waiting[2])
            if self._way_in_is_free(waiting[2]) and (not neighbour or neighbour.may_send):
                self.queued.remove(waiting)
                self._trains.bring_in(*waiting)
                if neighbour:
                    neighbour.train_has_left()
        return len(self.queued) < count

    def next_stop(self, train: Train) -> tuple[str | None, int]:
        """Gives the signal at the end of the routes that are set ahead of a train, and how many those are."""
        return self._look_ahead(train, [])

    def routes_ahead(self, train: Train) -> list[Route]:
        """Gives the routes that are set for a train."""
        routes: list[Route] = []
        self._look_ahead(train, routes)
        return routes

    def _look_ahead(self, train: Train, routes: list[Route]) -> tuple[str | None, int]:
        box, heading, passed = self._box, train.heading, 0
        for _ in self._plan.tracks:
            signal = self._plan.signal_ahead.get(heading)
            if signal and not (box.station.signals[signal.name].shunt and self._is_up(box.signals[signal.name].preset)):
                break
            ways = self._plan.passages[heading]
            if not ways:
                buffer = self._plan.node_ahead[heading].kind is NodeKind.BUFFER
                signal = self._plan.guarding_signal(heading.back) if buffer else None
                passed += 2  # Nothing is set for it until it has turned.
                break
            heading = next((way for way in ways if not self._blades.first_wrong(way.needs)), ways[0]).to
        stop = signal.name if signal else None
        for _ in self._plan.signals:
            legs = self.itineraries.legs[stop] if stop else []
            if not (leg := next((leg for leg in legs if self._is_up(box.routes[leg.route].set)), None)):
                break
            routes.append(leg.route)
            if any(other is not train for name in leg.route.sections for other in self._trains.in_section(name)):
                return stop, passed  # It waits here for the train ahead.
            stop = leg.next_stop
            if not box.station.signals[leg.route.begin].block:
                passed += 1 if leg.route.next_signal else 2
        return stop, passed

    def stops(self, leaving_out: Train | None = None) -> list[str]:
        others = (train for train in self._trains.present.values() if train is not leaving_out)
        return [stop for train in others if (stop := self.next_stop(train)[0])]

    def arrivals(self) -> Iterator[int]:
        """Sends a train now and then, where it cannot cause a deadlock."""
        random, plan = self._random, self._plan
        entries = {line: signal for line, way in self._trains.ways_in.items() if (signal := plan.guarding_signal(way))}
        most = 1 + min(len(plan.signals) // 6, 3)
        yield FIRST_TRAIN
        while True:
            kind = TrainKind(random.choice((50, 80, 110)), random.choice((50, 60, 80)), random.random() < 0.7)
            lines = [line for line in entries if self._sends_trains(line)]
            random.shuffle(lines)
            if len(self._trains.present) < most and not self.queued:
                stops = self.stops()
                safe = (line for line in lines if self.itineraries.can_all_leave([*stops, entries[line].name]))
                if line := next(safe, None):
                    self.send(line, kind)
                elif not entries and not self._trains.present and plan.signals:
                    with contextlib.suppress(CannotBeDone):
                        self._trains.put_before(random.choice(list(plan.signals.values())), kind)
            yield random.randint(*HEADWAY)

    def _way_in_is_free(self, line: str) -> bool:
        way_in, neighbour = self._trains.ways_in[line], self._far_ends.get(line)
        if neighbour and neighbour.block_track:
            sent = any(train.heading in neighbour.block_track for train in self._trains.present.values())
            return self._has_power() and not sent
        sections = {name for heading in self._plan.plain_way(way_in) if (name := self._plan.section_of(heading))}
        return self._has_power() and not (
            any(self._trains.in_section(name) or self._is_up(self._box.sections[name].locked) for name in sections)
            or any(train.body[0].to.track == way_in.track for train in self._trains.present.values())
        )
