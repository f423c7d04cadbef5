"""A sound and a faulty circuit side by side, on the same inputs and with the same timing."""

from __future__ import annotations

from interlocking.circuits.builder import CircuitBuilder
from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Not, Noted, any_of
from interlocking.circuits.model import Circuit, InputRole
from tests.support.mutation.mutants import kind_of

DIFFERS, PERMITS_MORE = Contact("differs"), Contact("permits more")
_ALLOWING = ("signal.off", "signal.proceed", "point.ordered")
_HOLDING = ("point.locked", "section.locked")


def side_by_side(sound: Circuit, faulty: Circuit) -> Circuit:
    """Joins both circuits in one, in which DIFFERS is up once signals, point orders or locks have differed.

    PERMITS_MORE is up if they first do so by the faulty one clearing a signal, moving a point or freeing a lock.
    """
    both = CircuitBuilder(Circuit(sound.inputs, {}))
    for name in (name for name, relay in sound.relays.items() if relay.delay):
        both.input(Contact(f"{name} is due"), InputRole.SWITCH)
    for side, circuit in (("sound", sound), ("faulty", faulty)):
        _add_side(both, side, circuit)

    differences, more = [], []
    for name in (name for name in sound.relays if kind_of(name) in _ALLOWING + _HOLDING):
        one, other, before = (Contact(f"{side} {name}") for side in ("sound", "faulty", "before"))
        differences.append(one & ~other | other & ~one)
        more.append(other & ~one & ~before if kind_of(name) in _ALLOWING else one & ~other & before)
    both.relay(PERMITS_MORE, any_of(more) & ~DIFFERS)
    both.relay(DIFFERS, any_of(differences) | DIFFERS)
    for name in (name for name in sound.relays if kind_of(name) in _ALLOWING + _HOLDING):
        both.relay(Contact(f"before {name}"), Contact(f"sound {name}"))
    return both.finish()


def _add_side(both: CircuitBuilder, side: str, circuit: Circuit) -> None:
    def moved(expr: Expr) -> Expr:
        match expr:
            case Contact(name):
                return expr if name in circuit.inputs else Contact(f"{side} {name}")
            case Noted(inner):
                return moved(inner)
            case Not(inner):
                return Not(moved(inner))
            case AllOf(parts) | AnyOf(parts):
                return type(expr)(tuple(map(moved, parts)))
        raise TypeError(expr)

    for name, relay in circuit.relays.items():
        own, coil = Contact(f"{side} {name}"), moved(relay.coil)
        if not relay.delay:
            both.relay(own, coil)
            continue
        fed, fed_before = Contact(f"{own.name} fed"), Contact(f"{own.name} fed before")
        both.relay(fed, coil)
        both.relay(own, fed & (own | fed_before & Contact(f"{name} is due")))
        both.relay(fed_before, fed)
