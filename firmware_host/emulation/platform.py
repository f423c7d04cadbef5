"""Emulates a machine with the devices of an IO map, and the wires that lead from their pins."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from firmware_host.devices.emulated_device import EmulatedDevice
from firmware_host.devices.model import Device
from firmware_host.devices.transports.serial_line import EmulatedLine
from firmware_host.iomap.drives import Aspects, Servo
from firmware_host.iomap.model import IoMap, Wire

SERVO_PLAY = 4
"""Microseconds."""


class EmulatedPlatform:
    def __init__(self, io_map: IoMap) -> None:
        self.io_map = io_map
        self.devices: dict[str, Any] = {}
        on_bus: dict[str, dict[Device, Any]] = defaultdict(dict)
        for device in io_map.devices:
            model = device.kind.emulation(device)
            if isinstance(model, EmulatedDevice):
                model.fit([wire.named for wire in io_map.wires_of(device) if wire.named])
            self.devices[device.name] = on_bus[device.bus_name][device] = model
        self.buses = {name: next(iter(models)).transport.emulate(models) for name, models in on_bus.items()}
        self.lines = {name: bus for name, bus in self.buses.items() if isinstance(bus, EmulatedLine)}
        self._with_own_time = [bus for bus in self.buses.values() if hasattr(bus, "pass_time")]

    def open(self, device: Device) -> Any:
        return self.buses[device.bus_name]

    def pause(self, seconds: float) -> None:
        """Moves on the buses that keep a time of their own. It takes no real time."""
        for bus in self._with_own_time:
            bus.pass_time(1000 * seconds)

    def set_contact(self, wire: Wire, on: bool) -> None:
        """Works the contact on a wire. Where the map has a pull-up, nothing else takes the pin high."""
        high = on != wire.active_low
        floats = high and wire.pull_up and not wire.named
        self.devices[wire.device.name].drive(wire.named or wire.pin, None if floats else high)

    def shown(self, wire: Wire) -> bool | str | None:
        """Gives what the thing on a wire shows: on, off or an aspect; None while undriven, or between stops."""
        model, drive = self.devices[wire.device.name], wire.drive
        if isinstance(drive, Servo):
            width = model.pulse_width(wire.pin)
            stops = {False: drive.off, True: drive.on}
            return next((on for on, stop in stops.items() if abs(width - stop) < SERVO_PLAY), None)
        value = model.output(wire.named or wire.pin)
        if value is None:
            return None
        if isinstance(drive, Aspects):
            return str(value)
        return bool(value != wire.level(0))

    def is_on(self, wire: Wire) -> bool:
        return self.shown(wire) is True
