"""What a driver does, and what it stands on."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, runtime_checkable

from firmware_host.devices.settings import DeviceTable

if TYPE_CHECKING:
    from firmware_host.devices.hardware import Hardware

Values = Mapping[int, int | None]
"""By pin: a level, a duty, a pulse width or an aspect's index. None leaves a servo or turnout alone."""
NO_VALUES: Values = MappingProxyType({})
Reasons = Mapping[int, str]
"""By pin: what is wrong, and how to mend it."""
NO_REASONS: Reasons = MappingProxyType({})
FULL_DUTY = 4096
PORT_TICK = 5
"""Milliseconds of silence after which a read of a serial port gives nothing."""


class Missing(OSError):
    """A bus, port or permission that waiting will not bring. Its text says how to mend it."""


class Takes(Enum):
    """What an output pin can be given."""

    LEVEL = auto()
    DUTY = auto()
    POSITION = auto()
    """A command, which the device remembers."""
    ASPECT = auto()


class Pin(NamedTuple):
    """Of a device whose pins are named in the wiring list: "sensor 12"."""

    kind: str
    name: str
    takes: Takes = Takes.LEVEL

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


@dataclass(frozen=True)
class PinSetup:
    """Bit n of each word is pin n. Levels are electrical: polarity is applied above the driver."""

    inputs: int = 0
    pull_ups: int = 0
    safe: Values = field(default_factory=dict)
    """Has every output."""
    names: Mapping[int, Pin] = field(default_factory=dict)
    servos: frozenset[int] = frozenset()
    """Those whose value is a pulse width in microseconds."""
    aspects: Mapping[int, Sequence[str]] = field(default_factory=dict)
    motors: frozenset[int] = frozenset()
    """Those that move something which a train may be on."""
    lone_motors: frozenset[int] = frozenset()
    """Motors on one steady pin. Either level drives them, so to leave one alone is to keep its level."""
    clear_when_low: int = 0
    """Contacts on the track for which a dead input would pass for clear or detected."""

    @property
    def outputs(self) -> int:
        return sum(1 << pin for pin in self.safe)

    @property
    def input_pins(self) -> list[int]:
        return [pin for pin in range(self.inputs.bit_length()) if self.inputs >> pin & 1]


def word_of(values: Values) -> int:
    return sum(1 << pin for pin, value in values.items() if value)


class Reading(NamedTuple):
    levels: int
    unknown: int = 0
    unreadable: Reasons = NO_REASONS
    """Why inputs are unknown, where the driver can tell."""
    undeliverable: Reasons = NO_REASONS
    """Outputs that a command cannot reach now, or may not have reached since the last reading.

    The driver sends their values again when it can, except to motors: those get a new order.
    """
    foreign: frozenset[int] = frozenset()
    """Outputs that someone else has set otherwise since the last reading. The next write must send them afresh."""
    taken: int | None = None
    """When the inputs were asked for, if that was later than the call."""
    notices: Sequence[str] = ()
    """For the event list: what the owner should know, though nothing has failed."""


class Wiring(Enum):
    HEADER = auto()
    I2C = auto()
    SERIAL = auto()
    NETWORK = auto()


@dataclass(frozen=True, eq=False)
class Device:
    name: str
    kind: DeviceKind
    settings: DeviceTable
    bus: int = 0
    address: int = 0
    behind: Device | None = None
    channel: int = 0

    @property
    def baud(self) -> int:
        return self.settings.baud or self.kind.baud

    @property
    def bus_name(self) -> str:
        """Devices with the same bus name are served one after the other."""
        names = {Wiring.I2C: f"i2c-{self.bus}", Wiring.SERIAL: self.settings.port, Wiring.NETWORK: f"mqtt {self.name}"}
        return names.get(self.kind.wiring, self.kind.name)

    def __str__(self) -> str:
        switch = f", channel {self.channel} of {self.behind.name}" if self.behind else ""
        where = {
            Wiring.I2C: f" at {self.address:#04x} on {self.bus_name}{switch}",
            Wiring.SERIAL: f"{f' {self.address}' if self.kind.addresses else ''} on {self.bus_name}",
            Wiring.NETWORK: f" at {self.settings.broker}",
        }
        return f"{self.name} ({self.kind.name}{where.get(self.kind.wiring, '')})"


