"""Collars and markers, which say that a control is not to be worked for now.

After the appendix to the Uitgeest manual, article 4. A collar bars the control. A marker does not, so no relay
hangs on it.
"""

from collections.abc import Iterable

from interlocking.circuits.expression import Contact, Expr, Meaning, Owner
from interlocking.circuits.model import InputRole
from interlocking.plan.model import Position
from interlocking.rules.builder import BoxBuilder


def marker_of(kind: str, name: str) -> Contact:
    meaning = Meaning(f"{kind} {name} has a marker", f"{kind} {name} has no marker")
    return Contact(f"{kind}.{name}.marker", meaning, Owner(kind, name))


def allow_marker(box: BoxBuilder, kind: str, name: str, worked_by: Iterable[Contact]) -> None:
    """Adds the input of a control's marker. A thing that the panel has no control for gets none."""
    if contacts := tuple(dict.fromkeys(each for each in worked_by if each.name in box.circuit.inputs)):
        box.circuit.input(marker_of(kind, name), InputRole.COLLAR)
        box.marked[kind, name] = contacts


def allow_markers_on_keys(box: BoxBuilder) -> None:
    for name, point in box.points.items():
        allow_marker(box, "point", name, map(point.key, Position))


def collar_of(kind: str, name: str) -> Contact:
    return Contact(f"{kind}.{name}.collar", Meaning(f"{kind} {name} has a danger collar"), Owner(kind, name))


def absent(box: BoxBuilder, contact: Contact) -> Expr:
    """Conducts while a collar, a board or the like is off. It is on while its contact is closed or cannot be read."""
    circuit, gone = box.circuit, Contact(f"{contact.name}.off", owner=contact.owner)
    if contact.name not in circuit:
        circuit.input(contact, InputRole.COLLAR)
        circuit.relay(gone, circuit.open_for_sure(contact))
    return gone
