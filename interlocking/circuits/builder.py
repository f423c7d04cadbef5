"""Putting a circuit together, relay by relay in the order of the scan."""

from __future__ import annotations

from dataclasses import replace

from interlocking.circuits.expression import Contact, Expr, Meaning, Restrictive
from interlocking.circuits.model import Circuit, Input, InputRole, Output, OutputRole, Relay

_RESTRICTIVE_INPUTS = {
    InputRole.COLLAR: Restrictive.ON,
    InputRole.BUTTON: Restrictive.NEITHER,
    InputRole.SWITCH: Restrictive.NEITHER,
}
"""All others restrict while they are off."""


class NameTaken(ValueError):
    pass


class CircuitBuilder:
    def __init__(self, begun: Circuit | None = None) -> None:
        self.inputs = dict(begun.inputs) if begun else {}
        self.relays = dict(begun.relays) if begun else {}
        self.outputs = dict(begun.outputs) if begun else {}

    def __contains__(self, name: str) -> bool:
        return name in self.relays or name in self.inputs

    def finish(self) -> Circuit:
        return Circuit(self.inputs, self.relays, self.outputs)

    def input(self, contact: Contact, role: InputRole, on_at_rest: bool = False, optional: bool = False) -> None:
        self._claim(contact.name)
        restrictive = _RESTRICTIVE_INPUTS.get(role, Restrictive.OFF)
        self.inputs[contact.name] = Input(
            contact.name, role, contact.meaning, contact.owner, restrictive, None, on_at_rest, optional
        )

    def screen_button(self, contact: Contact) -> None:
        self.input(contact, InputRole.BUTTON, optional=True)

    def readable(self, watched: Contact, contact: Contact | None = None) -> Contact:
        """Adds an input that is on while `watched` can be read.

        An input whose opening releases something needs one, as a failed device must not look like that.
        """
        if contact is None:
            meaning = Meaning(down=f"{watched.name} cannot be read")
            contact = Contact(f"{watched.name}.readable", meaning, watched.owner)
        self.input(contact, InputRole.READABLE, on_at_rest=True)
        self.inputs[contact.name] = replace(self.inputs[contact.name], watches=watched.name)
        given = self.inputs[watched.name]
        if given.role is InputRole.BOUNDARY:
            self.inputs[watched.name] = replace(given, restrictive=Restrictive.NEITHER)
        return contact

    def writable(self, contact: Contact) -> None:
        self.input(contact, InputRole.READABLE, on_at_rest=True)

    def open_for_sure(self, watched: Contact) -> Expr:
        """Gives the network that conducts while an input is off and can be read."""
        readable = Contact(f"{watched.name}.readable")
        if readable.name not in self:
            readable = self.readable(watched)
        return ~watched & readable

    def relay(self, contact: Contact, coil: Expr, *, delay: int | None = None, latched: bool = False) -> None:
        self._claim(contact.name)
        self.relays[contact.name] = Relay(
            contact.name, coil, contact.meaning, delay, latched, False, contact.owner, contact.restrictive
        )

    def remember(self, contact: Contact, coil: Expr) -> None:
        """Adds a latched relay that restricts while it is up, and so comes up if its state is lost."""
        self.relay(contact, coil, latched=True)
        self.relays[contact.name] = replace(self.relays[contact.name], up_if_lost=True)

    def pulse(self, contact: Contact, coil: Expr) -> None:
        """Adds a relay that is up for the one scan in which `coil` begins to conduct."""
        before = Contact(f"{contact.name}.before", owner=contact.owner)
        self.relay(contact, coil & ~before)
        self.relay(before, coil)

    def output(
        self, contact: Contact, role: OutputRole, opposite: Contact | None = None, optional: bool = False
    ) -> None:
        """Makes a relay an output. One that acts on the railway permits while it is on, unless its contact differs."""
        restrictive = contact.restrictive
        if restrictive is Restrictive.NEITHER and not role.only_informs:
            restrictive = Restrictive.OFF
        other_way = None if opposite is None else opposite.name
        self.outputs[contact.name] = Output(contact.name, role, contact.owner, restrictive, None, other_way, optional)

    def lamp(
        self, contact: Contact, role: OutputRole, lit: Expr, flashing: Expr | None = None, optional: bool = False
    ) -> None:
        """Adds a relay that is an output, and may flash."""
        self.relay(contact, lit if flashing is None else lit | flashing)
        self.output(contact, role, optional=optional)
        if flashing is not None:
            flasher = Contact(f"{contact.name}.flashing", owner=contact.owner)
            self.relay(flasher, flashing)
            self.outputs[contact.name] = replace(self.outputs[contact.name], flasher=flasher.name)

    def _claim(self, name: str) -> None:
        if name in self:
            raise NameTaken(name)
