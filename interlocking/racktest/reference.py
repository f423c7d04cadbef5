"""What a rack should do, and which of its wires the bench can reach."""

from __future__ import annotations

from collections.abc import Mapping, Sized
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from interlocking.box import Box
from interlocking.circuits.expression import contacts_in
from interlocking.circuits.faults import TIME_FACTORS, Defect, Fault, contacts_of
from interlocking.circuits.model import Circuit, InputRole
from interlocking.circuits.program import Program
from interlocking.simulation.rig import Rig
from interlocking.text.mistakes import counted, printable
from interlocking.text.source import Source


class Shown(StrEnum):
    OFF = "off"
    ON = "on"
    FLASHING = "flashing"


@dataclass(frozen=True, eq=False)
class Design:
    """A station, or a circuit that is written only as relays."""

    name: str
    source: Source
    circuit: Circuit
    box: Box | None = None

    @property
    def public_names(self) -> list[str]:
        return list(self.box.public_names) if self.box else self.circuit.names

    @property
    def summary(self) -> str:
        """Gives its name and size in one line."""
        things: dict[str, Sized] = {"input": self.circuit.inputs}
        if box := self.box:
            plan = box.station.plan
            things = {"signal": plan.signals, "point": plan.points, "section": plan.sections, "route": box.table.routes}
        counts = [counted(len(each), name) for name, each in (things | {"relay": self.circuit.relays}).items()]
        return f"{printable(self.name)}: {', '.join(counts)}"

    @cached_property
    def at_rest(self) -> Mapping[str, bool]:
        """Gives each input's state with the track empty, the points normal and all controls left alone."""
        inputs = self.circuit.inputs
        rest = {name: each.on_at_rest for name, each in inputs.items()}
        if self.box:
            rig = Rig(self.box)
            rig.get_ready()
            rest |= rig.world.contacts
        return rest | {name: True for name, each in inputs.items() if each.role is InputRole.START}


def design_of(box: Box) -> Design:
    return Design(box.station.name, box.source, box.circuit, box)


@dataclass(frozen=True, eq=False)
class Reference:
    """A design, with the inputs that the bench plays and the outputs that it senses."""

    design: Design
    played: tuple[str, ...]
    """All other inputs are taken to be tied to their state of rest."""
    sensed: tuple[str, ...]

    def flasher_of(self, name: str) -> str | None:
        output = self.design.circuit.outputs.get(name)
        return output.flasher if output else None

    @cached_property
    def in_view(self) -> Circuit:
        """Gives the part of the circuit from which a wire leads to something that is sensed."""
        whole, pending, reached = self.design.circuit, [*self.sensed], set()
        pending += filter(None, map(self.flasher_of, self.sensed))
        while pending:
            name = pending.pop()
            if name not in reached:
                reached.add(name)
                if name in whole.relays:
                    pending += (each.name for each in contacts_in(whole.relays[name].coil))
        return Circuit(whole.inputs, {name: relay for name, relay in whole.relays.items() if name in reached})

    @cached_property
    def program(self) -> Program:
        return Program(self.in_view)

    @cached_property
    def switched_on(self) -> Mapping[str, bool]:
        """Gives the inputs as they are before the bench has begun to play them."""
        return {name: on and name not in self.played for name, on in self.design.at_rest.items()}

    @cached_property
    def contact_faults(self) -> list[Fault]:
        """Gives each contact bridged and open. An input that is tied has no contacts in the rack."""
        circuit = self.design.circuit
        tied = circuit.inputs.keys() - set(self.played)
        return [
            Fault(name, defect, place)
            for name, relay in circuit.relays.items()
            for place, (contact, _) in enumerate(contacts_of(relay.coil))
            if contact not in tied
            for defect in (Defect.BRIDGED, Defect.OPEN)
        ]

    @cached_property
    def other_faults(self) -> list[Fault]:
        relays = self.in_view.relays
        whole = [Fault(name, defect) for name in (*self.played, *relays) for defect in (Defect.STUCK, Defect.DEAD)]
        return whole + [Fault(name, each) for name, relay in relays.items() if relay.delay for each in TIME_FACTORS]
