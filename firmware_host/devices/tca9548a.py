"""The TCA9548A, an eight-way I2C switch (Texas Instruments SCPS207). Bit n of its one byte connects channel n."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from firmware_host.devices.interface import Device, DeviceKind, SmBus, Wiring

CHANNELS = 8


class Switches:
    """All the switches of one bus. At most one channel is connected, since addresses repeat behind them."""

    def __init__(self, bus: SmBus, addresses: list[int]) -> None:
        self._bus = bus
        self._selected: dict[int, int | None] = dict.fromkeys(addresses)

    @contextmanager
    def reaching(self, device: Device) -> Iterator[None]:
        try:
            if device.behind:
                self._select(device.behind.address, 1 << device.channel)
            yield
        except OSError:
            # The switch may have reset, which disconnects everything.
            self._selected = dict.fromkeys(self._selected)
            raise

    def disconnect(self) -> None:
        for address in self._selected:
            with suppress(OSError):
                self._bus.write_byte(address, 0)
            self._selected[address] = None

    def _select(self, address: int, channels: int) -> None:
        if self._selected[address] == channels:
            return
        for other, selected in self._selected.items():
            if other != address and selected != 0:
                self._bus.write_byte(other, 0)
                self._selected[other] = 0
        self._bus.write_byte(address, channels)
        self._selected[address] = channels


TCA9548A = DeviceKind("tca9548a", Wiring.I2C, None, addresses=range(0x70, 0x78))
