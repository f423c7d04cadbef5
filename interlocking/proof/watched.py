"""A box with the safety properties attached, and the invariants that tie its relays to theirs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise

from interlocking.box import Box
from interlocking.circuits.builder import CircuitBuilder
from interlocking.circuits.expression import Contact, none_of
from interlocking.circuits.invariant import Invariant
from interlocking.circuits.probes import with_probes
from interlocking.proof.interface import PanelProof, Proof, Routes
from interlocking.proof.properties import own
from interlocking.proof.properties.assumptions import common_assumptions
from interlocking.proof.properties.handshakes import handshakes_are_kept
from interlocking.proof.properties.signals import put_back
from interlocking.proof.properties.watch import Property, Stopwatch, Watch
from interlocking.routes.model import Route
from interlocking.rules.cancelling import RUN_OUT


@dataclass(frozen=True)
class Watched:
    box: Box
    """Its circuit behaves as before, and has the watching relays at its end."""
    properties: tuple[Property, ...]
    invariants: Mapping[str, list[Invariant]]
    """By the signal near which they lie."""

    @staticmethod
    def clears(route: Route) -> Contact:
        """Names the relay that is up while the route's signal shows the best that the route allows."""
        return Contact(f"watch clears {route.id}")

    @cached_property
    def remembering(self) -> Box:
        """The box with a further relay for each danger, which stays up once that has occurred."""
        circuit = CircuitBuilder(self.box.circuit)
        for danger in (danger for each in self.properties for danger in each.dangers):
            circuit.relay(danger.occurred, danger.relay | danger.occurred, latched=True)
        return replace(self.box, circuit=circuit.finish())


@lru_cache(maxsize=1)
def watch_box(box: Box) -> Watched:
    watch = Watch(box.station, with_probes(box.circuit))
    by_way = {(route.begin, frozenset(route.points.items())): route for route in box.table.routes}
    routes = {
        stretch: route
        for stretch in watch.all_stretches
        if (route := by_way.get((stretch.signal, frozenset(stretch.positions.items()))))
        and route.sections == stretch.sections
    }
    _offer_stopwatches(box, watch, routes)
    for proof in box.each(Proof):
        proof.add_properties(box, watch, routes)
    handshakes_are_kept(watch, box.one(PanelProof).overrides(box))

    invariants: dict[str, list[Invariant]] = defaultdict(list)
    for proof in box.each(Proof):
        for near, invariant in proof.invariants(box, watch, routes):
            invariants[near].append(invariant)
    for name, signal in box.signals.items():
        nothing_set = none_of(relays.set for relays in box.routes_from(name))
        invariants[name].insert(0, Invariant(put_back(watch, name), signal.tripped | nothing_set))
    invariants[""] += (Invariant(untrue, ~untrue) for untrue in watch.untrue_stopwatches)
    own.own_properties_hold(watch)
    for route, relays in box.routes.items():
        signal = box.signals[route.begin]
        watch.relay(Watched.clears(route), relays.set & (signal.off if route.on_sight_only else signal.proceed))
    return Watched(replace(box, circuit=watch.finish()), tuple(watch.properties), invariants)


def assumptions(box: Box) -> list[str]:
    """Gives all that the properties take for granted."""
    of_parts = [text for proof in box.each(Proof) for text in proof.assumptions(box.station)]
    return [*common_assumptions(box.station), *of_parts]


def _offer_stopwatches(box: Box, watch: Watch, routes: Routes) -> None:
    """Tells the properties which of the box's timers should show that a time has run. They check each."""
    offers: list[tuple[Stopwatch, object, Contact]] = []
    for stretch, route in routes.items():
        relays = box.routes[route]
        offers += [
            (Stopwatch.CANCEL, stretch, relays.released),
            (Stopwatch.STOOD, stretch, relays.stood),
            (Stopwatch.OVERDUE, stretch, relays.overdue),
        ]
    for stretch in watch.all_stretches:
        if box.station.signals[stretch.signal].shares_timer:
            offers.append((Stopwatch.CANCEL, stretch, RUN_OUT))
        for left, alone in pairwise(stretch.sections):
            offers.append((Stopwatch.OUTLASTS, (alone, left), box.sections[alone].outlasts(left)))
    offers += ((Stopwatch.EMERGENCY, name, signal.forced) for name, signal in box.signals.items())
    for purpose, subject, timer in offers:
        if timer.name in box.circuit:
            watch.offer(purpose, subject, timer)
