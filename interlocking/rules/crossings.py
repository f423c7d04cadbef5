"""Level crossings, and the signals that wait for them. After the appendix to the Uitgeest manual, 7(7) and 7(8)."""

from __future__ import annotations

from interlocking.circuit.expression import ALWAYS, NEVER, Expr, all_of, any_of
from interlocking.circuit.model import OutputKind
from interlocking.plan.model import NodeKind
from interlocking.routes.equipped import leading_to
from interlocking.routes.model import Route
from interlocking.rules.fittings import Lamp
from interlocking.rules.rack import Rack, condition
from interlocking.rules.recovery import AWAKE
from interlocking.rules.signals import may_clear
from interlocking.rules.stages import stage_of
from interlocking.station.choices import Colour, CrossingKind
from interlocking.station.equipment import Crossing


def work_crossings(rack: Rack) -> None:
    _sense_clearing(rack)
    for crossing in rack.station.equipment.crossings.values():
        approaches = _Approaches(rack, crossing)
        relays = rack.crossings[crossing.name]
        from_a_line = any_of(
            ~rack.sections[section].vacant & ~(rack.lines[line.name].outward if line.two_way else NEVER)
            for line, section in crossing.line_approaches
        )
        own = crossing.warn_when.expr | ~rack.sure_of(crossing.warn_when) if crossing.warn_when else NEVER
        on_it = any_of(~rack.sections[name].vacant & ~_passes_by(rack, crossing, name) for name in crossing.sections)
        rack.circuit.relay(relays.warning, on_it | approaches.train_coming() | from_a_line | own)
        for time in sorted({delay.time for delay in crossing.delays} - {0}):
            rack.circuit.relay(relays.warned(time), relays.warning, delay=time)
        approaches.delay_signals()
        _drive(rack, crossing)


def _sense_clearing(rack: Rack) -> None:
    """For crossings that wait for the signal: it is off, or would be if it did not have to wait for them."""
    waiting = (each for each in rack.station.equipment.crossings.values() if each.waits_for_signal)
    for name in dict.fromkeys(signal for crossing in waiting for signal in leading_to(rack.table, crossing)):
        for route in rack.table.starting_at(name):
            clearing = rack.routes[route].clearing
            rack.circuit.relay(clearing, may_clear(rack, route) & condition(rack.station.signals[name].clear_when))
            # A condition that comes later in the scan must not let the signal get ahead of the crossing.
            rack.to_wait_for[route].append(clearing)


def _passes_by(rack: Rack, crossing: Crossing, name: str) -> Expr:
    """What is in the section came in by a route whose points lead it past the crossing, on another track."""
    section, ways = rack.sections[name], list[tuple[Route, Expr]]()
    for route, stage in () if name in crossing.approach else rack.locks_on[name]:
        lies = [lie for visit in route.visits if visit.section == name for lie in visit.points.items()]
        if lies and crossing.name not in route.crossings:
            proved = all_of(rack.points[point].proved(position) for point, position in lies)
            ways.append((route, rack.routes[route].lock(stage) & proved))
    if not ways:
        return NEVER
    passed_by = rack.crossings[crossing.name].passed_by(name)
    comes = any_of(holds & rack.routes[route].committed & ~rack.routes[route].active for route, holds in ways)
    stays = passed_by & section.readable & ~section.vacant & any_of(holds for _, holds in ways)
    rack.circuit.relay(passed_by, section.invaded & comes | stays)
    return passed_by


