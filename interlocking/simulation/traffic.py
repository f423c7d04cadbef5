"""Trains that come in from the lines: those that are sent, and those that come by themselves."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Generator, Mapping
from functools import cached_property
from random import Random
from typing import NamedTuple

from interlocking.box import Box
from interlocking.circuits.expression import Expr
from interlocking.explain.advice import Phrase
from interlocking.plan.model import NodeKind
from interlocking.simulation.blades import Blades
from interlocking.simulation.itineraries import Itineraries
from interlocking.simulation.residents import FarEnd
from interlocking.simulation.train import CannotBeDone, Train, TrainKind
from interlocking.simulation.trains import Trains
from interlocking.station.choices import Way
from interlocking.station.model import Station

FIRST_TRAIN, HEADWAY = 3_000, (30_000, 120_000)
LINES_ANSWER_IN = 1_000
MOST_QUEUED = 20


def why_no_way_in(station: Station, line: str) -> str:
    """Says why no train can ever come in from a line; empty if one can."""
    if station.plan.is_unguarded(station.plan.ways_in[line]):
        return f"no signal stands between line {line} and the first points"
    return f"line {line} is only for trains that leave" if station.one_way(line) is Way.OUT else ""


class SentTrain(NamedTuple):
    name: str
    kind: TrainKind
    line: str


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
        self._no_way_in = {line: why_no_way_in(box.station, line) for line in box.plan.lines}
        self.queued: list[SentTrain] = []
        """Those that wait outside."""

    @cached_property
    def itineraries(self) -> Itineraries:
        return Itineraries(self._box, self._may_leave_by)

    def _may_leave_by(self, line: str) -> bool:
        neighbour = self._far_ends.get(line)
        return line not in self._quiet and (not neighbour or neighbour.expects_trains)

    def _sends_trains(self, line: str) -> bool:
        neighbour, is_exit = self._far_ends.get(line), self._box.station.one_way(line) is Way.OUT
        willing = line not in self._quiet and not is_exit and (not neighbour or neighbour.sends_trains)
        return willing and not self._in_the_way(line)

    @property
    def senders(self) -> list[str]:
        """The lines from which a train can be sent."""
        return [line for line in self._plan.lines if not self._why_none_comes_from(line)]

    def _why_none_comes_from(self, line: str) -> str:
        is_joined = self._plan.ways_in[line].back in self._trains.boundaries
        joined = f"trains on line {line} come from the box that is joined to it" if is_joined else ""
        return self._no_way_in[line] or joined

    def send(self, line: str, kind: TrainKind) -> None:
        if reason := self._why_none_comes_from(line):
            raise CannotBeDone(reason)
        if len(self.queued) >= MOST_QUEUED:
            raise CannotBeDone(f"{MOST_QUEUED} trains are waiting to come in already")
        self.queued.append(SentTrain(self._trains.new_name(), kind, line))

    def waits_on(self, line: str | None) -> bool:
        return any(train.line == line for train in self.queued)

    def withdraw(self, train: SentTrain) -> None:
        self.queued.remove(train)
        self._trains.gone.add(train.name)
        if (neighbour := self._far_ends.get(train.line)) and not self.waits_on(train.line):
            neighbour.train_is_withdrawn()

    def why_outside(self, line: str) -> Phrase | None:
        """Says why a train on this line cannot come in now, if it cannot."""
        neighbour = self._far_ends.get(line)
        return self._in_the_way(line) or (neighbour.lacks if neighbour and not neighbour.may_send else None)

    def admit(self) -> bool:
        count = len(self.queued)
        for waiting in list(self.queued):
            if not self.why_outside(waiting.line):
                self.queued.remove(waiting)
                self._trains.bring_in(*waiting)
                if neighbour := self._far_ends.get(waiting.line):
                    neighbour.train_has_left()
        return len(self.queued) < count

    def next_stop(self, train: Train) -> tuple[str | None, int]:
        """Gives the signal at the end of the routes that are set ahead of a train, and how many those are."""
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
            if any(other is not train for name in leg.route.sections for other in self._trains.in_section(name)):
                return stop, passed  # It waits here for the train ahead.
            stop = leg.next_stop
            if not box.station.signals[leg.route.begin].block:
                passed += 1 if leg.route.next_signal else 2
        return stop, passed

    def stops(self, leaving_out: Train | None = None) -> list[str]:
        others = (train for train in self._trains.present.values() if train is not leaving_out)
        return [stop for train in others if (stop := self.next_stop(train)[0])]

    def arrivals(self, now: int) -> Generator[int, None, None]:
        """Sends a train now and then, where it cannot cause a deadlock. The first waits for a new box to be ready."""
        random, plan = self._random, self._plan
        entries = {line: signal for line, way in self._trains.ways_in.items() if (signal := plan.guarding_signal(way))}
        most = 1 + min(len(plan.signals) // 6, 3)
        yield max(FIRST_TRAIN, self._box.ready_after + LINES_ANSWER_IN - now)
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

    def _in_the_way(self, line: str) -> Phrase | None:
        if not self._has_power():
            return Phrase("there is no power", "er is geen stroom")
        way_in, neighbour = self._trains.ways_in[line], self._far_ends.get(line)
        present = self._trains.present.values()
        sections: set[str] = set()
        if neighbour and neighbour.block_track:
            ahead = (train for train in present if train.heading in neighbour.block_track)
        else:
            sections = set(self._plan.line_sections(line))
            ahead = (train for train in present if train.sections & sections or train.body[0].to.track == way_in.track)
        if train := next(ahead, None):
            return Phrase(f"train {train.name} is still on that line", f"trein {train.name} is nog op die lijn")
        if any(self._is_up(self._box.sections[name].locked) for name in sections):
            return Phrase("a route leads out to that line", "er ligt een rijweg naar die lijn")
        return None
