"""A seal on a control that is for emergencies. It cannot keep anybody off, but it shows that somebody has been."""

from interlocking.circuits.expression import Contact, Expr, Meaning
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.fittings import Button


def seal(box: BoxBuilder, used: Expr, name: str, shared_renewal: Contact | None = None, title: str = "") -> Contact:
    title = title or name.replace(".", " ", 1)
    broken = Contact(f"seal.{name}.broken", Meaning(f"the seal of {title} is broken", f"the seal of {title} is whole"))
    renew = Contact(f"seal.{name}.renew") if shared_renewal is None else shared_renewal
    if renew.name not in box.circuit:
        box.circuit.input(renew, InputRole.BUTTON)
        label, lamp = (f"new seal {name}", broken) if shared_renewal is None else ("new seals", None)
        box.fittings.append(Button("technician", label, renew, lamp, outside=True))
    box.circuit.remember(broken, used | broken & ~renew)
    box.circuit.output(broken, OutputRole.MARK)
    box.faults.append(broken)
    return broken
