"""Reaches chips on an I2C bus, perhaps behind a switch, and emulates that bus."""

from __future__ import annotations

import ctypes
import errno
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import replace
from typing import Any, Protocol, runtime_checkable

from pydantic import Field

from firmware_host.devices.interface import Missing, PinSetup
from firmware_host.devices.model import (
    LOOK_IN_EVERY,
    BadSetting,
    BusAddress,
    Device,
    DeviceSettings,
    Hardware,
    RoundTime,
    Transport,
)
from firmware_host.devices.transports.header import I2C_PINS
from interlocking.text.mistakes import unknown

NO_ACKNOWLEDGE = getattr(errno, "EREMOTEIO", errno.ENXIO)
LONGEST_BLOCK = 32
I2C_TIMEOUT = 0x0702
TRANSFER_WITHIN = 60
"""Milliseconds. The kernel's own limit is a second."""
BITS_TO_SWITCH = 20
FASTEST_KHZ = 400


class I2cSettings(DeviceSettings):
    bus: int = Field(default=1, ge=0, le=255)
    address: BusAddress | None = None
    behind: str | None = None
    channel: int | None = Field(default=None, ge=0, le=7)


class SmBus(Protocol):
    """Has the calls of smbus2 that the drivers use."""

    def read_byte(self, address: int, /) -> int: ...
    def write_byte(self, address: int, value: int, /) -> None: ...
    def read_i2c_block_data(self, address: int, register: int, length: int, /) -> list[int]: ...
    def write_i2c_block_data(self, address: int, register: int, data: list[int], /) -> None: ...
    def i2c_rdwr(self, *messages: Any) -> None: ...
    def close(self) -> None: ...


