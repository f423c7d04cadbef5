"""A box with the safety properties attached, and the invariants that tie its relays to theirs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from interlocking.box import Box
from interlocking.circuit.expression import Contact, none_of
from interlocking.circuit.invariant import Invariant
from interlocking.circuit.probes import with_probes
from interlocking.proof.invariants.frames import watch_frame
from interlocking.proof.invariants.passages import passage_ties
from interlocking.proof.invariants.relay_panels import watch_relay_panel
from interlocking.proof.properties import own
from interlocking.proof.properties.signals import put_back
from interlocking.proof.properties.watch import Property, Watch
from interlocking.routes.model import Route


@dataclass(frozen=True)
class Watched:
    box: Box
    """Its circuit behaves as before, and has the watching relays at its end."""
    properties: tuple[Property, ...]
    invariants: Mapping[str, list[Invariant]]
    """By the signal near which they lie."""

    @staticmethod
    def clears(route: Route) -> Contact:
        """Up while the route's signal shows the best that the route allows."""
        return Contact(f"watch clears {route.id}")

    @cached_property
    def remembering(self) -> Box:
        """With a further relay for each danger, which stays up once that has occurred."""
        watching = self.box.circuit
        circuit = replace(watching, relays=dict(watching.relays))
        for danger in (danger for each in self.properties for danger in each.dangers):
            circuit.relay(danger.occurred, danger.relay | danger.occurred, latched=True)
        return replace(self.box, circuit=circuit)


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
    watch.route_names = {stretch: route.id for stretch, route in routes.items()}
    invariants = watch_frame(box.frame, watch, routes) if box.frame else watch_relay_panel(box, watch, routes)
    for name, signal in box.rack.signals.items():
        nothing_set = none_of(relays.set for relays in box.rack.routes_from(name))
        invariants[name].insert(0, Invariant(put_back(watch, name), signal.tripped | nothing_set))
    for stretch, route in routes.items():
        invariants[stretch.signal] += passage_ties(box.rack, watch, stretch, route)
    invariants[""] += (Invariant(untrue, ~untrue) for untrue in watch.untrue_stopwatches)
    own.own_properties_hold(watch)
    for route, relays in box.rack.routes.items():
        signal = box.rack.signals[route.begin]
        watch.relay(Watched.clears(route), relays.set & (signal.off if route.on_sight_only else signal.proceed))
    watch.finish()
    return Watched(replace(box, circuit=watch.circuit), tuple(watch.properties), invariants)
