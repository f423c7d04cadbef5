"""The invariants that tie a box's belief in a train to that of the properties."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuit.expression import ALWAYS, Expr
from interlocking.circuit.invariant import Invariant
from interlocking.proof.properties import frames, passages
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch
from interlocking.routes.model import Route
from interlocking.rules.rack import Rack


def passage_ties(rack: Rack, watch: Watch, stretch: Stretch, route: Route) -> Iterator[Invariant]:
    relays = rack.routes[route]
    matters: Expr = frames.owed(watch, stretch) if rack.station.frame else ALWAYS
    pairs = [
        (relays.clear_ahead, passages.has_room(watch, stretch)),
        (relays.believed, passages.lasting(watch, stretch)),
    ]
    pairs += ((relays.moved(index), watch.name("moved", stretch, index)) for index in range(len(stretch.parts)))
    for in_box, in_watch in pairs:
        if in_box.name in watch.circuit and in_watch.name in watch.circuit:
            yield Invariant(in_box & matters, in_watch)
