"""From what each wire did when it was worked to what is wrong with it. A person or a harness may have worked them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from firmware_host.iomap.model import Wire


class Flaw(Enum):
    OPEN = auto()
    STUCK = auto()
    INVERTED = auto()
    SWAPPED = auto()
    BRIDGED = auto()
    ASTRAY = auto()


@dataclass(frozen=True)
class CheckedWire:
    where: str
    """Its chips and pins."""
    far_end: Wire
    """Where it is read, or where its lamp is driven."""
    on_at_rest: bool = False
    never_with: tuple[str, ...] = ()
    """The wires that cannot be on while it is."""


@dataclass(frozen=True)
class Finding:
    flaw: Flaw
    others: tuple[str, ...]
    words: str


@dataclass
class WireDiagnosis:
    """Collects what changed when each wire was worked, and gives a finding for each wire that is wrong."""

    wires: Mapping[str, CheckedWire]
    wrong_at_rest: set[str] = field(default_factory=set)
    stayed: set[str] = field(default_factory=set)
    """Those that did not go back afterwards."""
    responses: dict[str, frozenset[str]] = field(default_factory=dict)
    """For each wire that was worked, the wires that changed."""

    @property
    def dead(self) -> list[str]:
        """Lists the wires that never changed. Two that are bridged may hold each other fast, so try these together."""
        moved = frozenset[str]().union(*self.responses.values())
        return [name for name, changed in self.responses.items() if not changed and name not in moved]

    def worked_together(self, names: list[str], changed: frozenset[str]) -> None:
        alive = changed.intersection(names)
        if len(alive) > 1:
            self.responses |= dict.fromkeys(alive, alive)

    def finding(self, name: str) -> Finding | None:
        changed, where = self.responses[name], self.wires[name].where
        together = {each for other, moved in self.responses.items() if {name, other} <= moved for each in moved}
        if others := tuple(sorted(together - {name})):
            return Finding(Flaw.BRIDGED, others, f"{where} is bridged to {self._named(others)}; find where they touch")
        if name in changed & self.stayed:
            return Finding(Flaw.STUCK, (), f"stuck: {where} changed once, and did not go back; is a contact welded?")
        if name in changed:
            advice = f'write "{"high" if self.wires[name].far_end.active_low else "low"}" under active, or rewire it'
            inverted = Finding(Flaw.INVERTED, (), f"{where} works the wrong way round; {advice}")
            return inverted if name in self.wrong_at_rest else None
        if not changed:
            return self._dead(name)
        others = tuple(sorted(changed))
        if len(others) == 1 and self.responses.get(others[0]) == frozenset([name]):
            advice = "exchange the two wires, or their pins in the wiring list"
            return Finding(Flaw.SWAPPED, others, f"{where} is swapped with {self._named(others)}; {advice}")
        return Finding(Flaw.ASTRAY, others, f"its wire acts as {self._named(others)}; move it to {where}")

    def _named(self, names: tuple[str, ...]) -> str:
        return " and ".join(f"{name} ({self.wires[name].where})" for name in names)

    def _dead(self, name: str) -> Finding:
        checked, wire = self.wires[name], self.wires[name].far_end
        is_on = checked.on_at_rest != (name in self.wrong_at_rest)
        is_high = is_on != wire.active_low
        partners = tuple(other for other in checked.never_with if other in self.dead)
        short = f"shorted to {'plus' if is_high else 'ground'}"
        if partners:
            short += f", or bridged to {self._named(partners)}, which cannot be on with it"
        idles_high = not wire.named and (wire.pull_up or wire.device.kind.only_sinks)
        looks_open = is_high == idles_high if wire.role else not is_on
        state = f"{checked.where} is always {'on' if is_on else 'off'}"
        if looks_open:
            return Finding(Flaw.OPEN, partners, f"dead wire: {state}; it is open, or {short}")
        return Finding(Flaw.STUCK, partners, f"stuck: {state}; it is {short}")
