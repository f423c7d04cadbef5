"""This is what a driver does: the calls that it answers, and the values that go in and out."""

from __future__ import annotations

import errno
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple, Protocol, runtime_checkable

Values = Mapping[int, int | None]
"""By pin: a level, a duty, a pulse width or an aspect's index. None leaves a servo or turnout alone."""
NO_VALUES: Values = MappingProxyType({})
Reasons = Mapping[int, str]
"""By pin: what is wrong, and how to mend it."""
NO_REASONS: Reasons = MappingProxyType({})
FULL_DUTY = 4096


class Missing(OSError):
    """A bus, port or permission is lacking, and waiting will not bring it. The text says how to mend that."""


class Silent(OSError):
    """A device does not answer as it should, though its port or connection works."""

    def __init__(self, words: str = "it does not answer; check its power, address, baud rate and wires") -> None:
        super().__init__(errno.EIO, words)


class Takes(Enum):
    """Says what an output pin can be given."""

    LEVEL = auto()
    DUTY = auto()
    POSITION = auto()
    """A command, which the device remembers."""
    ASPECT = auto()


class Pin(NamedTuple):
    """Names a pin by a word and a name, as in "sensor 12", on a device that has no fixed list of pins."""

    kind: str
    name: str
    takes: Takes = Takes.LEVEL

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"


@dataclass(frozen=True)
class PinSetup:
    """Tells a driver how the wiring list uses its pins.

    Bit n of each word is pin n. Levels are electrical: polarity is applied above the driver.
    """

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


class Reading(NamedTuple):
    """Holds what a driver has found in one read of its device."""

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


class Driver(Protocol):
    """Works one device. Any call may raise OSError; the device then counts as failed until `start` succeeds again."""

    def start(self, held: Values = NO_VALUES) -> Values:
        """Sets the pins up. Outputs get their safe values before they are switched on. Gives those values.

        `held` has the last levels of lone motors. They stay, unless the device is seen to have lost them.
        """

    def read(self) -> Reading:
        """Reads every input. This is also the moment to notice that the device has gone, or has lost its set-up."""

    def write(self, values: Values) -> None:
        """Sets the outputs. `values` has them all, changed or not."""


@runtime_checkable
class Confirming(Protocol):
    """A driver has this call if its device takes commands that it may fail to pass on."""

    def confirm(self) -> Reasons:
        """Waits until what was written can have arrived. Gives the outputs for which that is not so."""


@runtime_checkable
class Repeating(Protocol):
    """A driver has this call if it may want to send a point its order once more."""

    def allow_repeats(self, pins: frozenset[int]) -> None:
        """Names the motors of points that are locked as they are ordered, with no train on them."""


def word_of(values: Values) -> int:
    """Packs levels into a word, in which bit n is pin n."""
    return sum(1 << pin for pin, value in values.items() if value)


def changed_pins(old: Values, new: Values, setup: PinSetup) -> list[int]:
    """Lists the pins that change, with first those that become safe.

    That is break before make: where pins change one by one, two windings of a motor must never be fed together.
    """
    return sorted((pin for pin in new if new[pin] != old.get(pin, -1)), key=lambda pin: new[pin] != setup.safe[pin])


def numbered_pin(text: str, choices: Mapping[str, range], takes: Mapping[str, Takes] | None = None) -> Pin:
    """Reads a word and a number, as in "sensor 12". The word may be left out where there is only one."""
    if match := re.fullmatch(r"([a-z]*)\s*([0-9]{1,6})(?:[.,]0)?", text.lower()):
        word, number = match[1], int(match[2])
        if not word and len(choices) == 1:
            [word] = choices
        if number in choices.get(word, ()):
            return Pin(word, str(number), (takes or {}).get(word, Takes.LEVEL))
    ways = [f'"{name} {each[0]}" to "{name} {each[-1]}"' for name, each in choices.items() if each]
    raise ValueError(f"write {', or '.join(ways)}" if ways else "its settings give it none of that direction")
