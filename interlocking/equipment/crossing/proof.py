"""Hands the crossings' property to the proof, with the invariants that tie it to their relays."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.invariant import Invariant
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.equipment.crossing.properties import crossings_warn, led_past, on_its_way
from interlocking.equipment.crossing.table import Crossing
from interlocking.proof.interface import Proof, Routes, Tie
from interlocking.proof.properties.watch import Watch


class CrossingProof(Proof):
    def add_properties(self, box: Box, watch: Watch, routes: Routes) -> None:
        crossings_warn(watch)

    def invariants(self, box: Box, watch: Watch, routes: Routes) -> Iterator[Tie]:
        for name, crossing in box.station.all(Crossing).items():
            relays = CrossingRelays(name)
            for section in crossing.sections:
                if relays.passed_by(section).name in box.circuit:
                    begin = box.locks_on[section][0][0].begin
                    yield begin, Invariant(relays.passed_by(section), led_past(watch, name, section))
            for stretch, route in routes.items():
                if route.by_lever and name in route.crossings:
                    yield route.begin, Invariant(on_its_way(watch, name, stretch), relays.running(route))
                    yield route.begin, Invariant(watch.shown(stretch), box.routes[route].ready)
