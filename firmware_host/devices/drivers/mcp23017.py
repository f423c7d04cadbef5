"""Drives the MCP23017, an I2C expander (Microchip DS20001952). GPA0 is pin 0, and GPB0 is pin 8."""

from __future__ import annotations

import errno
from collections import deque

from firmware_host.devices.interface import NO_VALUES, PinSetup, Reading, Values, word_of
from firmware_host.devices.model import Device, DeviceKind, Hardware
from firmware_host.devices.transports.i2c import I2cSettings, I2cTransport, Registers

IODIR, IPOL, GPINTEN, DEFVAL, IOCON, GPPU, GPIO, OLAT = 0, 1, 2, 3, 5, 6, 9, 10
"""Of the MCP23008. The MCP23017 has each twice, side by side."""
MARKER = 0x5AA5
"""Kept in DEFVAL, which is otherwise unused: a chip that has reset still answers, but has lost this."""


class Mcp230xxSettings(I2cSettings):
    accept_risky_inputs: bool = False


class Mcp230xx:
    """Drives a chip with one port or two."""

    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._registers, self._device, self._setup = Registers(hardware, device), device, setup
        self._ports = len(device.kind.pins) // 8
        self._all = (1 << 8 * self._ports) - 1

    def start(self, held: Values = NO_VALUES) -> Values:
        setup = self._setup
        for register in (IOCON, IOCON * self._ports):  # Whichever bank an earlier program left it in.
            self._registers.write(register, [0])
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
        return int.from_bytes(self._registers.read(register * self._ports, self._ports), "little")

    def _write(self, register: int, word: int) -> None:
        self._registers.write(register * self._ports, list(word.to_bytes(self._ports, "little")))


def risky_pins(pins: int) -> range:
    """Gives the last pin of each port, which should not be an input."""
    return range(7, pins, 8)


def refused_inputs(settings: Mcp230xxSettings, pins: int) -> dict[int, str]:
    if settings.accept_risky_inputs:
        return {}
    reason = "its datasheet allows only outputs there, as an input can corrupt the I2C bus"
    return dict.fromkeys(risky_pins(pins), f"{reason}; take another pin, or give the device accept_risky_inputs = true")


def bits_a_round(device: Device, setup: PinSetup) -> int:
    """Counts a read of the marker, a read of the inputs if there are any, and likewise a write of the outputs."""
    data = 9 * len(device.kind.pins) // 8
    bits = 30 + data
    if setup.inputs:
        bits += 30 + data
    if setup.safe:
        bits += 20 + data
    return bits


# The emulation has the datasheet's numbers by itself, so that a slip in the driver's is noticed.
_IODIR, _IPOL, _IOCON, _GPPU, _INTF, _INTCAP, _GPIO, _OLAT = 0, 1, 5, 6, 7, 8, 9, 10
_REGISTERS = 11
_BANK, _SEQOP = 0x80, 0x20


class EmulatedMcp23017:
    """Emulates the chip at the level of its registers, without interrupts."""

    def __init__(self) -> None:
        self.connected = True
        self.history: deque[tuple[int, int]] = deque(maxlen=1000)
        """After each change, the pins that the chip drives and their levels."""
        self._held_low = 0
        self._held_high = 0
        self.reset()

    def reset(self) -> None:
        """Takes its power-on values, as after a dip in its supply."""
        self.words = [0xFFFF] + [0] * (_REGISTERS - 1)
        self._pointer = 0
        self._record()

    def drive(self, pin: int, level: bool | None) -> None:
        """Does to a pin what the outside does. None leaves it open."""
        others, bit = ~(1 << pin), 1 << pin
        self._held_low = self._held_low | bit if level is False else self._held_low & others
        self._held_high = self._held_high | bit if level is True else self._held_high & others

    def output(self, pin: int) -> bool | None:
        """Gives the level at which the chip drives a pin, or None while it is an input."""
        return None if self.words[_IODIR] >> pin & 1 else bool(self.words[_OLAT] >> pin & 1)

    def receive(self, data: list[int]) -> None:
        self._pointer = data[0]
        for byte in data[1:]:
            register, shift = self._next_register()
            if register == _IOCON:
                self.words[_IOCON] = byte * 0x0101
            elif register < _REGISTERS and register not in (_INTF, _INTCAP):
                register = _OLAT if register == _GPIO else register
                self.words[register] = self.words[register] & ~(0xFF << shift) | byte << shift
            self._record()

    def send(self, length: int) -> list[int]:
        data = []
        for _ in range(length):
            register, shift = self._next_register()
            data.append(self._word_in(register) >> shift & 0xFF)
        return data

    def _word_in(self, register: int) -> int:
        if register == _GPIO:
            return self._levels()
        return self.words[register] if register < _REGISTERS else 0

    def _levels(self) -> int:
        inputs = self.words[_IODIR]
        outside = (self.words[_GPPU] | self._held_high) & ~self._held_low
        return (outside ^ self.words[_IPOL]) & inputs | self.words[_OLAT] & ~inputs

    def _next_register(self) -> tuple[int, int]:
        """Gives the register at the pointer, and the shift of its port. Moves the pointer on."""
        pointer, control = self._pointer, self.words[_IOCON]
        if control & _BANK:
            self._pointer = pointer if control & _SEQOP else pointer + 1
            return pointer & 0x0F, 8 * (pointer >> 4 & 1)
        self._pointer = pointer ^ 1 if control & _SEQOP else (pointer + 1) % (2 * _REGISTERS)
        return pointer >> 1, 8 * (pointer & 1)

    def _record(self) -> None:
        driven = ~self.words[_IODIR] & 0xFFFF
        if not self.history or self.history[-1] != (driven, self.words[_OLAT] & driven):
            self.history.append((driven, self.words[_OLAT] & driven))


PINS = tuple(f"GP{port}{bit}" for port in "AB" for bit in range(8))
KIND = DeviceKind(
    name="mcp23017",
    settings=Mcp230xxSettings,
    transport=I2cTransport,
    driver=Mcp230xx,
    emulation=lambda device: EmulatedMcp23017(),
    rank=2,
    addresses=range(0x20, 0x28),
    pins=PINS,
    refused_inputs=lambda settings: refused_inputs(settings, len(PINS)),
    bits_a_round=bits_a_round,
)
