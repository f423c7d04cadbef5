"""The I2C expanders MCP23017 and MCP23008 (Microchip DS20001952 and DS21919). GPA0 is pin 0, and GPB0 is pin 8."""

from __future__ import annotations

import errno

from firmware_host.devices.hardware import Hardware
from firmware_host.devices.interface import NO_VALUES, Device, DeviceKind, PinSetup, Reading, Values, Wiring, word_of

IODIR, IPOL, GPINTEN, DEFVAL, IOCON, GPPU, GPIO, OLAT = 0, 1, 2, 3, 5, 6, 9, 10
"""Of the MCP23008. The MCP23017 has each twice, side by side."""
MARKER = 0x5AA5
"""Kept in DEFVAL, which is otherwise unused: a chip that has reset still answers, but has lost this."""


class Mcp230xx:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._hardware, self._device, self._setup = hardware, device, setup
        self._ports = len(device.kind.pins) // 8
        self._all = (1 << 8 * self._ports) - 1

    def start(self, held: Values = NO_VALUES) -> Values:
        setup = self._setup
        for register in (IOCON, IOCON * self._ports):  # Whichever bank an earlier program left it in.
            self._hardware.write_registers(self._device, register, [0])
        values = dict(setup.safe)
        if held and self._read(DEFVAL) == MARKER & self._all:
            latch = self._read(OLAT)
            values |= {pin: latch >> pin & 1 for pin in held}
        settings = {
            OLAT: word_of(values),  # Before IODIR, or every output would be low for a moment.
            IPOL: 0,
            GPPU: setup.pull_ups | self._all & ~(setup.inputs | setup.outputs),
            GPINTEN: 0,
            DEFVAL: MARKER & self._all,
            IODIR: self._all & ~setup.outputs,
        }
        for register, word in settings.items():
            self._write(register, word)
        if any(self._read(register) != word for register, word in settings.items()):
            raise OSError(errno.EIO, f"it does not keep its settings; is this an {self._device.kind.name.upper()}?")
        return values

    def read(self) -> Reading:
        levels = self._read(GPIO) if self._setup.inputs else 0
        if self._read(DEFVAL) != MARKER & self._all:  # After the inputs, so that a reset cannot fall between the two.
            raise OSError(errno.EIO, "it has reset; check its power supply")
        return Reading(levels)

    def write(self, values: Values) -> None:
        self._write(OLAT, word_of(values))

    def _read(self, register: int) -> int:
        return int.from_bytes(
            self._hardware.read_registers(self._device, register * self._ports, self._ports), "little"
        )

    def _write(self, register: int, word: int) -> None:
        self._hardware.write_registers(self._device, register * self._ports, list(word.to_bytes(self._ports, "little")))


def _kind(name: str, pins: list[str]) -> DeviceKind:
    reason, data = "its datasheet allows only outputs there, as an input can corrupt the I2C bus", 9 * len(pins) // 8
    return DeviceKind(
        name,
        Wiring.I2C,
        Mcp230xx,
        tuple(pins),
        addresses=range(0x20, 0x28),
        keys=frozenset({"accept_risky_inputs"}),
        risky_inputs=dict.fromkeys(range(7, len(pins), 8), reason),
        bits_a_round=lambda _, setup: (30 + data) * (1 + bool(setup.inputs)) + (20 + data) * bool(setup.safe),
    )


MCP23017 = _kind("mcp23017", [f"GP{port}{bit}" for port in "AB" for bit in range(8)])
MCP23008 = _kind("mcp23008", [f"GP{bit}" for bit in range(8)])
