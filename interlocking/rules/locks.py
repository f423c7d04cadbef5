"""Locks on hand-worked points. After the manual of Beverwijk, article 9 of its data."""

from interlocking.circuit.expression import NEVER, Expr, all_of, any_of, noted
from interlocking.circuit.model import InputKind, OutputKind
from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.rules.doubting import doubt
from interlocking.rules.fittings import Lamp, Selector
from interlocking.rules.panel_lamps import panel_lamp
from interlocking.rules.rack import Attempt, Rack, condition
from interlocking.station.choices import Colour
from interlocking.station.equipment import Lock


def work_locks(rack: Rack) -> None:
    """A lock stays released until its points are back, and no route that needs them is set meanwhile."""
    circuit = rack.circuit
    for name, lock in rack.station.equipment.locks.items():
        relays, points = rack.locks[name], [rack.points[point] for point in lock.points]
        listed = [route for route in rack.table.routes if lock.routes and lock.routes.has(route.begin, route.end)]
        held = any_of(noted(rack.routes[route].held, closed=f"route {route.id} is set or held") for route in listed)
        barring = [each for each in rack.table.routes if each in listed or not set(lock.points).isdisjoint(each.needs)]
        held |= any_of(map(rack.stranded, barring))
        recent: Expr = NEVER
        if lock.time:
            in_use = any_of(rack.routes[route].set for route in listed)
            if lock.only_after_a_train:
                in_use = _train_enters(rack, lock, listed)
            circuit.relay(relays.timed_out, relays.used & ~in_use, delay=lock.time)
            circuit.remember(relays.used, in_use | relays.used & ~relays.timed_out)
            recent = ~relays.timed_out & relays.used
        allowed = condition(lock.free_when) & rack.sure_of(lock.free_when, lock.released_when)
        circuit.relay(relays.barred, any_of(point.locked for point in points) | held | recent | ~allowed)
        asked, kept = _controls(rack, lock)
        back = all_of(point.lies(Position.NORMAL) & point.ordered(Position.NORMAL) for point in points)
        circuit.relay(relays.released, asked & ~relays.barred | relays.released & (kept | ~back), latched=True)
        circuit.output(relays.released, OutputKind.MOTOR)
        is_known = ~relays.released | kept & rack.sure_of(lock.released_when)
        in_doubt = doubt(rack, relays.released, f"the release of lock {name}", is_known, "release it anew")
        for point in lock.points:
            rack.to_move[point].append(relays.released & ~in_doubt)
        for route in barring:
            rack.to_set[route].append(~relays.released)


def _train_enters(rack: Rack, lock: Lock, routes: list[Route]) -> Expr:
    """The routes come later in the scan, so this conducts one scan after a train has passed the signal of one."""
    circuit, relays = rack.circuit, rack.locks[lock.name]
    terms = [rack.stranded(route) & rack.routes[route].travelled for route in routes]
    for begin in dict.fromkeys(route.begin for route in routes):
        expects, passes = relays.contact(f"expects.{begin}"), relays.contact(f"passes.{begin}")
        circuit.relay(passes, expects & rack.signals[begin].entered)
        circuit.relay(expects, any_of(rack.routes[route].active for route in routes if route.begin == begin))
        terms.append(passes)
    return any_of(terms)


def _controls(rack: Rack, lock: Lock) -> tuple[Expr, Expr]:
    """What releases it, and what keeps it released. A knob that was turned too soon must be turned again."""
    relays, title = rack.locks[lock.name], f"lock {lock.name}"
    if lock.released_when:
        return lock.released_when.expr, lock.released_when.expr
    rack.circuit.input(relays.knob, InputKind.SWITCH)
    rack.circuit.pulse(relays.asked, relays.knob)
    rack.attempts.append(Attempt(relays.asked, ~relays.barred, title, "is not released"))
    label, group = ("key", f"key of {title}") if lock.has_key else ("ontgrendel", title)
    rack.fittings.append(Selector(group, label, (("vrij", relays.knob), ("vast", None)), outside=lock.has_key))
    if not lock.has_key:
        rack.fittings.append(
            Lamp(group, "rood", panel_lamp(rack, f"lock.{lock.name}.barred", relays.barred), Colour.RED, about=title)
        )
    return relays.asked, relays.knob
