"""A circuit: inputs, an ordered list of relays, and the relays that are outputs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from types import MappingProxyType

from interlocking.circuits.expression import Expr, Meaning, Owner, Restrictive

_THE_BOX = Owner()


class InputRole(StrEnum):
    TRACK = "track"
    DETECTION = "detection"
    FIELD = "field"
    """Any other contact out on the track."""
    PROVING = "lamp proving"
    """Closed while a signal's lamp burns. It need not be wired."""
    BUTTON = "button"
    SWITCH = "switch"
    COLLAR = "collar"
    BOUNDARY = "boundary"
    """From a neighbour, or from remote control."""
    START = "start"
    """Set by whoever starts the box. It has no pin."""
    READABLE = "readable"
    """On while another input has a fresh sample, a thing can be driven, or a route is saved. It has no pin."""


class OutputRole(StrEnum):
    SIGNAL_LAMP = "signal lamp"
    """In a signal, or at a crossing."""
    ARM = "arm"
    SIGNAL = "signal"
    """Anything else that drivers or road users see or hear."""
    MOTOR = "motor"
    LAMP = "lamp"
    """On the panel, or anywhere else where it gives no authority."""
    SOUNDER = "sounder"
    """A bell or buzzer for the signaller."""
    MARK = "mark"
    """Advice on the screen, which few panels have a lamp for."""
    BOUNDARY = "boundary"

    @property
    def is_signalling(self) -> bool:
        return self in (OutputRole.SIGNAL_LAMP, OutputRole.ARM, OutputRole.SIGNAL)

    @property
    def only_informs(self) -> bool:
        return self in (OutputRole.LAMP, OutputRole.SOUNDER, OutputRole.MARK)


@dataclass(frozen=True, slots=True)
class Input:
    name: str
    role: InputRole
    meaning: Meaning
    owner: Owner
    restrictive: Restrictive
    watches: str | None = None
    """The input of which it says that it can be read."""
    on_at_rest: bool = False
    optional: bool = False
    """Few panels have it, or it is kept only for the files that name it. A first IO map leaves it out."""


@dataclass(frozen=True, slots=True)
class Relay:
    name: str
    coil: Expr
    meaning: Meaning
    delay: int | None = None
    """A timed relay picks up when its coil has been fed this many milliseconds without a break, and drops at once."""
    latched: bool = False
    """A latched relay keeps its state without power."""
    up_if_lost: bool = False
    """For a latched one: it comes up if its true state is not known."""
    owner: Owner = _THE_BOX
    restrictive: Restrictive = Restrictive.NEITHER


@dataclass(frozen=True, slots=True)
class Output:
    name: str
    role: OutputRole
    owner: Owner
    restrictive: Restrictive
    flasher: str | None = None
    """While the relay of this name is up, the IO layer makes the output flash."""
    opposite: str | None = None
    """For a motor: the output that drives it the other way."""
    optional: bool = False
    """It is kept only for the files that name it, so it is not drawn and a first IO map leaves it out."""


@dataclass(frozen=True)
class Circuit:
    """A finished circuit. `CircuitBuilder` makes one, and `dataclasses.replace` an altered copy."""

    inputs: Mapping[str, Input]
    relays: Mapping[str, Relay]
    outputs: Mapping[str, Output] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for part in ("inputs", "relays", "outputs"):
            object.__setattr__(self, part, MappingProxyType(dict(getattr(self, part))))

    def __contains__(self, name: str) -> bool:
        return name in self.relays or name in self.inputs

    def __getitem__(self, name: str) -> Input | Output | Relay:
        """Gives the input or output of this name, or else the relay."""
        return self.inputs.get(name) or self.outputs.get(name) or self.relays[name]

    @property
    def names(self) -> list[str]:
        return [*self.inputs, *self.relays]

    def outputs_of(self, owner: Owner, role: OutputRole) -> list[str]:
        return [output.name for output in self._by_owner.get(owner, ()) if output.role is role]

    @cached_property
    def _by_owner(self) -> Mapping[Owner, Sequence[Output]]:
        found: dict[Owner, list[Output]] = {}
        for output in self.outputs.values():
            found.setdefault(output.owner, []).append(output)
        return found

    def with_relays(self, relays: Mapping[str, Relay]) -> Circuit:
        """Gives a copy with these relays in place of their namesakes, and any new ones at the end."""
        return replace(self, relays={**self.relays, **relays})
