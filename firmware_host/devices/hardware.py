"""The buses of one machine, opened when a driver first needs them."""

from __future__ import annotations

import contextlib
import errno
import math
from collections.abc import Callable, Iterable, Iterator

from firmware_host.devices.interface import Device, Platform, SmBus
from firmware_host.devices.serial_line import SerialLine
from firmware_host.devices.tca9548a import TCA9548A, Switches


class Silent(OSError):
    """A device on a port does not answer, though the port itself works."""

    def __init__(self, words: str = "it does not answer; check its power, address, baud rate and wires") -> None:
        super().__init__(errno.EIO, words)


class Hardware:
    def __init__(
        self, platform: Platform, devices: Iterable[Device], clock: Callable[[], int], stale_after: float = math.inf
    ) -> None:
        self.platform, self.clock, self.stale_after = platform, clock, stale_after
        self._switch_devices = [device for device in devices if device.kind is TCA9548A]
        self._buses: dict[int, tuple[SmBus, Switches]] = {}
        self._ports: dict[str, SerialLine] = {}

    @contextlib.contextmanager
    def i2c(self, device: Device, alone: bool = False) -> Iterator[SmBus]:
        """With `alone`, every other channel of a switch is disconnected first."""
        if device.bus not in self._buses:
            bus = self.platform.open_i2c(device.bus)
            addresses = [switch.address for switch in self._switch_devices if switch.bus == device.bus]
            self._buses[device.bus] = bus, Switches(bus, addresses)
        bus, switches = self._buses[device.bus]
        if alone:
            switches.disconnect()
        with switches.reaching(device):
            yield bus

    def read_registers(self, device: Device, register: int, length: int) -> list[int]:
        with self.i2c(device) as bus:
            return bus.read_i2c_block_data(device.address, register, length)

    def write_registers(self, device: Device, register: int, data: list[int]) -> None:
        with self.i2c(device) as bus:
            bus.write_i2c_block_data(device.address, register, data)

    @contextlib.contextmanager
    def line(self, device: Device, stop_bits: int) -> Iterator[SerialLine]:
        """A port that fails is opened afresh. Silence leaves it open, as opening resets an Arduino."""
        if device.bus_name not in self._ports:
            self._ports[device.bus_name] = SerialLine(self.platform, device, stop_bits, self.clock)
        try:
            yield self._ports[device.bus_name]
        except Silent:
            raise
        except Exception as error:  # pyserial lets the errors of termios through.
            with contextlib.suppress(Exception):
                self._ports.pop(device.bus_name).close()
            raise OSError(errno.EIO, f"its port has failed ({error}); check the cable") from error

    def close(self) -> None:
        opened: list[SmBus | SerialLine] = [*(bus for bus, _ in self._buses.values()), *self._ports.values()]
        for each in opened:
            with contextlib.suppress(OSError):
                each.close()
