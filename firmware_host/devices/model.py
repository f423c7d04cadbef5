"""This is all that the rest of Seinhuis knows of a device: its kind, its settings, and the transport to it."""

from __future__ import annotations

import errno
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, NamedTuple, Protocol

from pydantic import BeforeValidator

from firmware_host.devices.interface import Driver, Pin, PinSetup, Silent, Takes
from interlocking.text.mistakes import Place, Remark
from interlocking.text.toml_file import AnyCase, Table

LOOK_IN_EVERY = 50
"""Milliseconds between the checks of a device that has only outputs."""


def _address(value: object) -> object:
    try:
        return int(value, 0) if isinstance(value, str) else value
    except ValueError:
        raise ValueError(f'"{value}" is not an address; write it as 0x20 or 32') from None


BusAddress = Annotated[int, BeforeValidator(_address)]


class DeviceSettings(Table):
    """Holds the keys of one device in an IO map. Each driver adds its own in a subclass."""

    driver: Annotated[str, AnyCase]

    def mistakes(self, name: str) -> Iterator[tuple[str, str]]:
        """Gives each key that is lacking or at odds with another, with what to tell the owner of device `name`."""
        yield from ()


@dataclass(frozen=True, eq=False, kw_only=True)
class DeviceKind:
    """Describes a driver. Whatever differs between drivers is asked of this, or of the transport."""

    name: str
    settings: type[DeviceSettings]
    transport: Callable[[Device], Transport]
    """Makes a device's transport, and may choose it by the device's settings."""
    driver: Callable[[Hardware, Device, PinSetup], Driver] | None
    """None for a device that has no pins of its own."""
    emulation: Callable[[Device], Any]
    """Makes the emulated device that the real driver talks to."""
    rank: float = math.inf
    """Its place in a message that lists the drivers. Those without one come last."""

    # Its place on a bus.
    addresses: Sequence[int] = ()
    """What its key `address` may be. The first is the default. Without any, it cannot share a bus."""
    channels: int = 0
    """For a switch: the branches of its bus, behind which other devices may be."""
    clash: Callable[[Device], str | None] = lambda other: None
    """Advice, if it cannot share a bus with that device for a reason that its transport does not know."""
    too_fast: Callable[[int], str | None] = lambda i2c_khz: None
    """Advice, if it is not made for an I2C bus of that speed."""

    # Its pins.
    pins: tuple[str, ...] = ()
    """The name of each pin, by its number."""
    named_pin: Callable[[Any, str, bool], Pin] | None = None
    """In place of `pins`: from its settings, a cell's text and whether that is an input. Raises ValueError."""
    all_named_pins: Callable[[Any], Iterable[tuple[Pin, bool]]] = lambda settings: ()
    """Each named pin with whether it is an input, where the settings fix them all. The bench can learn these."""
    takes: Takes = Takes.LEVEL
    only_sinks: bool = False

    # Checks of the wiring list.
    refused_inputs: Callable[[Any], Mapping[int, str]] = lambda settings: {}
    """Pins that may not be inputs, each with the reason and what to do."""
    input_mistakes: Callable[[Sequence[tuple[Pin, Place]]], Iterable[Remark]] = lambda inputs: ()
    """What is wrong with its named inputs when they are taken together."""
    numbers_aspects: bool = False
    """Whether it calls an aspect by a number, and not by a name."""
    check_aspect: Callable[[str, str], None] = lambda aspect, code: None
    """Raises ValueError if it cannot call that aspect so."""
    open_input_reads_low: bool = True
    """Whether a broken wire to a named input reads as 0."""
    hides_foreign_command: Callable[[Pin], str | None] = lambda pin: None
    """What to use instead, if others can command that pin without our hearing it."""
    safe_caveat: Callable[[PinSetup], str | None] = lambda setup: None
    """Whose word it is that the outputs are safe, if that word may be wrong."""

    # Its timing.
    bits_a_round: Callable[[Device, PinSetup], int] = lambda device, setup: 0
    """On the wire, to read it once and write it once."""
    rest: int = 0
    """Milliseconds between polls, for a device that has other work too."""
    writes_pin_by_pin: bool = False
    """Each changed pin takes its own time, so the inputs are read in between."""


@dataclass(frozen=True, eq=False)
class Device:
    """Stands for one line under [devices] in an IO map."""

    name: str
    kind: DeviceKind
    settings: Any
    """An instance of its kind's table."""
    bus: int = 0
    address: int = 0
    behind: Device | None = None
    channel: int = 0

    @cached_property
    def transport(self) -> Transport:
        return self.kind.transport(self)

    @cached_property
    def bus_name(self) -> str:
        return self.transport.bus_name

    def __str__(self) -> str:
        what = f"{self.kind.name} {self.transport.location}".rstrip()
        return f"{self.name} ({what})"


class BadSetting(Exception):
    """A key of one device does not fit the others."""

    def __init__(self, key: str, text: str) -> None:
        super().__init__(text)
        self.key = key


