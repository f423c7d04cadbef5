"""Markers. After the appendix to the Uitgeest manual, article 4.

Like a collar, a marker says that a control is not to be worked for now. It bars nothing, so no relay hangs on it.
"""

from collections.abc import Iterable

from interlocking.circuit.expression import Contact, Meaning
from interlocking.circuit.model import InputKind
from interlocking.plan.model import Position
from interlocking.rules.rack import Rack


def marker_of(kind: str, name: str) -> Contact:
    return Contact(f"{kind}.{name}.marker", Meaning(f"{kind} {name} has a marker", f"{kind} {name} has no marker"))


def allow_marker(rack: Rack, kind: str, name: str, worked_by: Iterable[Contact]) -> None:
    """A thing that the panel has no control for gets none."""
    if contacts := tuple(dict.fromkeys(each for each in worked_by if each.name in rack.circuit.inputs)):
        rack.circuit.input(marker_of(kind, name), InputKind.COLLAR)
        rack.marked[kind, name] = contacts


def allow_markers_on_keys(rack: Rack) -> None:
    for name, point in rack.points.items():
        allow_marker(rack, "point", name, map(point.key, Position))
