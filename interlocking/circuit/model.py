"""A circuit: inputs, an ordered list of relays, and the relays that are outputs."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum

from interlocking.circuit.expression import Contact, Expr, Meaning


class InputKind(StrEnum):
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


class OutputKind(StrEnum):
    SIGNAL = "signal"
    MOTOR = "motor"
    LAMP = "lamp"
    MARK = "mark"
    """Advice on the screen, which few panels have a lamp for."""
    BOUNDARY = "boundary"


@dataclass(frozen=True, slots=True)
class Input:
    name: str
    kind: InputKind
    meaning: Meaning
    watches: str | None = None
    on_at_rest: bool = False
    on_screen: bool = False
    """Few panels have it, so a first IO map leaves it out."""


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
    """For a latched one: up is its restrictive state, which it takes if its true one is not known."""


@dataclass(frozen=True, slots=True)
class Output:
    name: str
    kind: OutputKind
    flasher: str | None = None
    """While the relay of this name is up, the IO layer makes the output flash."""


class NameTaken(ValueError):
    pass


@dataclass
class Circuit:
    inputs: dict[str, Input] = field(default_factory=dict)
    relays: dict[str, Relay] = field(default_factory=dict)
    outputs: dict[str, Output] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.relays or name in self.inputs

    @property
    def names(self) -> list[str]:
        return [*self.inputs, *self.relays]

    def input(self, contact: Contact, kind: InputKind, on_at_rest: bool = False, on_screen: bool = False) -> None:
        self._claim(contact.name)
        self.inputs[contact.name] = Input(contact.name, kind, contact.meaning, None, on_at_rest, on_screen)

    def screen_button(self, contact: Contact) -> None:
        self.input(contact, InputKind.BUTTON, on_screen=True)

    def readable(self, watched: Contact, contact: Contact | None = None) -> Contact:
        """For an input whose opening releases something: a failed device must not look like that."""
        if contact is None:
            contact = Contact(f"{watched.name}.readable", Meaning(down=f"{watched.name} cannot be read"))
        self._claim(contact.name)
        self.inputs[contact.name] = Input(contact.name, InputKind.READABLE, contact.meaning, watched.name, True)
        return contact

    def writable(self, contact: Contact) -> None:
        self.input(contact, InputKind.READABLE, on_at_rest=True)

    def open_for_sure(self, watched: Contact) -> Expr:
        readable = Contact(f"{watched.name}.readable")
        return ~watched & (readable if readable.name in self else self.readable(watched))

    def relay(self, contact: Contact, coil: Expr, *, delay: int | None = None, latched: bool = False) -> None:
        self._claim(contact.name)
        self.relays[contact.name] = Relay(contact.name, coil, contact.meaning, delay, latched)

    def remember(self, contact: Contact, coil: Expr) -> None:
        """A latched relay that restricts while it is up."""
        self._claim(contact.name)
        self.relays[contact.name] = Relay(contact.name, coil, contact.meaning, latched=True, up_if_lost=True)

    def pulse(self, contact: Contact, coil: Expr) -> None:
        """A relay that is up for the one scan in which `coil` begins to conduct."""
        before = Contact(f"{contact.name}.before")
        self.relay(contact, coil & ~before)
        self.relay(before, coil)

    def output(self, contact: Contact, kind: OutputKind) -> None:
        self.outputs[contact.name] = Output(contact.name, kind)

    def lamp(self, contact: Contact, kind: OutputKind, lit: Expr, flashing: Expr | None = None) -> None:
        self.relay(contact, lit if flashing is None else lit | flashing)
        flasher = None
        if flashing is not None:
            flasher = f"{contact.name}.flashing"
            self.relay(Contact(flasher), flashing)
        self.outputs[contact.name] = Output(contact.name, kind, flasher)

    def _claim(self, name: str) -> None:
        if name in self:
            raise NameTaken(name)
