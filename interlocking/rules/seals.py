"""A seal on a control that is for emergencies. It cannot keep anybody off, but it shows that somebody has been."""

from interlocking.circuit.expression import Contact, Expr, Meaning
from interlocking.circuit.model import InputKind, OutputKind
from interlocking.rules.fittings import Button
from interlocking.rules.rack import Rack


def seal(rack: Rack, used: Expr, name: str, shared_renewal: Contact | None = None, title: str = "") -> Contact:
    title = title or name.replace(".", " ", 1)
    broken = Contact(f"seal.{name}.broken", Meaning(f"the seal of {title} is broken", f"the seal of {title} is whole"))
    renew = Contact(f"seal.{name}.renew") if shared_renewal is None else shared_renewal
    if renew.name not in rack.circuit:
        rack.circuit.input(renew, InputKind.BUTTON)
        label, lamp = (f"new seal {name}", broken) if shared_renewal is None else ("new seals", None)
        rack.fittings.append(Button("technician", label, renew, lamp, outside=True))
    rack.circuit.remember(broken, used | broken & ~renew)
    rack.circuit.output(broken, OutputKind.MARK)
    rack.faults.append(broken)
    return broken
