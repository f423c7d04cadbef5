"""Level crossings, and the signals that wait for them. After the appendix to the Uitgeest manual, 7(7) and 7(8)."""

from __future__ import annotations

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, all_of, any_of
from interlocking.circuits.model import OutputRole
from interlocking.equipment.crossing.approaches import leading_to
from interlocking.equipment.crossing.contacts import ApproachRelays, CrossingRelays
from interlocking.equipment.crossing.lever_routes import follow_to_crossing, follow_to_next_signal
from interlocking.equipment.crossing.table import Crossing, CrossingKind, line_approaches
from interlocking.equipment.line.contacts import LineRelays
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Route
from interlocking.rules.box_relays import condition
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.fittings import Lamp
from interlocking.rules.recovery import AWAKE
from interlocking.rules.signals import may_clear
from interlocking.rules.stages import stage_of
from interlocking.station.choices import Colour


def sense_crossings(box: BoxBuilder) -> None:
    """Adds an input for each crossing that says whether it can be driven. No signal over it clears without."""
    crossings = {name: CrossingRelays(name) for name in box.station.all(Crossing)}
    box.publish(crossings.values())
    for relays in crossings.values():
        box.supervise(relays, relays.writable)
    for route in box.table.routes:
        box.to_clear[route] += (crossings[name].writable for name in route.crossings if name in crossings)


def work_crossings(box: BoxBuilder) -> None:
    _sense_clearing(box)
    for crossing in box.station.all(Crossing).values():
        approaches = _Approaches(box, crossing)
        relays = CrossingRelays(crossing.name)
        from_a_line = any_of(
            ~box.sections[section].vacant & ~(LineRelays(line.name).outward if line.two_way else NEVER)
            for line, section in line_approaches(box.station, crossing)
        )
        own = crossing.warn_when.expr | ~box.sure_of(crossing.warn_when) if crossing.warn_when else NEVER
        on_it = any_of(~box.sections[name].vacant & ~_passes_by(box, crossing, name) for name in crossing.sections)
        box.circuit.relay(relays.warning, on_it | approaches.train_coming() | from_a_line | own)
        for time in sorted({delay.time for delay in crossing.delays} - {0}):
            box.circuit.relay(relays.warned(time), relays.warning, delay=time)
        approaches.delay_signals()
        _drive(box, crossing)


def _sense_clearing(box: BoxBuilder) -> None:
    """Adds, for crossings that wait for the signal, a relay that is up if it is off or only waits for them."""
    waiting = (each for each in box.station.all(Crossing).values() if each.waits_for_signal)
    for name in dict.fromkeys(signal for crossing in waiting for signal in leading_to(box.table, crossing)):
        for route in box.table.starting_at(name):
            clearing = ApproachRelays(route.id).clearing
            if route.by_lever:
                _commit_lever_route(box, route)
            box.circuit.relay(clearing, may_clear(box, route) & condition(box.station.signals[name].clear_when))
            # A condition that comes later in the scan must not let the signal get ahead of the crossing.
            box.to_wait_for[route].append(clearing)


def _commit_lever_route(box: BoxBuilder, route: Route) -> None:
    """Remembers that the signal has been off, until the route's lever is put back."""
    relays = box.routes[route]
    box.circuit.relay(relays.committed, relays.held & (box.signals[route.begin].off | relays.committed), latched=True)


def _passes_by(box: BoxBuilder, crossing: Crossing, name: str) -> Expr:
    """Conducts while what is in the section came by a route whose points lead it past the crossing."""
    section, ways = box.sections[name], list[tuple[Route, Expr]]()
    if name in crossing.approach:
        return NEVER
    for route, stage in box.locks_on[name]:
        lies = [lie for visit in route.visits if visit.section == name for lie in visit.points.items()]
        if lies and crossing.name not in route.crossings and not route.by_lever:
            proved = all_of(box.points[point].proved(position) for point, position in lies)
            ways.append((route, box.routes[route].lock(stage) & proved))
    if not ways:
        return NEVER
    passed_by = CrossingRelays(crossing.name).passed_by(name)
    comes = any_of(holds & box.routes[route].committed & ~box.routes[route].active for route, holds in ways)
    stays = passed_by & section.readable & ~section.vacant & any_of(holds for _, holds in ways)
    box.circuit.relay(passed_by, section.invaded & comes | stays)
    return passed_by


