"""The circuit as outputs may act on it: what follows from a latched relay waits until that is on disk."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from interlocking.box import Box
from interlocking.circuits.expression import Expr, Restrictive, conducts, contacts_in
from interlocking.circuits.model import Circuit, OutputRole
from interlocking.circuits.scan import Scan
from interlocking.rules.recovery import RECOVERED


class Store(Protocol):
    """Keeps the latched relays on disk."""

    found: frozenset[str]
    """What was up when the last run ended."""
    saved: frozenset[str] | None
    """The very set that was last asked for, once it is on disk."""
    fault: str | None

    def save(self, up: frozenset[str]) -> None:
        """Asks for these relays to be saved as up, and does not wait."""


class Latches:
    def __init__(self, box: Box, scan: Scan, store: Store | None) -> None:
        self.state, self.index, self._scan, self.store = scan.state, scan.index, scan, store
        self.waiting: set[int] = set()
        self._asked: frozenset[str] | None = None
        self._on_disk = store.found if store else frozenset()
        self._kept = {*scan.program.latched, scan.index[RECOVERED.name]}
        scan.restore(self._on_disk)
        routes = box.relay_routes.values()
        self._route_inputs = {relays.awaited.name: scan.index[relays.on_disk.name] for relays in routes}
        # A signal waits for these in the circuit. Were its lamps to wait too, every change of aspect would blink.
        self._of_routes = {scan.index[each.name] for relays in routes for each in (relays.awaited, relays.travelled)}
        self._outputs_wait = True
        self._lasting = self._on_disk
        """What is up on disk, and in every write that may be under way."""
        self._told: frozenset[str] | None = None
        self._never_wait = {
            scan.index[name]
            for name, output in box.circuit.outputs.items()
            if output.role.is_signalling and output.restrictive is Restrictive.ON
        }
        self._by_disk = {scan.index[name]: network for name, network in _repeating_latches(box.circuit).items()}
        self._doubts = {
            scan.index[name]: [scan.index[doubt.name] for doubt in doubts] for name, doubts in box.doubts.items()
        }
        self._all_doubts = {doubt for doubts in self._doubts.values() for doubt in doubts}

    def is_up(self, number: int) -> bool:
        """Tells whether outputs may take a relay as up.

        While it waits, a relay counts as down, and a latched one as the disk has it. One in doubt is down.
        """
        if number in self._doubts and self.is_in_doubt(number):
            return False
        if number not in self.waiting:
            return self.state[number]
        if number in self._by_disk:
            return conducts(self._by_disk[number], self._on_disk.__contains__)
        return self._scan.names[number] in self._on_disk

    def is_in_doubt(self, number: int) -> bool:
        return any(self.state[doubt] for doubt in self._doubts.get(number, ()))

    @property
    def is_busy(self) -> bool:
        """Tells whether a write is under way, or the circuit has yet to hear of one."""
        return bool(self.store) and (self._on_disk is not self._asked or self._told is not self._lasting)

    def tell_circuit(self) -> None:
        """Tells the circuit, before each scan, which routes would outlast a crash."""
        if self.store and self._told is not self._lasting:
            self._told = self._lasting
            for name, number in self._route_inputs.items():
                self._scan.set_input(number, name in self._told)

    def follow(self, changed: list[int]) -> Iterable[int]:
        """Saves what a scan has changed, and gives the relays that outputs may now see differently."""
        seen = self._follow_disk(self.store, changed) if self.store else changed
        return [*seen, *self._doubts] if self._all_doubts and not self._all_doubts.isdisjoint(changed) else seen

    def _follow_disk(self, store: Store, changed: list[int]) -> list[int]:
        moved = self._kept.intersection(changed)
        if moved or self._asked is None:
            self._asked = frozenset(self._scan.names[each] for each in self._kept if self.state[each])
            self._lasting &= self._asked
            if not moved <= self._of_routes:
                self._outputs_wait = True
            store.save(self._asked)
        if store.saved is not self._asked:
            if self._outputs_wait:
                self.waiting.update(number for number in changed if number not in self._never_wait)
            return changed
        self._on_disk = self._lasting = self._asked
        self._outputs_wait = False
        freed, self.waiting = self.waiting, set()
        return [*changed, *freed] if freed else changed


def _repeating_latches(circuit: Circuit) -> dict[str, Expr]:
    """Finds the boundary contacts that hang on latched relays alone.

    Dropping one early would let a crash give it anew.
    """
    latched = {name for name, relay in circuit.relays.items() if relay.latched}
    boundary = (circuit.relays[name] for name, each in circuit.outputs.items() if each.role is OutputRole.BOUNDARY)
    return {
        relay.name: relay.coil
        for relay in boundary
        if not relay.latched and all(contact.name in latched for contact in contacts_in(relay.coil))
    }
