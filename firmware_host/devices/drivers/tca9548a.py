"""Describes the TCA9548A, an eight-way I2C switch (Texas Instruments SCPS207). The I2C transport works it."""

from __future__ import annotations

from firmware_host.devices.model import DeviceKind
from firmware_host.devices.transports.i2c import EmulatedChip, I2cSettings, I2cTransport

CHANNELS = 8


class EmulatedTca9548a:
    def __init__(self) -> None:
        self.connected = True
        self.control = 0
        self.channels: list[dict[int, EmulatedChip]] = [{} for _ in range(CHANNELS)]

    def reset(self) -> None:
        self.control = 0

    def receive(self, data: list[int]) -> None:
        self.control = data[-1]

    def send(self, length: int) -> list[int]:
        return [self.control] * length

    def behind(self, address: int) -> list[EmulatedChip]:
        if not self.connected:
            return []
        return [
            chips[address] for bit, chips in enumerate(self.channels) if self.control >> bit & 1 and address in chips
        ]


KIND = DeviceKind(
    name="tca9548a",
    settings=I2cSettings,
    transport=I2cTransport,
    driver=None,
    emulation=lambda device: EmulatedTca9548a(),
    rank=7,
    addresses=range(0x70, 0x78),
    channels=CHANNELS,
)