class I2cTransport(Transport):
    """Reaches a device that has `I2cSettings`. Its connection is an `SmBus`."""

    needs_addresses = True
    may_wake_late = False

    @property
    def bus_name(self) -> str:
        return f"i2c-{self.device.bus}"

    @property
    def location(self) -> str:
        device = self.device
        switch = f", channel {device.channel} of {device.behind.name}" if device.behind else ""
        return f"at {device.address:#04x} on {self.bus_name}{switch}"

    def open(self) -> SmBus:
        try:
            import fcntl

            from smbus2 import SMBus

            opened = SMBus(self.device.bus)
            fcntl.ioctl(opened.fd or 0, I2C_TIMEOUT, TRANSFER_WITHIN // 10)
            return opened
        except (FileNotFoundError, ImportError):
            advice = 'on a Pi, switch I2C on with "sudo raspi-config nonint do_i2c 0"; elsewhere, add --emulate'
            raise Missing(errno.ENOENT, f"there is no /dev/{self.bus_name}; {advice}") from None
        except PermissionError:
            advice = 'run "sudo adduser $USER i2c" and log in again'
            raise Missing(errno.EACCES, f"/dev/{self.bus_name} may not be used; {advice}") from None

    def emulate(self, models: Mapping[Device, Any]) -> EmulatedBus:
        bus = EmulatedBus()
        for device, chip in models.items():
            if device.behind:
                models[device.behind].channels[device.channel][device.address] = chip
            else:
                bus.attach(device.address, chip)
        return bus

    def connection(self, hardware: Hardware) -> AbstractContextManager[SmBus]:
        return i2c_bus(hardware, self.device)

    def placed_among(self, devices: Mapping[str, Device]) -> Device:
        device, settings = self.device, self.device.settings
        if settings.behind is None and settings.channel is None:
            return device
        if settings.behind is None or settings.channel is None:
            raise BadSetting("behind", "a device behind a switch needs both behind and channel; add the other")
        if device.kind.channels:
            raise BadSetting("behind", "a switch cannot be behind another; connect it to the bus itself")
        switches = {name: each for name, each in devices.items() if each.kind.channels}
        if settings.behind not in switches:
            raise BadSetting("behind", unknown("tca9548a", settings.behind, switches))
        switch = switches[settings.behind]
        if "bus" in settings.model_fields_set and settings.bus != switch.bus:
            raise BadSetting("behind", f"{switch.name} is on bus {switch.bus}; leave bus out here")
        return replace(device, bus=switch.bus, behind=switch, channel=settings.channel)

    def _clash_of_addresses(self, other: Device) -> str | None:
        device = self.device
        are_apart = device.behind and other.behind and (device.behind, device.channel) != (other.behind, other.channel)
        if device.address == other.address and not are_apart:
            return "change an address, or put each on its own channel"
        return None

    def show_address(self, address: int) -> str:
        return f"{address:#04x}"

    def address_advice(self, choices: str) -> str:
        return f"choose from {choices}, with the 0x"

    @property
    def aliases(self) -> tuple[str, ...]:
        return self.show_address(self.device.address), str(self.device.address)

    @property
    def header_pins(self) -> Mapping[int, str]:
        return dict.fromkeys(I2C_PINS, "I2C bus 1") if self.device.bus == 1 else {}

    @property
    def claim(self) -> str:
        """Names the chip, or the switch that it is behind: two programs would upset each other's channel."""
        on_the_bus = self.device.behind or self.device
        return f"{on_the_bus.bus_name} {on_the_bus.address}"

    def bit_time(self, i2c_khz: int) -> float:
        return 1 / i2c_khz

    def round_time(self, setup: PinSetup, period: int, i2c_khz: int, earlier: Sequence[Device]) -> RoundTime:
        device, bit_time = self.device, self.bit_time(i2c_khz)
        to_read = device.kind.bits_a_round(device, replace(setup, safe={}))
        to_write = device.kind.bits_a_round(device, setup) - to_read
        always = to_read if setup.inputs else to_read * min(period / LOOK_IN_EVERY, 1)
        if device.behind and all((each.behind, each.channel) != (device.behind, device.channel) for each in earlier):
            always += BITS_TO_SWITCH
        return RoundTime(always * bit_time, to_write * bit_time)

    def overrun_advice(self, i2c_khz: int, longer_period: str) -> str:
        if i2c_khz < FASTEST_KHZ:
            return f"run the bus at {FASTEST_KHZ} kHz and write i2c_khz = {FASTEST_KHZ}, or {longer_period}"
        return longer_period


class SwitchedBus:
    """Works the switches of one bus. At most one channel is connected, since addresses repeat behind them.

    Bit n of a switch's one byte connects channel n.
    """

    def __init__(self, bus: SmBus, switch_addresses: list[int]) -> None:
        self.bus = bus
        self._selected: dict[int, int | None] = dict.fromkeys(switch_addresses)

    def select(self, address: int, channels: int) -> None:
        if self._selected[address] == channels:
            return
        for other, selected in self._selected.items():
            if other != address and selected != 0:
                self.bus.write_byte(other, 0)
                self._selected[other] = 0
        self.bus.write_byte(address, channels)
        self._selected[address] = channels

    def forget_selection(self) -> None:
        self._selected = dict.fromkeys(self._selected)

    def disconnect(self) -> None:
        for address in self._selected:
            with suppress(OSError):
                self.bus.write_byte(address, 0)
            self._selected[address] = None

    def close(self) -> None:
        self.bus.close()


@contextmanager
def i2c_bus(hardware: Hardware, device: Device, alone: bool = False) -> Iterator[SmBus]:
    """Lends the bus with the device's channel connected. With `alone`, every switch is disconnected first."""
    name = device.bus_name
    if name not in hardware.opened:
        switches = [each.address for each in hardware.devices if each.kind.channels and each.bus_name == name]
        hardware.opened[name] = SwitchedBus(hardware.platform.open(device), switches)
    switched: SwitchedBus = hardware.opened[name]
    if alone:
        switched.disconnect()
    try:
        if device.behind:
            switched.select(device.behind.address, 1 << device.channel)
        yield switched.bus
    except OSError:
        switched.forget_selection()  # The switch may have reset, which disconnects everything.
        raise


class Registers:
    """Reads and writes the registers of one chip."""

    def __init__(self, hardware: Hardware, device: Device) -> None:
        self._hardware, self._device = hardware, device

    def read(self, register: int, length: int) -> list[int]:
        with i2c_bus(self._hardware, self._device) as bus:
            return bus.read_i2c_block_data(self._device.address, register, length)

    def write(self, register: int, data: list[int]) -> None:
        with i2c_bus(self._hardware, self._device) as bus:
            bus.write_i2c_block_data(self._device.address, register, data)


class EmulatedChip(Protocol):
    connected: bool

    def receive(self, data: list[int]) -> None: ...
    def send(self, length: int) -> list[int]: ...


@runtime_checkable
class EmulatedSwitch(Protocol):
    channels: list[dict[int, EmulatedChip]]

    def behind(self, address: int) -> list[EmulatedChip]:
        """Gives the chips of that address on the channels that are connected."""


class EmulatedBus:
    """Emulates an I2C bus behind the calls of smbus2."""

    def __init__(self) -> None:
        self.chips: dict[int, EmulatedChip] = {}
        self._switches: list[EmulatedSwitch] = []

    def attach(self, address: int, chip: EmulatedChip) -> None:
        self.chips[address] = chip
        if isinstance(chip, EmulatedSwitch):
            self._switches.append(chip)

    def read_byte(self, address: int) -> int:
        return self._addressed(address).send(1)[0]

    def i2c_rdwr(self, *messages: Any) -> None:
        """Does reads, which are all that the drivers need of it."""
        for message in messages:
            ctypes.memmove(message.buf, bytes(self._addressed(message.addr).send(message.len)), message.len)

    def write_byte(self, address: int, value: int) -> None:
        self._addressed(address).receive([value])

    def write_i2c_block_data(self, address: int, register: int, data: list[int]) -> None:
        if len(data) > LONGEST_BLOCK or not all(0 <= byte <= 0xFF for byte in data):
            raise ValueError(f"not an SMBus block: {data}")
        self._addressed(address).receive([register, *data])

    def read_i2c_block_data(self, address: int, register: int, length: int) -> list[int]:
        chip = self._addressed(address)
        chip.receive([register])
        return chip.send(length)

    def close(self) -> None:
        """Does nothing: the chips keep their state, as real ones do."""

    def _addressed(self, address: int) -> EmulatedChip:
        chips = [self.chips[address]] if address in self.chips else []
        for switch in self._switches:
            chips += switch.behind(address)
        answering = [chip for chip in chips if chip.connected]
        if len(answering) > 1:
            raise RuntimeError(f"{len(answering)} chips answer at {address:#04x}")
        if not answering:
            raise OSError(NO_ACKNOWLEDGE, os.strerror(NO_ACKNOWLEDGE))
        return answering[0]
