"""The invariants that tie a box's belief in a train to that of the properties."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.expression import Expr
from interlocking.circuits.invariant import Invariant
from interlocking.proof.properties import passages
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch
from interlocking.routes.model import Route


def passage_ties(box: Box, watch: Watch, stretch: Stretch, route: Route, matters: Expr) -> Iterator[Invariant]:
    """Gives them for one stretch. They need hold only while `matters` conducts."""
    relays = box.routes[route]
    pairs = [
        (relays.clear_ahead, passages.has_room(watch, stretch)),
        (relays.believed, passages.lasting(watch, stretch)),
    ]
    pairs += ((relays.moved(index), watch.name("moved", stretch, index)) for index in range(len(stretch.parts)))
    for in_box, in_watch in pairs:
        if in_box.name in watch.circuit and in_watch.name in watch.circuit:
            yield Invariant(in_box & matters, in_watch)
