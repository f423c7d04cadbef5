"""Simulated trains at a boundary, and what the simulator makes of a neighbour that is real."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from interlocking.lines.messages import BoundaryTrains, TrainOffer
from interlocking.lines.model import BoundaryEnd
from interlocking.simulation.residents import FarEnd
from interlocking.simulation.train import Train, TrainKind
from interlocking.simulation.world import World


class Handover:
    """Passes simulated trains across one boundary.

    A train stands there until the next box has it, so no delay lets it be in neither.
    """

    def __init__(self, world: World, end: BoundaryEnd, start: str, takes_trains: bool) -> None:
        self._world, self._end, self._takes_trains, ways_in = world, end, takes_trains, world.trains.ways_in
        self._tokens: Iterator[str] = (f"{start}-{number}" for number in count())
        self._way_out = ways_in[end.line_out].back if end.line_out else None
        self._leaving: tuple[Train, TrainOffer] | None = None
        self._taken = ""
        self._far_end = _stand_in(world, end)
        self._beyond_last_signal = _sections_beyond_last_signal(world, end)
        world.trains.boundaries |= {ways_in[line].back for line in (end.line_out, end.line_in) if line}

    def hear(self, theirs: BoundaryTrains | None) -> bool:
        """Takes the neighbour's word on trains, and gives whether one has come or may go."""
        trains, line, has_moved = self._world.trains, self._end.line_in, False
        self._far_end.hear_of_train(not theirs or theirs.near)
        if theirs and self._leaving and theirs.taken == self._leaving[1].token:
            self._leaving[0].taken_over, self._leaving, has_moved = True, None, True
        offer = theirs.offer if theirs else None
        if not (line and offer) or offer.token == self._taken:
            return has_moved
        if any(train.body[0].to == trains.ways_in[line] for train in trains.present.values()):
            return has_moved
        self._taken = offer.token
        if self._takes_trains:
            name = trains.new_name()
            trains.bring_in(name, TrainKind(offer.length, offer.speed, offer.calls), line)
            trains.present[name].on_sight = offer.on_sight
        return True

    def say(self) -> BoundaryTrains:
        present = self._world.trains.present
        if self._leaving and self._leaving[0].name not in present:
            self._leaving = None
        if not self._leaving:
            self._leaving = self._next_to_leave()
        near = any(
            train.heading == self._way_out or not train.sections.isdisjoint(self._beyond_last_signal)
            for train in present.values()
        )
        return BoundaryTrains(self._leaving[1] if self._leaving else None, self._taken, near)

    def _next_to_leave(self) -> tuple[Train, TrainOffer] | None:
        for train in self._world.trains.present.values():
            if train.heading == self._way_out and not train.taken_over and not train.wrecked:
                kind, token = train.kind, next(self._tokens)
                return train, TrainOffer(token, kind.length, kind.speed, kind.calls_at_platforms, train.on_sight)
        return None


def _sections_beyond_last_signal(world: World, end: BoundaryEnd) -> set[str]:
    if line := world.box.station.open_lines.get(end.name):
        return set(line.sections)
    leaving = (route for route in world.box.table.routes if route.line and route.line == end.line_out)
    return {name for route in leaving for name in route.sections}


def _stand_in(world: World, end: BoundaryEnd) -> FarEnd:
    lines = list({line for line in (end.line_out, end.line_in) if line})
    far_end = world.far_ends[lines[0]].joined()
    world.add_far_end(lines, far_end)
    return far_end
