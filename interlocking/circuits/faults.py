"""What can be wrong with a circuit that is built of real relays."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import count

from interlocking.circuits.expression import ALWAYS, NEVER, AllOf, AnyOf, Contact, Expr, Not, Noted, all_of, any_of
from interlocking.circuits.model import Circuit


class Defect(StrEnum):
    OPEN = "is stuck open"
    BRIDGED = "is bridged"
    DEAD = "never picks up"
    STUCK = "never drops"
    EARLY = "picks up too early"
    LATE = "picks up too late"


TIME_FACTORS = {Defect.EARLY: 0.5, Defect.LATE: 2.0}


@dataclass(frozen=True)
class Fault:
    relay: str
    """Or an input, which is dead or stuck."""
    defect: Defect
    contact: int | None = None
    """Its place in the coil's network, from 0."""

    def words(self, circuit: Circuit) -> str:
        if self.contact is None:
            return f"{'input' if self.relay in circuit.inputs else 'relay'} {self.relay} {self.defect}"
        contacts = list(contacts_of(circuit.relays[self.relay].coil))
        name, is_front = contact = contacts[self.contact]
        which = f" {contacts[: self.contact].count(contact) + 1}" if contacts.count(contact) > 1 else ""
        return f"{'' if is_front else 'back '}contact{which} of {name} in the circuit of {self.relay} {self.defect}"

    def built_into(self, circuit: Circuit) -> Circuit:
        if not (relay := circuit.relays.get(self.relay)):
            return circuit
        if self.contact is not None:
            relay = replace(relay, coil=with_contact_fixed(relay.coil, self.contact, self.defect is Defect.BRIDGED))
        elif relay.delay and self.defect in TIME_FACTORS:
            relay = replace(relay, delay=max(round(relay.delay * TIME_FACTORS[self.defect]), 1))
        else:
            relay = replace(relay, coil=ALWAYS if self.defect is Defect.STUCK else NEVER, delay=None)
        return circuit.with_relays({self.relay: relay})


def contacts_of(expr: Expr, is_front: bool = True) -> Iterator[tuple[str, bool]]:
    """Gives a network's contacts as they would be wired: "not (a or b)" is two back contacts in series."""
    match expr:
        case Contact(name):
            yield name, is_front
        case Noted(inner) | Not(inner):
            yield from contacts_of(inner, is_front != isinstance(expr, Not))
        case AllOf(parts) | AnyOf(parts):
            for part in parts:
                yield from contacts_of(part, is_front)


def with_contact_fixed(expr: Expr, place: int, conducting: bool) -> Expr:
    places = count()

    def rebuilt(part: Expr, fixed: Expr) -> Expr:
        match part:
            case Noted(inner):
                return rebuilt(inner, fixed)
            case Not(inner):
                return ~rebuilt(inner, ~fixed)
            case AllOf(parts) | AnyOf(parts):
                return (all_of if isinstance(part, AllOf) else any_of)([rebuilt(each, fixed) for each in parts])
        return fixed if next(places) == place else part

    return rebuilt(expr, ALWAYS if conducting else NEVER)