class RoundTime(NamedTuple):
    """Gives a device's share of one round of its bus, in milliseconds."""

    always: float
    to_write: float = 0
    """On top of that, in a round in which this is the one device whose outputs change."""


class Transport:
    """Reaches one device. The defaults suit a device with a connection of its own, which need only define `open`."""

    is_header = False
    """Whether the device is the computer's own pins, which depend on no bus."""
    needs_addresses = False
    """Whether a device can be reached only by an address, so that its kind must list those."""
    is_slow = False
    """Whether writing takes so long that the inputs must be read in between."""
    may_wake_late = True
    """Whether the device may be silent for some seconds after its connection is opened."""

    def __init__(self, device: Device) -> None:
        self.device = device

    @property
    def bus_name(self) -> str:
        """Names the bus. Devices with the same bus name share a connection, and are served one after the other."""
        return f"{self.device.kind.name} {self.device.name}"

    @property
    def location(self) -> str:
        """Says in messages where the device is, as in "at 0x20 on i2c-1"."""
        return ""

    def open(self) -> Any:
        """Opens the real bus. Raises OSError with advice."""
        raise NotImplementedError

    def emulate(self, models: Mapping[Device, Any]) -> Any:
        """Makes what stands in for the result of `open`, from the emulated devices on this bus."""
        return models[self.device]

    def connection(self, hardware: Hardware) -> AbstractContextManager[Any]:
        """Lends the open bus. One that fails is closed, and opened afresh the next time; `Silent` leaves it open."""
        return self._reopened_after_failure(hardware)

    @contextmanager
    def _reopened_after_failure(self, hardware: Hardware) -> Iterator[Any]:
        if self.bus_name not in hardware.opened:
            hardware.opened[self.bus_name] = self._connect(hardware)
        try:
            yield hardware.opened[self.bus_name]
        except Silent:
            raise
        except Exception as error:  # Libraries raise their own; pyserial lets those of termios through.
            with suppress(Exception):
                hardware.opened.pop(self.bus_name).close()
            raise OSError(errno.EIO, self._failure(error)) from error

    def _connect(self, hardware: Hardware) -> Any:
        return hardware.platform.open(self.device)

    def _failure(self, error: Exception) -> str:
        return f"its connection has failed ({error}); check its power and its cable"

    def placed_among(self, devices: Mapping[str, Device]) -> Device:
        """Gives the device, joined to the one that it is behind, if any. Raises BadSetting."""
        return self.device

    def clash(self, other: Device) -> str | None:
        """Gives advice if the device cannot be on one bus with that one."""
        if not self.device.kind.addresses or not other.kind.addresses or type(other.transport) is not type(self):
            return "it cannot share its port or pins, so keep one"
        return self._clash_of_addresses(other)

    def _clash_of_addresses(self, other: Device) -> str | None:
        return "change an address" if self.device.address == other.address else None

    def show_address(self, address: int) -> str:
        return str(address)

    def address_advice(self, choices: str) -> str:
        return f"choose from {choices}"

    @property
    def aliases(self) -> tuple[str, ...]:
        """Gives what a wiring list may write in place of the device's name."""
        return ()

    @property
    def header_pins(self) -> Mapping[int, str]:
        """Gives the Pi's own pins that carry this bus, each with the bus in words."""
        return {}

    @property
    def claim(self) -> str | None:
        """Names what a second Seinhuis must keep off, where the kernel does not see to that."""
        return None

    def bit_time(self, i2c_khz: int) -> float:
        """Gives the milliseconds that a bit takes on the wire, or 0 where that does not matter."""
        return 0

    def round_time(self, setup: PinSetup, period: int, i2c_khz: int, earlier: Sequence[Device]) -> RoundTime | None:
        """Gives the device's share of a round, if that can be calculated. `earlier` are served before it."""
        return None

    def overrun_advice(self, i2c_khz: int, longer_period: str) -> str | None:
        """Gives advice for a round that takes more than a period, if this bus is meant to keep up with the scan."""
        return None


class Platform(Protocol):
    """Opens the buses of a machine: a real one, or an emulated one."""

    def open(self, device: Device) -> Any: ...
    def pause(self, seconds: float) -> None: ...


class Hardware:
    """Gives drivers the buses and the time of one machine. A bus is opened when a driver first needs it."""

    def __init__(
        self, platform: Platform, devices: Iterable[Device], clock: Callable[[], int], stale_after: float = math.inf
    ) -> None:
        self.platform, self.clock, self.stale_after = platform, clock, stale_after
        self.devices = tuple(devices)
        self.opened: dict[str, Any] = {}
        """The connections, by bus name."""

    def pause(self, seconds: float) -> None:
        self.platform.pause(seconds)

    def close(self) -> None:
        for connection in list(self.opened.values()):
            with suppress(OSError):
                connection.close()
