"""One device, as its bus and the scan share it."""

from __future__ import annotations

import errno
from collections import deque
from collections.abc import Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from firmware_host.devices.interface import (
    NO_REASONS,
    Confirming,
    Driver,
    PinSetup,
    Reasons,
    Repeating,
    Values,
    changed_pins,
)
from firmware_host.devices.model import Device

RETRY_AFTER = 500
MOST_NAMES, MOST_NOTICES = 3, 200
_SILENCE = {getattr(errno, "EREMOTEIO", errno.ENXIO), errno.ENXIO, errno.ETIMEDOUT}


class Sample(NamedTuple):
    """Holds one reading of a device's inputs. Bit n of `levels` and `unknown` is pin n."""

    levels: int
    unknown: int
    taken: int
    unreadable: Reasons = NO_REASONS
    undeliverable: Reasons = NO_REASONS


class Upset(NamedTuple):
    """Says that an output is no longer known to be as it was set."""

    number: int
    pin: int
    is_foreign: bool
    """By someone else's command; otherwise ours may have been lost."""


@dataclass
class DeviceLink:
    """Carries values between the scan and one device's bus. Each replaces a field whole, so they need no lock."""

    device: Device
    driver: Driver
    setup: PinSetup
    wanted: Values
    written: Values | None = None
    """What the device has taken. None while that is not known."""
    sample: Sample | None = None
    fault: str | None = None
    due: int = 0
    """When it is next read, or tried again."""
    upsets: tuple[Upset, ...] = ()
    noticed: int = 0
    """The number of the last upset that `wanted` has answered."""
    may_repeat: frozenset[int] = frozenset()
    """Motors whose order may be sent once more."""
    notices: deque[str] = field(default_factory=lambda: deque(maxlen=MOST_NOTICES))
    """The bus adds to these, and the scan takes from them."""
    _held: dict[int, int | None] = field(default_factory=dict)
    """The level at which each lone motor was last known. It outlasts a fault."""
    _repeats_allowed: frozenset[int] = frozenset()

    def start(self) -> None:
        self._take_as_written(self.driver.start(self._held))
        self.fault = None

    def fail(self, error: OSError, now: int) -> None:
        self.fault = cause_of(error)
        self.sample = self.written = None
        self.due = now + RETRY_AFTER

    def set_pin(self, pin: int, value: int) -> None:
        """Leaves a value for the bus to write."""
        self.wanted = {**self.wanted, pin: value}

    def has_taken(self, pin: int, value: int | None) -> bool:
        written = self.written
        return written is not None and written[pin] == value == self.wanted[pin]

    def read(self, now: int) -> None:
        pins = self.may_repeat
        if pins != self._repeats_allowed:
            self._repeats_allowed = pins
            if isinstance(self.driver, Repeating):
                self.driver.allow_repeats(pins)
        reading = self.driver.read()
        self.notices.extend(reading.notices)
        lost = reading.undeliverable.keys() - (self.sample.undeliverable if self.sample else ())
        taken = now if reading.taken is None else reading.taken
        self.sample = Sample(reading.levels, reading.unknown, taken, reading.unreadable, reading.undeliverable)
        if reading.foreign or lost:
            self._note_upsets(reading.foreign, lost & self.setup.motors)

    def write_next(self) -> bool:
        """Writes what has changed, or only its first pin, and tells whether there was anything."""
        wanted, written = self._allowed(), self.written
        if wanted is written or wanted == written:
            self.written = wanted
            return False
        if written and self.device.kind.writes_pin_by_pin:
            pin = changed_pins(written, wanted, self.setup)[0]
            wanted = {**written, pin: wanted[pin]}
        self._write(wanted)
        return True

    def make_safe(self) -> Reasons:
        """Gives every output its safe value, and returns those that it has not reached."""
        self._held = {}
        if self.written is None:
            self.start()
        else:
            self.driver.write(self.setup.safe)
        missed = self.driver.confirm() if isinstance(self.driver, Confirming) else NO_REASONS
        return {pin: reason for pin, reason in missed.items() if self.setup.safe[pin] is not None}

    def _allowed(self) -> Values:
        """Gives what is wanted, less the motors that must be left alone.

        An order from before an upset must not start a motor again: a train may have come since.
        """
        noticed, wanted = self.noticed, self.wanted  # The scan sets them the other way round.
        if not self.setup.lone_motors and (not self.upsets or self.upsets[-1].number <= noticed):
            return wanted
        waiting = {upset.pin for upset in self.upsets if upset.number > noticed}
        return self._leaving_alone(wanted, waiting | {pin for pin in self.setup.lone_motors if wanted[pin] is None})

    def _leaving_alone(self, values: Values, pins: Set[int]) -> Values:
        """Gives the values with the motors among these pins not driven, or if they are lone, as they stand."""
        return {**values, **{pin: self._held.get(pin, self.setup.safe[pin]) for pin in pins & self.setup.motors}}

    def _write(self, values: Values) -> None:
        self.driver.write(values)
        self._take_as_written(values)

    def _take_as_written(self, values: Values) -> None:
        self.written, self._held = values, {pin: values[pin] for pin in self.setup.lone_motors}

    def _note_upsets(self, foreign: Set[int], lost: Set[int]) -> None:
        pins = sorted(foreign | lost)
        if pins:
            first = self.upsets[-1].number + 1 if self.upsets else 1
            new = (Upset(number, pin, pin in foreign) for number, pin in enumerate(pins, first))
            self.upsets = (*(upset for upset in self.upsets if upset.number > self.noticed), *new)
            self._held |= {pin: int(not level) for pin, level in self._held.items() if pin in foreign}
            self._write(self._leaving_alone(self.written or {}, set(pins)))


def some_of(names: Sequence[str]) -> str:
    """Lists the first few names, and counts the rest."""
    more = len(names) - MOST_NAMES
    return ", ".join(names[:MOST_NAMES]) + (f" and {more} more" if more > 0 else "")


def cause_of(error: OSError) -> str:
    if error.errno in _SILENCE or (error.errno == errno.ENODEV and type(error) is OSError):
        return "it does not answer; check its power, address and wires"
    return error.strerror or str(error)
