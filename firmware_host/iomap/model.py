"""This is an IO map that has been checked against its station."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from firmware_host.devices.interface import FULL_DUTY, Pin, PinSetup, Takes
from firmware_host.devices.model import Device
from firmware_host.iomap.drives import Aspects, Drive, Pulse, Servo, Steady
from interlocking.circuits.expression import Owner, Restrictive
from interlocking.circuits.model import InputRole
from interlocking.rules.contacts import SignalRelays
from interlocking.text.mistakes import Place, Remark

DEFAULT_PERIOD = 10
DEFAULT_STALE_AFTER = 250
DEFAULT_BETWEEN_PULSES = 250
DEFAULT_I2C_KHZ = 100
HEARTBEAT = "heartbeat"
PLAY, SENSE = "play.", "sense."
"""Before a name: the bench's own pin that works that input, or reads that output."""
FIELD_ROLES = (InputRole.TRACK, InputRole.DETECTION, InputRole.FIELD)
"""Contacts out on the track. Each must be wired or expressly simulated, and it opens without debouncing."""
FAIL_SAFE_ROLES = (*FIELD_ROLES, InputRole.PROVING)
"""Those that a broken wire must not turn on."""


@dataclass(frozen=True)
class Wire:
    name: str
    device: Device
    pin: int
    """Where pins are named, they are numbered in the order of the wiring list."""
    role: InputRole | None
    """None for an output."""
    active_low: bool
    pull_up: bool
    debounce: int
    on_when_safe: bool
    place: Place
    named: Pin | None = None
    drive: Drive = field(default_factory=Steady)
    opposite: str | None = None
    """For a motor: the output that drives it the other way."""
    loopback: str | None = None
    """For an input: the output that is wired back to it, for the bench."""
    is_lone_motor: bool = False
    """Its opposite is not wired, so this pin's off drives the motor back."""
    owner: Owner = field(default_factory=Owner)
    restrictive: Restrictive = Restrictive.NEITHER

    @property
    def is_for_bench(self) -> bool:
        return self.name.startswith((PLAY, SENSE))

    @property
    def where(self) -> str:
        return f"{self.device.name} {self.pin_name}"

    @property
    def bit(self) -> int:
        return 1 << self.pin

    @property
    def pin_name(self) -> str:
        return str(self.named) if self.named else self.device.kind.pins[self.pin]

    @property
    def takes(self) -> Takes:
        return self.named.takes if self.named else self.device.kind.takes

    @property
    def goes_both_ways(self) -> bool:
        """Is true if this one pin serves a motor's two outputs, and leaves it alone while neither is on."""
        return bool(self.opposite) and (isinstance(self.drive, Servo) or self.takes is Takes.POSITION)

    @property
    def clears_a_signal_by_pulse(self) -> bool:
        may_permit = self.owner.kind == SignalRelays.kind and self.restrictive is not Restrictive.ON
        return isinstance(self.drive, Pulse) and may_permit

    def level(self, percent: int) -> int:
        """Gives the driver's value for off (0), on (100), or a brightness."""
        full = FULL_DUTY if self.takes is Takes.DUTY else 1
        level = round(full * percent / 100)
        return full - level if self.active_low else level

    @property
    def safe_value(self) -> int | None:
        if self.goes_both_ways:
            return None
        if isinstance(self.drive, Steady):
            return self.level(self.drive.bright if self.on_when_safe else 0)
        if isinstance(self.drive, Servo):
            return self.drive.off
        return 0 if self.takes is Takes.ASPECT else self.level(0)


@dataclass(frozen=True)
class IoMap:
    devices: tuple[Device, ...]
    device_places: Mapping[str, Place]
    wires: tuple[Wire, ...]
    period: int = DEFAULT_PERIOD
    stale_after: int = DEFAULT_STALE_AFTER
    between_pulses: int = DEFAULT_BETWEEN_PULSES
    i2c_khz: int = DEFAULT_I2C_KHZ
    assumed: Mapping[str, int] = field(default_factory=dict)
    """The points without feedback, each with its travel time."""
    assumed_inputs: frozenset[str] = frozenset()
    path: Path = Path()
    wiring: Path = Path()
    warnings: tuple[Remark, ...] = ()

    def wires_of(self, device: Device) -> list[Wire]:
        return [wire for wire in self.wires if wire.device is device]

    @property
    def without_harness(self) -> IoMap:
        return replace(self, wires=tuple(replace(wire, loopback=None) for wire in self.wires if not wire.is_for_bench))

    @property
    def loops(self) -> dict[str, str]:
        """Gives each input that has an output wired back to it, with that output."""
        outputs = {wire.name for wire in self.wires if not wire.role}
        by_name = {wire.name: wire.loopback or _namesake(wire.name) for wire in self.wires if wire.role}
        return {name: output for name, output in by_name.items() if output in outputs}

    @property
    def inputs(self) -> frozenset[str]:
        """Names the inputs that hardware decides."""
        return self.assumed_inputs.union(wire.name for wire in self.wires if wire.role)


NOTHING_WIRED = IoMap((), {}, ())


def _namesake(name: str) -> str:
    return name.removeprefix(SENSE) if name.startswith(SENSE) else PLAY + name


def with_lone_motors(wires: list[Wire]) -> list[Wire]:
    driven = {wire.name for wire in wires}
    return [
        replace(wire, is_lone_motor=True)
        if wire.opposite and not wire.goes_both_ways and wire.opposite not in driven
        else wire
        for wire in wires
    ]


def bits(wires: Iterable[Wire]) -> int:
    return sum(wire.bit for wire in wires)


def pin_setup(wires: list[Wire]) -> PinSetup:
    return PinSetup(
        inputs=bits(wire for wire in wires if wire.role),
        pull_ups=bits(wire for wire in wires if wire.role and wire.pull_up),
        safe={wire.pin: wire.safe_value for wire in wires if not wire.role},
        names={wire.pin: wire.named for wire in wires if wire.named},
        servos=frozenset(wire.pin for wire in wires if isinstance(wire.drive, Servo)),
        aspects={wire.pin: list(wire.drive.codes.values()) for wire in wires if isinstance(wire.drive, Aspects)},
        motors=frozenset(wire.pin for wire in wires if wire.opposite),
        lone_motors=frozenset(wire.pin for wire in wires if wire.is_lone_motor),
        clear_when_low=bits(wire for wire in wires if wire.role in FAIL_SAFE_ROLES and wire.active_low),
    )
