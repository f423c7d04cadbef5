"""A device as the scan sees it: its pins, and whether it works."""

from __future__ import annotations

from collections import deque

from firmware_host.buses.device_link import DeviceLink
from firmware_host.devices.interface import Takes
from firmware_host.iomap.model import HEARTBEAT, Wire
from firmware_host.loop.inputs import InputPins
from firmware_host.loop.outputs import WiredOutput
from firmware_host.loop.pin_faults import PinFaults

HANGS = "its bus hangs, or is too slow"


class DevicePort:
    def __init__(self, link: DeviceLink, inputs: InputPins, outputs: list[WiredOutput], wires: list[Wire]) -> None:
        self.link, self.inputs, self.outputs = link, inputs, outputs
        self.pin_faults = PinFaults(link, outputs, wires)
        self.heartbeats = [wire.pin for wire in wires if wire.name == HEARTBEAT]
        self.flashes = any(output.flashes for output in outputs)
        self._points = [output for output in outputs if output.point and output.wire.takes is Takes.POSITION]
        self.working = self.busy = False
        self.fault: str | None = None
        self._excused_until: int | None = None

    def look(self, now: int, stale_after: int, notes: deque[str]) -> bool:
        """Takes the newest sample, and tells whether the device, or an output of it, has begun or ceased to work."""
        sample, was_working = self.link.sample, self.working
        self.working = sample is not None and now - sample.taken <= stale_after
        while self.link.notices:
            notes.append(f"{self.link.device}: {self.link.notices.popleft()}")
        if self.link.setup.inputs:
            self.inputs.update(sample if self.working else None)
        pins_have_changed = sample is not None and self.working and self.pin_faults.update(sample, notes)
        if self.working and was_working:
            return pins_have_changed
        if not self._excused_until:
            self._excused_until = now + stale_after  # Its bus has only just been woken.
        fault = self._find_fault(is_overdue=was_working or now > self._excused_until)
        if bool(fault) != bool(self.fault) or (self.fault == HANGS and fault != HANGS):
            notes.append(f"{self.link.device} has failed: {fault}" if fault else f"{self.link.device} works again")
        self.fault = fault
        return self.working != was_working

    def can_drive(self, pin: int) -> bool:
        return self.working and pin not in self.pin_faults.lost

    def refresh(self, now: int) -> None:
        """Asks every output for its value, and leaves those for the bus."""
        values = {output.wire.pin: output.value(now, self.can_drive(output.wire.pin)) for output in self.outputs}
        self.link.wanted = {**self.link.wanted, **values}
        self.link.noticed = self.pin_faults.noticed
        self.link.may_repeat = frozenset(output.wire.pin for output in self._points if output.may_be_repeated)
        self.busy = any(output.busy for output in self.outputs)

    def _find_fault(self, is_overdue: bool) -> str | None:
        if self.working:
            return None
        if known := self.link.fault or self.fault:
            return known
        return HANGS if is_overdue else None
