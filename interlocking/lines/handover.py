"""Simulated trains at a boundary, and what the simulator makes of a neighbour that is real."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from interlocking.lines.messages import TrainOffer, Trains
from interlocking.lines.model import End
from interlocking.simulation.residents import FarEnd
from interlocking.simulation.train import Train, TrainKind
from interlocking.simulation.world import World


class Handover:
    """A train stands at the boundary until the next box has it, so no delay lets it be in neither."""

    def __init__(self, world: World, end: End, start: str, takes_trains: bool) -> None:
        self._world, self._end, self._takes_trains, ways_in = world, end, takes_trains, world.trains.ways_in
        self._tokens: Iterator[str] = (f"{start}-{number}" for number in count())
        self._way_out = ways_in[end.line_out].back if end.line_out else None
        self._leaving: tuple[Train, TrainOffer] | None = None
        self._taken = ""
        self._far_end = _stand_in(world, end)
        self._beyond_last_signal = _sections_beyond_last_signal(world, end)
        world.trains.boundaries |= {ways_in[line].back for line in (end.line_out, end.line_in) if line}

    def hear(self, theirs: Trains | None) -> bool:
        """Gives whether a train has come or may go."""
        trains, line, has_moved = self._world.trains, self._end.line_in, False
        self._far_end.hear_of_train(not theirs or theirs.near)
        if theirs and self._leaving and theirs.taken == self._leaving[1].token:
            self._leaving[0].taken_over, self._leaving, has_moved = True, None, True
        if not (theirs and line and (offer := theirs.offer)) or offer.token == self._taken:
            return has_moved
        if any(train.body[0].to == trains.ways_in[line] for train in trains.present.values()):
            return has_moved
        self._taken = offer.token
        if self._takes_trains:
            trains.bring_in(name := trains.new_name(), TrainKind(offer.length, offer.speed, offer.calls), line)
            trains.present[name].on_sight = offer.on_sight
        return True

    def say(self) -> Trains:
        present = self._world.trains.present
        if self._leaving and self._leaving[0].name not in present:
            self._leaving = None
        for train in () if self._leaving else present.values():
            if train.heading == self._way_out and not train.taken_over and not train.wrecked:
                kind = train.kind
                offer = TrainOffer(next(self._tokens), kind.length, kind.speed, kind.calls_at_platforms, train.on_sight)
                self._leaving = train, offer
                break
        near = any(
            train.heading == self._way_out or not train.sections.isdisjoint(self._beyond_last_signal)
            for train in present.values()
        )
        return Trains(self._leaving[1] if self._leaving else None, self._taken, near)


def _sections_beyond_last_signal(world: World, end: End) -> set[str]:
    if line := world.box.station.open_lines.get(end.name):
        return set(line.sections)
    leaving = (route for route in world.box.table.routes if route.line and route.line == end.line_out)
    return {name for route in leaving for name in route.sections}


def _stand_in(world: World, end: End) -> FarEnd:
    lines = list({line for line in (end.line_out, end.line_in) if line})
    far_end = world.far_ends[lines[0]].joined()
    world.add_far_end(lines, far_end)
    return far_end
