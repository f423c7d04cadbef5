"""Locks on hand-worked points. After the manual of Beverwijk, article 9 of its data."""

from interlocking.circuits.expression import NEVER, Expr, all_of, any_of, noted
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.equipment.lock.contacts import LockRelays
from interlocking.equipment.lock.table import Lock
from interlocking.plan.model import Position
from interlocking.routes.model import ControlTable, Route
from interlocking.routes.table import check_matches
from interlocking.rules.attempts import Attempt, Wish
from interlocking.rules.box_relays import condition
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.doubts import doubt
from interlocking.rules.fittings import Lamp, Selector
from interlocking.rules.lighting import panel_lamp
from interlocking.station.choices import Colour
from interlocking.station.model import Station
from interlocking.text.mistakes import Findings


def check_locks(station: Station, table: ControlTable, findings: Findings) -> None:
    for lock in station.all(Lock).values():
        if lock.routes:
            check_matches(lock.routes, table, findings)


def work_locks(box: BoxBuilder) -> None:
    """Adds each lock's relays.

    A lock stays released until its points are back, and no route that needs them is set meanwhile.
    """
    circuit = box.circuit
    for name, lock in box.station.all(Lock).items():
        relays, points = LockRelays(name), [box.points[point] for point in lock.points]
        box.publish([relays])
        listed = [route for route in box.table.routes if lock.routes and lock.routes.has(route.begin, route.end)]
        held = any_of(noted(box.routes[route].held, closed=f"route {route.id} is set or held") for route in listed)
        barring = [each for each in box.table.routes if each in listed or not set(lock.points).isdisjoint(each.needs)]
        held |= any_of(map(box.stranded, barring))
        recent: Expr = NEVER
        if lock.time:
            in_use = any_of(box.routes[route].set for route in listed)
            if lock.only_after_a_train:
                in_use = _train_enters(box, lock, listed)
            circuit.relay(relays.timed_out, relays.used & ~in_use, delay=lock.time)
            circuit.remember(relays.used, in_use | relays.used & ~relays.timed_out)
            recent = ~relays.timed_out & relays.used
        allowed = condition(lock.free_when) & box.sure_of(lock.free_when, lock.released_when)
        circuit.relay(relays.barred, any_of(point.locked for point in points) | held | recent | ~allowed)
        asked, kept = _controls(box, lock)
        back = all_of(point.lies(Position.NORMAL) & point.ordered(Position.NORMAL) for point in points)
        circuit.relay(relays.released, asked & ~relays.barred | relays.released & (kept | ~back), latched=True)
        circuit.output(relays.released, OutputRole.MOTOR)
        is_known = ~relays.released | kept & box.sure_of(lock.released_when)
        in_doubt = doubt(box, relays.released, f"the release of lock {name}", is_known, "release it anew")
        for point in lock.points:
            box.to_move[point].append(relays.released & ~in_doubt)
        for route in barring:
            box.to_set[route].append(~relays.released)


def _train_enters(box: BoxBuilder, lock: Lock, routes: list[Route]) -> Expr:
    """Conducts one scan after a train has passed the signal of one of the routes, as those come later in the scan."""
    circuit, relays = box.circuit, LockRelays(lock.name)
    terms = [box.stranded(route) & box.routes[route].travelled for route in routes]
    for begin in dict.fromkeys(route.begin for route in routes):
        expects, passes = relays.contact(f"expects.{begin}"), relays.contact(f"passes.{begin}")
        circuit.relay(passes, expects & box.signals[begin].entered)
        circuit.relay(expects, any_of(box.routes[route].active for route in routes if route.begin == begin))
        terms.append(passes)
    return any_of(terms)


def _controls(box: BoxBuilder, lock: Lock) -> tuple[Expr, Expr]:
    """Gives what releases it, and what keeps it released. A knob that was turned too soon must be turned again."""
    relays, title = LockRelays(lock.name), f"lock {lock.name}"
    if lock.released_when:
        return lock.released_when.expr, lock.released_when.expr
    box.circuit.input(relays.knob, InputRole.SWITCH)
    box.circuit.pulse(relays.asked, relays.knob)
    box.attempts.append(Attempt(relays.asked, ~relays.barred, title, "is not released", wish=Wish("lock", lock.name)))
    label, group = ("key", f"key of {title}") if lock.has_key else ("ontgrendel", title)
    box.fittings.append(Selector(group, label, (("vrij", relays.knob), ("vast", None)), outside=lock.has_key))
    if not lock.has_key:
        box.fittings.append(
            Lamp(group, "rood", panel_lamp(box, f"lock.{lock.name}.barred", relays.barred), Colour.RED, about=title)
        )
    return relays.asked, relays.knob
