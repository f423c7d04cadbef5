"""An emulated machine with the devices of an IO map, and the wires that lead from their pins."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from firmware_host.devices.cmri import sizes
from firmware_host.devices.headers import GpiozeroHeader
from firmware_host.devices.interface import FULL_DUTY, Device, Takes, Wiring
from firmware_host.devices.serial_line import byte_time
from firmware_host.emulation.cmri import EmulatedCmriNode
from firmware_host.emulation.dccex import EmulatedDccEx
from firmware_host.emulation.gpio import EmulatedHeader
from firmware_host.emulation.i2c import EmulatedBus, EmulatedTca9548a
from firmware_host.emulation.mcp230xx import EmulatedMcp23008, EmulatedMcp23017
from firmware_host.emulation.modbus import EmulatedModbusBoard
from firmware_host.emulation.mqtt import EmulatedBroker
from firmware_host.emulation.named_pins import NamedPins
from firmware_host.emulation.pca9685 import EmulatedPca9685
from firmware_host.emulation.pcf857x import EmulatedPcf857x
from firmware_host.emulation.serial_line import EmulatedLine
from firmware_host.iomap.drives import Aspects, Servo
from firmware_host.iomap.model import IoMap, Wire

SERVO_PLAY = 4
"""Microseconds."""
_MODELS: dict[str, Callable[[Device], Any]] = {
    "gpio": lambda _: EmulatedHeader(),
    "mcp23017": lambda _: EmulatedMcp23017(),
    "mcp23008": lambda _: EmulatedMcp23008(),
    "pcf8574": lambda _: EmulatedPcf857x(1),
    "pcf8575": lambda _: EmulatedPcf857x(2),
    "pca9685": lambda _: EmulatedPca9685(),
    "tca9548a": lambda _: EmulatedTca9548a(),
    **dict.fromkeys(("smini", "susic", "cpnode"), lambda node: EmulatedCmriNode(node.address, sizes(node.settings)[0])),
    "dcc-ex": lambda _: EmulatedDccEx(),
    "modbus": lambda board: EmulatedModbusBoard(board.address),
    "mqtt": lambda device: EmulatedBroker(device.settings),
}


class EmulatedPlatform:
    def __init__(self, io_map: IoMap) -> None:
        self.devices: dict[str, Any] = {device.name: _MODELS[device.kind.name](device) for device in io_map.devices}
        self._buses: dict[int, EmulatedBus] = defaultdict(EmulatedBus)
        self.lines: dict[str, EmulatedLine] = defaultdict(EmulatedLine)
        for device in io_map.devices:
            model = self.devices[device.name]
            if isinstance(model, NamedPins):
                model.fit([wire.named for wire in io_map.wires_of(device) if wire.named])
            if device.behind:
                self.devices[device.behind.name].channels[device.channel][device.address] = model
            elif device.kind.wiring is Wiring.I2C:
                self._buses[device.bus].attach(device.address, model)
            elif device.kind.wiring is Wiring.SERIAL:
                self.lines[device.bus_name].nodes.append(model)

    def open_header(self, device: Device) -> GpiozeroHeader:
        return GpiozeroHeader(self.devices[device.name].factory)

    def open_i2c(self, bus: int) -> EmulatedBus:
        return self._buses[bus]

    def open_serial(self, device: Device, stop_bits: int) -> EmulatedLine:
        self.lines[device.bus_name].byte_time = byte_time(device, stop_bits)
        return self.lines[device.bus_name]

    def open_mqtt(self, device: Device, tells_refusals: bool = False) -> Any:
        return self.devices[device.name].connect()

    def pause(self, seconds: float) -> None:
        """It takes no real time."""
        for line in self.lines.values():
            line.pass_time(1000 * seconds)

    def set_contact(self, wire: Wire, on: bool) -> None:
        """Where the map has a pull-up, nothing else takes the pin high."""
        high = on != wire.active_low
        floats = high and wire.pull_up and not wire.named
        self.devices[wire.device.name].drive(wire.named or wire.pin, None if floats else high)

    def shown(self, wire: Wire) -> bool | str | None:
        """On, off or an aspect, as the thing on the wire shows it; None while nothing drives it, or between stops."""
        model, drive = self.devices[wire.device.name], wire.drive
        if isinstance(drive, Servo):
            width = model.pulse_width(wire.pin)
            stops = {False: drive.off, True: drive.on}
            return next((on for on, stop in stops.items() if abs(width - stop) < SERVO_PLAY), None)
        value = model.output(wire.named or wire.pin)
        if isinstance(drive, Aspects) or value is None:
            return None if value is None else str(value)
        return bool(value != (FULL_DUTY if wire.takes is Takes.DUTY else 1) * wire.active_low)

    def is_on(self, wire: Wire) -> bool:
        return self.shown(wire) is True
