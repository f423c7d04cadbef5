"""Emulates the wires of a panel or a loopback harness, with at most one fault in them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations

from firmware_host.emulation.contacts import RelayContact
from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.iomap.drives import Aspects, Pulse
from firmware_host.iomap.model import HEARTBEAT, SENSE, IoMap

PICK_UP, DROP, BOUNCE = 10, 5, 2


class Damage(StrEnum):
    OPEN = "{} is broken"
    LOW = "{} is shorted to ground"
    HIGH = "{} is shorted to plus"
    INVERTED = "{} is inverted"
    SWAPPED = "{} and {} are swapped"
    SHORTED_LOW = "{} and {} are shorted, and low wins"
    SHORTED_HIGH = "{} and {} are shorted, and high wins"
    WELDED = "the contact on {} is welded"
    SLOW = "the relay on {} is slow"
    BOUNCING = "the contact on {} bounces for long"


OF_ONE_WIRE = (Damage.OPEN, Damage.LOW, Damage.HIGH, Damage.INVERTED)
OF_TWO_WIRES = (Damage.SWAPPED, Damage.SHORTED_LOW, Damage.SHORTED_HIGH)
OF_A_RELAY = (Damage.WELDED, Damage.SLOW, Damage.BOUNCING)


@dataclass(frozen=True)
class WiringFault:
    damage: Damage
    names: tuple[str, ...]
    """Each an input, for the wire that leads to it, or an output, for the wire to its lamp."""

    def __str__(self) -> str:
        return self.damage.format(*self.names)


def wiring_faults(names: Sequence[str]) -> Iterator[WiringFault]:
    yield from (WiringFault(damage, (name,)) for name in names for damage in OF_ONE_WIRE)
    yield from (WiringFault(damage, pair) for pair in combinations(names, 2) for damage in OF_TWO_WIRES)


class EmulatedHarness:
    def __init__(
        self,
        io_map: IoMap,
        platform: EmulatedPlatform,
        at_rest: Mapping[str, bool],
        fault: WiringFault | None = None,
        through_relays: bool = False,
    ) -> None:
        self._platform, self._fault, self._loops = platform, fault, io_map.loops
        self._wires = {wire.name: wire for wire in io_map.wires if wire.name != HEARTBEAT}
        inputs = [name for name, wire in self._wires.items() if wire.role]
        self.worked = {name: at_rest[name] for name in inputs if name not in self._loops and not name.startswith(SENSE)}
        """The contacts that a hand works."""
        self._relays = {name: self._relay(name) for name in self._loops} if through_relays else {}
        self.coils = {name for name, wire in self._wires.items() if isinstance(wire.drive, Pulse)}
        self._sent: dict[str, bool] = {}
        self.next_event = math.inf

    def advance(self, now: float) -> None:
        sent = self.worked | {name: self._is_on(output) for name, output in self._loops.items()}
        sent |= {name: relay.follow(sent[name], now) for name, relay in self._relays.items()}
        before, self._sent = self._sent, sent
        damaged = self._fault.names if self._fault else ()
        for name, on in sent.items():
            if on != before.get(name) or name in damaged:
                wire = self._wires[name]
                self._platform.devices[wire.device.name].drive(wire.named or wire.pin, self._arriving(name))
        self.next_event = min((relay.next_event for relay in self._relays.values()), default=math.inf)

    def lit(self) -> set[str]:
        """Names the outputs whose lamp or motor is on."""
        outputs = {name: wire for name, wire in self._wires.items() if not wire.role}
        return {name for name, wire in outputs.items() if self._arriving(name) is (not wire.active_low)}

    def _is_on(self, name: str) -> bool:
        wire = self._wires[name]
        if isinstance(wire.drive, Aspects):
            return self._platform.shown(wire) not in (None, wire.drive.codes["red"])
        return self._platform.is_on(wire)

    def _level(self, name: str) -> bool:
        wire = self._wires[name]
        return (self._sent[name] if wire.role else self._is_on(name)) != wire.active_low

    def _arriving(self, name: str) -> bool | None:
        level, fault = self._level(name), self._fault
        if not fault or name not in fault.names:
            return level
        partner = next((each for each in fault.names if each != name), None)
        other = self._level(partner) if partner else level
        arriving = {
            Damage.OPEN: None,
            Damage.LOW: False,
            Damage.HIGH: True,
            Damage.INVERTED: not level,
            Damage.SWAPPED: other,
            Damage.SHORTED_LOW: level and other,
            Damage.SHORTED_HIGH: level or other,
        }
        return arriving.get(fault.damage, level)

    def _relay(self, name: str) -> RelayContact:
        damage = self._fault.damage if self._fault and name in self._fault.names else None
        return RelayContact(
            PICK_UP * (8 if damage is Damage.SLOW else 1),
            math.inf if damage is Damage.WELDED else DROP,
            BOUNCE * (12 if damage is Damage.BOUNCING else 1),
        )