class _Approaches:
    """An approach reaches back from a signal over the crossing, and further along each route that is set up to it."""

    def __init__(self, box: BoxBuilder, crossing: Crossing) -> None:
        self._box, self._crossing, self._relays = box, crossing, CrossingRelays(crossing.name)
        self._signals = leading_to(box.table, crossing)
        self._routes = [route for signal in self._signals for route in box.table.starting_at(signal)]
        self._begun: set[str] = set()
        for signal in self._signals:
            self._near(signal)

    def train_coming(self) -> Expr:
        """Conducts while a train is coming on a route.

        A power cut takes the routes that relays hold, so the crossing itself remembers a train on one.
        """
        box, relays, name = self._box, self._relays, self._crossing.name
        over = [route for route in self._routes if name in route.crossings]
        by_relays = {route: route.crossings[name] for route in over if not route.by_lever}
        on_the_way = (each for route, visit in by_relays.items() for each in route.sections[: visit + 1])
        forgotten = relays.train_passed & ~AWAKE | relays.stranded
        box.circuit.relay(relays.stranded, forgotten & ~box.all_vacant(tuple(dict.fromkeys(on_the_way))), latched=True)
        box.circuit.remember(relays.train_passed, any_of(self._on(*each) for each in by_relays.items()))
        kept = any_of(self._kept(*each) for each in by_relays.items())
        by_levers = any_of(
            follow_to_crossing(box, relays, each, self._near(each.begin)) for each in over if each.by_lever
        )
        return any_of(map(self._before, over)) | relays.train_passed | relays.stranded | kept | by_levers

    def _kept(self, route: Route, visit: int) -> Expr:
        """Conducts while the route is kept since a power cut, and its train may be short of the crossing."""
        box, relays, on_the_way = self._box, self._box.routes[route], route.sections[: visit + 1]
        unseen = NEVER if all(map(box.station.detected, on_the_way)) else ALWAYS
        return relays.stranded & (relays.awaited & self._near(route.begin) | ~box.all_vacant(on_the_way) | unseen)

    def delay_signals(self) -> None:
        """Makes signals wait until the crossing has warned.

        The time counts from when the crossing began to warn, for whichever train. A signal that is off stays off.
        """
        for route in self._routes:
            if time := self._crossing.delay_for(route.begin, route.end):
                near, warned = self._near(route.begin), self._relays.warned(time)
                elsewhere = ~self._leads_over(route, frozenset())
                lets_go = self._relays.lets_go(route)
                self._box.circuit.relay(lets_go, warned & near | ~near | elsewhere | self._box.signals[route.begin].off)
                self._box.to_wait_for[route].append(lets_go)

    def _near(self, signal: str) -> Expr:
        """Conducts while a train may be running towards the signal, as it always may without a track circuit."""
        box, contact = self._box, self._relays.near(signal)
        if signal not in self._begun:
            self._begun.add(signal)
            before = box.plan.section_before(box.plan.signals[signal])
            seen = (*box.station.signals[signal].approach, before) if before and box.station.detected(before) else ()
            listed = (each for each in self._routes if each.begin in self._crossing.switched_in_by)
            further = [self._before(each) | self._anywhere_on(each) for each in listed if each.next_signal == signal]
            box.circuit.relay(
                contact, (~box.all_vacant(tuple(dict.fromkeys(seen))) if seen else ALWAYS) | any_of(further)
            )
        return contact if contact.name in box.circuit else NEVER  # On an oval the approach would reach back to itself.

    def _before(self, route: Route) -> Expr:
        return self._switches_in(route) & ~self._box.held_back[route.begin] & self._near(route.begin)

    def _switches_in(self, route: Route) -> Expr:
        relays = self._box.routes[route]
        if self._crossing.waits_for_signal:
            return relays.active & (ApproachRelays(route.id).clearing | relays.committed)
        return relays.active

    def _anywhere_on(self, route: Route) -> Expr:
        if route.by_lever:
            return follow_to_next_signal(self._box, self._relays, route)
        return self._on(route, len(route.visits))

    def _on(self, route: Route, visit: int) -> Expr:
        """Conducts while a train is on a route that relays hold, up to this visit."""
        relays, stages = self._box.routes[route], self._box.stages[route]
        return any_of(relays.entered(index) for index in range(stage_of(stages, visit) + 1) if stages[index].visits)

    def _leads_over(self, route: Route, passed: frozenset[str]) -> Expr:
        if self._crossing.name in route.crossings:
            return ALWAYS
        signal = route.next_signal
        if signal not in self._signals or signal in passed:
            return NEVER
        onward = self._box.table.starting_at(signal)
        set_on = any_of(self._switches_in(each) & self._leads_over(each, passed | {signal}) for each in onward)
        return set_on & ~self._box.held_back[signal]


def _drive(box: BoxBuilder, crossing: Crossing) -> None:
    """Adds the lights, bell and barriers. The barriers are held up by current, so they fall on any fault."""
    circuit, relays, times = box.circuit, CrossingRelays(crossing.name), box.station.times
    circuit.relay(relays.open, ~relays.warning)
    circuit.output(relays.open, OutputRole.SIGNAL)
    red = relays.lamp("red")
    circuit.lamp(red, OutputRole.SIGNAL_LAMP, NEVER, relays.warning)
    ringing: Expr = relays.warning
    if crossing.kind is CrossingKind.AKI:
        circuit.lamp(relays.lamp("white"), OutputRole.SIGNAL_LAMP, NEVER, relays.open)
    else:
        circuit.relay(relays.lowering, relays.warning, delay=times.before_barriers)
        circuit.relay(relays.closed, relays.lowering, delay=times.lowering)
        circuit.lamp(relays.barriers_up, OutputRole.SIGNAL, ~relays.lowering)
        ringing &= ~relays.closed
    circuit.lamp(relays.bell, OutputRole.SIGNAL, ringing)
    near = min(node.legs[0] for node in box.plan.nodes_named(NodeKind.CROSSING, crossing.name)).back
    box.fittings.append(
        Lamp(crossing.name, crossing.kind, red, Colour.RED, near=near, outside=True, about=f"crossing {crossing.name}")
    )
