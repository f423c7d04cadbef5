"""The faulty circuits."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from interlocking.box import Box
from interlocking.circuits.expression import Expr
from interlocking.circuits.faults import contacts_of, with_contact_fixed

PERMITS = {
    "section": {"vacant", "sustained"},
    "point": {"lies", "free", "thrown", "proved"},
    "signal": {"alone", "granted", "secured", "ready", "off", "proceed", "on_sight", "emergency", "forced"},
    "route": {"granted", "released", "releasing", "timed", "passed", "ready", "believed", "moved", "overdue"},
}
"""The relays whose picking up allows something."""
HOLDS = {
    "section": {"claimed", "held", "locked"},
    "point": {"locked"},
    "signal": {"opposed", "tripped", "sight_chosen"},
    "route": {"committed", "cancelled", "lock", "entered", "stranded", "awaited", "travelled"},
}
"""The relays whose picking up forbids something."""
BOTH = {
    "section": {"occupied", "struck", "dropped"},
    "point": {"called", "ordered"},
    "signal": {"entered", "active"},
    "route": {"set", "active", "held"},
}


def kind_of(name: str) -> str:
    """Gives a relay's name without the thing, the stage and the position: "route.lock"."""
    words = re.sub(r"\.\d+$|_(normal|reverse)$", "", name).split(".")
    return f"{words[0]}.{words[-1]}"


def is_among(relay: str, kinds: dict[str, set[str]]) -> bool:
    thing, _, role = kind_of(relay).partition(".")
    return role in kinds.get(thing, ())


@dataclass(frozen=True)
class Mutant:
    relay: str
    contact: str
    bridged: bool
    coil: Expr

    @property
    def kind(self) -> str:
        return f"{kind_of(self.relay)}: {'bridge' if self.bridged else 'drop'} {kind_of(self.contact)}"

    def __str__(self) -> str:
        return f"{self.relay}: {'bridge' if self.bridged else 'drop'} {self.contact}"

    def built_into(self, box: Box) -> Box:
        faulty = replace(box.circuit.relays[self.relay], coil=self.coil)
        return replace(box, circuit=box.circuit.with_relays({self.relay: faulty}))


def mutants_of(box: Box) -> list[Mutant]:
    return [
        Mutant(name, contact, bridged, with_contact_fixed(relay.coil, place, bridged))
        for name, relay in box.circuit.relays.items()
        if any(is_among(name, kinds) for kinds in (PERMITS, HOLDS, BOTH))
        for bridged in (True, False)
        for place, (contact, _) in enumerate(contacts_of(relay.coil))
    ]
