"""Tells the circuit which signals, points and crossings can be driven, and decides whether the heartbeat runs."""

from __future__ import annotations

from collections import deque

from firmware_host.loop.device_port import DevicePort
from interlocking.box import Box
from interlocking.circuits.scan import Scan
from interlocking.rules.contacts import PointRelays, SignalRelays


class Supervision:
    def __init__(self, box: Box, scan: Scan, ports: list[DevicePort], notes: deque[str]) -> None:
        self._scan, self._notes = scan, notes
        self._hearts = [port for port in ports if port.heartbeats]
        self._needs: dict[str, list[tuple[DevicePort, int]]] = {each.name: [] for each in box.writable.values()}
        self._vital = [(port, pin) for port in self._hearts for pin in port.heartbeats]
        for port, output in ((each, output) for each in ports for output in each.outputs):
            owner = output.wire.owner
            if owner.kind == SignalRelays.kind:
                self._vital.append((port, output.wire.pin))
            # Of a point, only the motor counts: a lamp that repeats one of its relays moves nothing.
            if owner in box.writable and (output.point or owner.kind != PointRelays.kind):
                self._needs[box.writable[owner].name].append((port, output.wire.pin))
        self.beating = False
        self._troubles: tuple[bool, str | None] | None = None
        self._was_stopped = False

    def update(self, ports_have_changed: bool, coil_is_stuck: bool, store_fault: str | None) -> None:
        """Sets the circuit's `writable` inputs.

        Without the heartbeat the master relay has cut signals and motors off, and the circuit must know that.
        """
        if not ports_have_changed and (coil_is_stuck, store_fault) == self._troubles:
            return
        store_fault_before = self._troubles[1] if self._troubles else None
        if store_fault != store_fault_before:
            self._notes.append(store_fault or "the state can be saved again")
        self._troubles, was_beating = (coil_is_stuck, store_fault), self.beating
        self.beating = not coil_is_stuck and all(port.can_drive(pin) for port, pin in self._vital)
        if self._hearts and self.beating != was_beating and (was_beating or self._was_stopped):
            self._was_stopped = True
            self._notes.append("the heartbeat runs again" if self.beating else "the heartbeat has been stopped")
        fed = (self.beating or not self._hearts) and not store_fault
        for name, pins in self._needs.items():
            self._scan.set_input(self._scan.index[name], fed and all(port.can_drive(pin) for port, pin in pins))

    def may_beat(self) -> bool:
        return self.beating and self._scan.powered
