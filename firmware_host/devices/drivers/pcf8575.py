"""Drives the PCF8575 (NXP), which is a PCF8574 with two ports."""

from __future__ import annotations

from firmware_host.devices.drivers.pcf8574 import EmulatedPcf857x, Pcf8574, bits_a_round
from firmware_host.devices.model import DeviceKind
from firmware_host.devices.transports.i2c import I2cSettings, I2cTransport, SmBus


class Pcf8575(Pcf8574):
    def _read_pins(self, bus: SmBus) -> int:
        from smbus2 import i2c_msg

        message = i2c_msg.read(self._device.address, 2)
        bus.i2c_rdwr(message)
        return int.from_bytes(bytes(message), "little")

    def _write_pins(self, bus: SmBus, levels: int) -> None:
        first, second = (levels & 0xFFFF).to_bytes(2, "little")
        bus.write_i2c_block_data(self._device.address, first, [second])  # It takes both bytes as pins.


KIND = DeviceKind(
    name="pcf8575",
    settings=I2cSettings,
    transport=I2cTransport,
    driver=Pcf8575,
    emulation=lambda device: EmulatedPcf857x(ports=2),
    rank=5,
    addresses=range(0x20, 0x28),
    pins=tuple(f"P{port}{bit}" for port in "01" for bit in range(8)),
    only_sinks=True,
    bits_a_round=bits_a_round,
)
