"""Stop lanterns. After the manual of IJmuiden, "Bediening" 3A and 5d."""

from interlocking.circuits.expression import ALWAYS, Contact, Meaning, Owner
from interlocking.circuits.model import OutputRole
from interlocking.plan.model import BoardKind
from interlocking.rules.builder import BoxBuilder


def lantern_lamp(name: str) -> Contact:
    meaning = Meaning(f"lantern {name} always burns, and trains stop at it")
    return Contact(f"lantern.{name}.lamp", meaning, Owner("lantern", name))


def light_lanterns(box: BoxBuilder) -> None:
    """Adds the lanterns' lamps. Lanterns with the same legend share an output."""
    for name in dict.fromkeys(lantern.name for lantern in box.plan.boards if lantern.kind is BoardKind.LANTERN):
        box.circuit.lamp(lantern_lamp(name), OutputRole.LAMP, ALWAYS)
