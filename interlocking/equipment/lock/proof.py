"""Hands the locks' property to the proof, with the invariants that tie it to their relays."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.expression import any_of
from interlocking.circuits.invariant import Invariant
from interlocking.equipment.lock.contacts import LockRelays
from interlocking.equipment.lock.properties import locks_exclude_routes
from interlocking.equipment.lock.table import Lock
from interlocking.plan.model import Position
from interlocking.proof.interface import Proof, Routes, Tie, signal_near
from interlocking.proof.properties.watch import Watch


class LockProof(Proof):
    def add_properties(self, box: Box, watch: Watch, routes: Routes) -> None:
        locks_exclude_routes(watch)

    def invariants(self, box: Box, watch: Watch, routes: Routes) -> Iterator[Tie]:
        for name, lock in box.station.all(Lock).items():
            is_home = ~LockRelays(name).released
            for route, relays in box.routes.items():
                if lock.routes and lock.routes.has(route.begin, route.end):
                    yield route.begin, Invariant(relays.held | relays.awaited | relays.travelled, is_home)
            for point in lock.points:
                yield signal_near(box, point), Invariant(any_of(map(box.points[point].held, Position)), is_home)
