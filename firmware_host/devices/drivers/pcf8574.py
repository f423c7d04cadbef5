"""Drives the I2C expanders PCF8574 and PCF8574A (NXP). A pin that is written 1 is an input."""

from __future__ import annotations

import errno

from firmware_host.devices.interface import NO_VALUES, PinSetup, Reading, Values, word_of
from firmware_host.devices.model import Device, DeviceKind, Hardware
from firmware_host.devices.transports.i2c import I2cSettings, I2cTransport, SmBus, i2c_bus


class Pcf8574:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._hardware, self._device, self._setup = hardware, device, setup
        self._low = 0

    def start(self, held: Values = NO_VALUES) -> Values:
        """Sets the outputs. A reset leaves every pin high, so a low one has been kept; a high one may not have been."""
        levels = self._levels() if held else 0
        kept = {pin: levels >> pin & 1 for pin in held if not held[pin]}
        values = {**self._setup.safe, **held, **kept}
        self.write(values)
        return values

    def read(self) -> Reading:
        levels = self._levels()
        if levels & self._low:  # With no pin low, a reset changes nothing.
            raise OSError(errno.EIO, "it has reset, or an output is shorted; check its power supply")
        return Reading(levels)

    def write(self, values: Values) -> None:
        low = self._setup.outputs & ~word_of(values)
        with i2c_bus(self._hardware, self._device) as bus:
            self._write_pins(bus, ~low)
        self._low = low

    def _levels(self) -> int:
        with i2c_bus(self._hardware, self._device) as bus:
            return self._read_pins(bus)

    def _read_pins(self, bus: SmBus) -> int:
        return bus.read_byte(self._device.address)

    def _write_pins(self, bus: SmBus, levels: int) -> None:
        bus.write_byte(self._device.address, levels & 0xFF)


def _too_fast(i2c_khz: int) -> str | None:
    return "run the bus at 100 kHz, or take a pcf8575" if i2c_khz > 100 else None


def bits_a_round(device: Device, setup: PinSetup) -> int:
    transfer = 11 + 9 * len(device.kind.pins) // 8
    return 2 * transfer if setup.safe else transfer


class EmulatedPcf857x:
    """Emulates a chip with one port or two: a latch with weak pull-ups, and no registers."""

    def __init__(self, ports: int) -> None:
        self.connected = True
        self._ports, self._held_low = ports, 0
        self.reset()

    def reset(self) -> None:
        self.latch = (1 << 8 * self._ports) - 1

    def drive(self, pin: int, level: bool | None) -> None:
        self._held_low = self._held_low | 1 << pin if level is False else self._held_low & ~(1 << pin)

    def output(self, pin: int) -> bool:
        return bool(self.latch >> pin & 1)

    def receive(self, data: list[int]) -> None:
        """Takes every byte as pin data. With two ports it acts only on whole pairs."""
        for first in range(0, len(data) - self._ports + 1, self._ports):
            self.latch = int.from_bytes(data[first : first + self._ports], "little")

    def send(self, length: int) -> list[int]:
        return (list((self.latch & ~self._held_low).to_bytes(self._ports, "little")) * length)[:length]


KIND = DeviceKind(
    name="pcf8574",
    settings=I2cSettings,
    transport=I2cTransport,
    driver=Pcf8574,
    emulation=lambda device: EmulatedPcf857x(ports=1),
    rank=4,
    addresses=[*range(0x20, 0x28), *range(0x38, 0x40)],
    too_fast=_too_fast,
    pins=tuple(f"P{bit}" for bit in range(8)),
    only_sinks=True,
    bits_a_round=bits_a_round,
)
