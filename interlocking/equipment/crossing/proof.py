"""Hands the crossings' property to the proof, with the invariants that tie it to their relays."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.expression import NEVER
from interlocking.circuits.invariant import Invariant
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.equipment.crossing.properties import Traveller, crossings_warn, led_past
from interlocking.equipment.crossing.table import Crossing
from interlocking.proof.interface import Proof, Routes, Tie
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Stopwatch, Watch
from interlocking.routes.model import Route


class CrossingProof(Proof):
    def add_properties(self, box: Box, watch: Watch, routes: Routes) -> None:
        for name in box.station.all(Crossing):
            for stretch, route in routes.items():
                if route.by_lever and name in route.crossings:
                    watch.offer(Stopwatch.UNSEEN, (name, stretch), CrossingRelays(name).given_up(route))
        crossings_warn(watch)

    def invariants(self, box: Box, watch: Watch, routes: Routes) -> Iterator[Tie]:
        for name, crossing in box.station.all(Crossing).items():
            relays = CrossingRelays(name)
            for section in crossing.sections:
                if relays.passed_by(section).name in box.circuit:
                    begin = box.locks_on[section][0][0].begin
                    yield begin, Invariant(relays.passed_by(section), led_past(watch, name, section))
            for stretch in watch.lever_stretches:
                if Traveller(watch, name, stretch).may_come.name in watch.circuit:
                    yield from (
                        (stretch.signal, each) for each in _ties(box, watch, name, stretch, routes.get(stretch))
                    )


def _ties(box: Box, watch: Watch, name: str, stretch: Stretch, route: Route | None) -> Iterator[Invariant]:
    train, relays = Traveller(watch, name, stretch), CrossingRelays(name)
    if route is None:
        for never in (watch.shown(stretch), train.may_come, train.on_its_way):
            yield Invariant(never, NEVER)
        return
    running, crossed = relays.running(route), relays.crossed(route)
    yield Invariant(watch.shown(stretch), box.routes[route].ready & box.signals[route.begin].off)
    yield Invariant(train.may_come, (relays.invited(route) | running) & ~crossed)
    yield Invariant(train.on_its_way, running & (~crossed | train.has_crossed))
