"""Emulates a rack of relays. They act in the order of the circuit, so races between real relays are not emulated."""

from __future__ import annotations

import math
import random
from dataclasses import replace

from firmware_host.emulation.contacts import RelayContact
from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.iomap.model import PLAY, SENSE, IoMap
from firmware_host.outputs.levels import FLASH_PERIOD, in_dark_phase
from interlocking.circuits.faults import Defect, Fault
from interlocking.circuits.program import Program
from interlocking.circuits.scan import Scan
from interlocking.racktest.reference import Reference

RIPPLE = 12
"""Milliseconds until a relay acts on one that stands before it."""
PICK_UP, DROP, BOUNCE = (8, 40), (4, 25), (0, 4)
TIMERS_STRAY = 0.04


class EmulatedRack:
    def __init__(self, reference: Reference, fault: Fault | None = None, seed: int = 0) -> None:
        chance, circuit = random.Random(seed), fault.built_into(reference.in_view) if fault else reference.in_view
        timers = {
            name: replace(relay, delay=max(round(relay.delay * (1 + chance.uniform(-1, 1) * TIMERS_STRAY)), 1))
            for name, relay in circuit.relays.items()
            if relay.delay
        }
        self._scan = Scan(Program(circuit.with_relays(timers)))
        self._forced = {fault.relay: fault.defect is Defect.STUCK} if fault and fault.relay in circuit.inputs else {}
        self._flashers = {name: reference.flasher_of(name) for name in reference.sensed}
        self._contacts = {
            name: RelayContact(*(chance.uniform(*each) for each in (PICK_UP, DROP, BOUNCE)))
            for name in reference.sensed
        }
        self._outputs_of: dict[int, list[str]] = {}
        for name, flasher in self._flashers.items():
            for relay in filter(None, (name, flasher)):
                self._outputs_of.setdefault(self._scan.index[relay], []).append(name)
        self.shown = dict.fromkeys(reference.sensed, False)
        self._scan_at = self.next_event = 0.0
        self._moving: set[str] = set()
        for name, on in reference.switched_on.items():
            self.feed(name, on, 0)

    def feed(self, name: str, on: bool, now: float) -> None:
        on = self._forced.get(name, on)
        if self._scan[name] != on:
            self._scan.set_input(self._scan.index[name], on)
            self._scan_at = self.next_event = now

    def advance(self, now: float) -> list[str]:
        """Lets the relays move until then, and gives the outputs that have changed."""
        scan, changed = self._scan, []
        if now >= self._scan_at:
            moved = scan.run(round(now))
            self._scan_at = now + RIPPLE if moved else scan.next_deadline or math.inf
            self._moving.update(name for number in moved for name in self._outputs_of.get(number, ()))
        self.next_event = self._scan_at
        for name in list(self._moving):
            contact, flasher = self._contacts[name], self._flashers[name]
            flashes = bool(flasher and scan[flasher] and scan[name])
            if contact.follow(scan[name] and not (flashes and in_dark_phase(int(now))), now) != self.shown[name]:
                self.shown[name] = contact.closed
                changed.append(name)
            flips_at = now - now % (FLASH_PERIOD / 2) + FLASH_PERIOD / 2 if flashes else math.inf
            due = min(contact.next_event, flips_at)
            self.next_event = min(self.next_event, due)
            if due == math.inf:
                self._moving.remove(name)
        return changed


class WiredRack:
    """Puts an emulated rack on the pins of an IO map."""

    def __init__(self, rack: EmulatedRack, reference: Reference, io_map: IoMap, platform: EmulatedPlatform) -> None:
        self._rack, self._platform, wires = rack, platform, {wire.name: wire for wire in io_map.wires}
        self._played = {name: wires[PLAY + name] for name in reference.played}
        self._sensed = {name: wires[SENSE + name] for name in reference.sensed}
        for wire in self._sensed.values():
            platform.set_contact(wire, False)

    def advance(self, now: float) -> None:
        for name, wire in self._played.items():
            self._rack.feed(name, self._platform.is_on(wire), now)
        for name in self._rack.advance(now):
            self._platform.set_contact(self._sensed[name], self._rack.shown[name])

    @property
    def next_event(self) -> float:
        return self._rack.next_event