class Driver(Protocol):
    """Any call may raise OSError. The device is then taken as failed until `start` succeeds again."""

    def start(self, held: Values = NO_VALUES) -> Values:
        """Sets the pins up. Outputs get their safe values before they are switched on. Gives those values.

        `held` has the last levels of lone motors. They stay, unless the device is seen to have lost them.
        """

    def read(self) -> Reading:
        """Every input. Also the moment to notice that the device has gone, or has lost its set-up."""

    def write(self, values: Values) -> None: ...


@runtime_checkable
class Confirming(Protocol):
    """A driver whose device takes commands that it may fail to pass on."""

    def confirm(self) -> Reasons:
        """Waits until what was written can have arrived. Gives the outputs for which that is not so."""


@runtime_checkable
class Repeating(Protocol):
    """A driver that may want to send a point its order once more."""

    def allow_repeats(self, pins: frozenset[int]) -> None:
        """The motors of points that are locked as they are ordered, with no train on them."""


@dataclass(frozen=True, eq=False)
class DeviceKind:
    name: str
    wiring: Wiring
    driver: Callable[[Hardware, Device, PinSetup], Driver] | None
    pins: tuple[str, ...] = ()
    """The name of each pin, by its number."""
    named_pin: Callable[[DeviceTable, str, bool], Pin] | None = None
    """In place of `pins`: from the wiring list's text and whether it is an input. Raises ValueError with advice."""
    addresses: Sequence[int] = ()
    keys: frozenset[str] = frozenset()
    """Beyond those of its wiring."""
    risky_inputs: Mapping[int, str] = field(default_factory=dict)
    """Pins that should not be inputs, with the reason."""
    takes: Takes = Takes.LEVEL
    only_sinks: bool = False
    baud: int = 0
    bits_a_round: Callable[[Device, PinSetup], int] = lambda *_: 0
    """On the wire, to read it once and write it once."""
    rest: int = 0
    """Milliseconds between polls, for a device that has other work too."""
    writes_pin_by_pin: bool = False
    """Each changed pin takes its own time, so the inputs are read in between."""
    hides_foreign_commands: Mapping[str, str] = field(default_factory=dict)
    """Kinds of pin that others can command without our hearing it, each with what to do instead."""


class SmBus(Protocol):
    """The calls of smbus2 that the drivers use."""

    def read_byte(self, address: int, /) -> int: ...
    def write_byte(self, address: int, value: int, /) -> None: ...
    def read_i2c_block_data(self, address: int, register: int, length: int, /) -> list[int]: ...
    def write_i2c_block_data(self, address: int, register: int, data: list[int], /) -> None: ...
    def i2c_rdwr(self, *messages: Any) -> None: ...
    def close(self) -> None: ...


class SerialPort(Protocol):
    """The calls of pyserial that the drivers use. A read gives nothing after `PORT_TICK`."""

    @property
    def in_waiting(self) -> int: ...
    def read(self, size: int = 1, /) -> bytes: ...
    def write(self, data: bytes, /) -> object: ...
    def reset_input_buffer(self) -> None: ...
    def close(self) -> None: ...


class Header(Protocol):
    """The Pi's pins, by whichever library."""

    def claim_output(self, pin: int, level: bool) -> None: ...
    def claim_input(self, pin: int, pull_up: bool) -> None: ...
    def get(self, pin: int) -> bool: ...
    def set(self, pin: int, level: bool) -> None: ...


class Platform(Protocol):
    """The machine: a real one, or an emulated one."""

    def open_header(self, device: Device) -> Header: ...
    def open_i2c(self, bus: int) -> SmBus: ...
    def open_serial(self, device: Device, stop_bits: int) -> SerialPort: ...

    def open_mqtt(self, device: Device, tells_refusals: bool = False) -> Any:
        """A paho client that has begun to connect. Refusals are told only in MQTT 5, which old brokers lack."""

    def pause(self, seconds: float) -> None: ...