class _Approaches:
    """An approach reaches back from a signal over the crossing, and further along each route that is set up to it."""

    def __init__(self, rack: Rack, crossing: Crossing) -> None:
        self._rack, self._crossing, self._relays = rack, crossing, rack.crossings[crossing.name]
        self._signals = leading_to(rack.table, crossing)
        self._routes = [route for signal in self._signals for route in rack.table.starting_at(signal)]
        self._begun: set[str] = set()
        for signal in self._signals:
            self._near(signal)

    def train_coming(self) -> Expr:
        """A power cut takes the routes, so the crossing itself remembers a train that had passed its signal."""
        rack, relays, name = self._rack, self._relays, self._crossing.name
        over = {route: route.crossings[name] for route in self._routes if name in route.crossings}
        on_the_way = tuple(dict.fromkeys(each for route, visit in over.items() for each in route.sections[: visit + 1]))
        forgotten = relays.train_passed & ~AWAKE | relays.stranded
        rack.circuit.relay(relays.stranded, forgotten & ~rack.all_vacant(on_the_way), latched=True)
        rack.circuit.remember(relays.train_passed, any_of(self._on(*each) for each in over.items()))
        kept = any_of(self._kept(*each) for each in over.items())
        return any_of(map(self._before, over)) | relays.train_passed | relays.stranded | kept

    def _kept(self, route: Route, visit: int) -> Expr:
        """The route is kept since a power cut, and its train may be short of the crossing."""
        rack, relays, on_the_way = self._rack, self._rack.routes[route], route.sections[: visit + 1]
        unseen = NEVER if all(map(rack.station.detected, on_the_way)) else ALWAYS
        return relays.stranded & (relays.awaited & self._near(route.begin) | ~rack.all_vacant(on_the_way) | unseen)

    def delay_signals(self) -> None:
        """The time counts from when the crossing began to warn, for whichever train. A signal that is off stays off."""
        for route in self._routes:
            if time := self._crossing.delay_for(route.begin, route.end):
                near, warned = self._near(route.begin), self._relays.warned(time)
                elsewhere = ~self._leads_over(route, frozenset())
                lets_go = self._relays.contact(f"lets_go.{route.id}")
                self._rack.circuit.relay(
                    lets_go, warned & near | ~near | elsewhere | self._rack.signals[route.begin].off
                )
                self._rack.to_wait_for[route].append(lets_go)

    def _near(self, signal: str) -> Expr:
        """Up while a train may be running towards the signal. Track without a track circuit may always have one."""
        rack, contact = self._rack, self._relays.near(signal)
        if signal not in self._begun:
            self._begun.add(signal)
            before = rack.plan.section_before(rack.plan.signals[signal])
            seen = (*rack.station.signals[signal].approach, before) if before and rack.station.detected(before) else ()
            listed = (each for each in self._routes if each.begin in self._crossing.switched_in_by)
            further = [
                self._before(each) | self._on(each, len(each.visits)) for each in listed if each.next_signal == signal
            ]
            rack.circuit.relay(
                contact, (~rack.all_vacant(tuple(dict.fromkeys(seen))) if seen else ALWAYS) | any_of(further)
            )
        return contact if contact.name in rack.circuit else NEVER  # On an oval the approach would reach back to itself.

    def _before(self, route: Route) -> Expr:
        return self._switches_in(route) & ~self._rack.held_back(route.begin) & self._near(route.begin)

    def _switches_in(self, route: Route) -> Expr:
        relays = self._rack.routes[route]
        return relays.active & (relays.clearing | relays.committed if self._crossing.waits_for_signal else ALWAYS)

    def _on(self, route: Route, visit: int) -> Expr:
        """A train is on the route, up to this visit."""
        relays, stages = self._rack.routes[route], self._rack.stages[route]
        return any_of(relays.entered(index) for index in range(stage_of(stages, visit) + 1) if stages[index].visits)

    def _leads_over(self, route: Route, passed: frozenset[str]) -> Expr:
        if self._crossing.name in route.crossings:
            return ALWAYS
        signal = route.next_signal
        if signal not in self._signals or signal in passed:
            return NEVER
        onward = self._rack.table.starting_at(signal)
        set_on = any_of(self._switches_in(each) & self._leads_over(each, passed | {signal}) for each in onward)
        return set_on & ~self._rack.held_back(signal)


def _drive(rack: Rack, crossing: Crossing) -> None:
    """The barriers are held up by current, so they fall on any fault."""
    circuit, relays, times = rack.circuit, rack.crossings[crossing.name], rack.station.times
    circuit.relay(relays.open, ~relays.warning)
    circuit.output(relays.open, OutputKind.SIGNAL)
    circuit.lamp(red := relays.contact("lamp.red"), OutputKind.SIGNAL, NEVER, relays.warning)
    ringing: Expr = relays.warning
    if crossing.kind is CrossingKind.AKI:
        circuit.lamp(relays.contact("lamp.white"), OutputKind.SIGNAL, NEVER, relays.open)
    else:
        circuit.relay(relays.lowering, relays.warning, delay=times.before_barriers)
        circuit.relay(relays.closed, relays.lowering, delay=times.lowering)
        circuit.lamp(relays.contact("barriers_up"), OutputKind.SIGNAL, ~relays.lowering)
        ringing &= ~relays.closed
    circuit.lamp(relays.contact("bell"), OutputKind.SIGNAL, ringing)
    near = min(node.legs[0] for node in rack.plan.nodes_named(NodeKind.CROSSING, crossing.name)).back
    rack.fittings.append(
        Lamp(crossing.name, crossing.kind, red, Colour.RED, near=near, outside=True, about=f"crossing {crossing.name}")
    )
