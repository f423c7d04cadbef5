"""Stop lanterns. After the manual of IJmuiden, "Bediening" 3A and 5d."""

from interlocking.circuit.expression import ALWAYS, Contact, Meaning
from interlocking.circuit.model import OutputKind
from interlocking.plan.model import BoardKind
from interlocking.rules.rack import Rack


def lantern_lamp(name: str) -> Contact:
    return Contact(f"lantern.{name}.lamp", Meaning(f"lantern {name} always burns, and trains stop at it"))


def light_lanterns(rack: Rack) -> None:
    """Lanterns with the same legend share an output."""
    for name in dict.fromkeys(lantern.name for lantern in rack.plan.boards if lantern.kind is BoardKind.LANTERN):
        rack.circuit.lamp(lantern_lamp(name), OutputKind.LAMP, ALWAYS)
