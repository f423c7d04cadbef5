"""The I2C expanders PCF8574, PCF8574A and PCF8575 (NXP). A pin that is written 1 is an input."""

from __future__ import annotations

import errno

from firmware_host.devices.hardware import Hardware
from firmware_host.devices.interface import NO_VALUES, Device, DeviceKind, PinSetup, Reading, Values, Wiring, word_of


class Pcf857x:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._hardware, self._device, self._setup = hardware, device, setup
        self._is_wide = len(device.kind.pins) == 16
        self._low = 0

    def start(self, held: Values = NO_VALUES) -> Values:
        """A reset leaves every pin high, so a low one has been kept. A high one may not have been."""
        levels = self._levels() if held else 0
        kept = {pin: levels >> pin & 1 for pin in held if not held[pin]}
        self.write(values := {**self._setup.safe, **held, **kept})
        return values

    def read(self) -> Reading:
        if (levels := self._levels()) & self._low:  # With no pin low, a reset changes nothing.
            raise OSError(errno.EIO, "it has reset, or an output is shorted; check its power supply")
        return Reading(levels)

    def _levels(self) -> int:
        with self._hardware.i2c(self._device) as bus:
            if self._is_wide:
                from smbus2 import i2c_msg

                bus.i2c_rdwr(message := i2c_msg.read(self._device.address, 2))
                return int.from_bytes(bytes(message), "little")
            return bus.read_byte(self._device.address)

    def write(self, values: Values) -> None:
        low = self._setup.outputs & ~word_of(values)
        first, second = (~low & 0xFFFF).to_bytes(2, "little")
        with self._hardware.i2c(self._device) as bus:
            if self._is_wide:
                bus.write_i2c_block_data(self._device.address, first, [second])  # It takes both bytes as pins.
            else:
                bus.write_byte(self._device.address, first)
        self._low = low


def _kind(name: str, pins: list[str], addresses: list[int]) -> DeviceKind:
    bits = 11 + 9 * len(pins) // 8
    return DeviceKind(
        name,
        Wiring.I2C,
        Pcf857x,
        tuple(pins),
        addresses=addresses,
        only_sinks=True,
        bits_a_round=lambda _, setup: bits * (1 + bool(setup.safe)),
    )


PCF8574 = _kind("pcf8574", [f"P{bit}" for bit in range(8)], [*range(0x20, 0x28), *range(0x38, 0x40)])
PCF8575 = _kind("pcf8575", [f"P{port}{bit}" for port in "01" for bit in range(8)], [*range(0x20, 0x28)])
