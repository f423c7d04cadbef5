"""What a panel has apart from its diagram. These only describe inputs and outputs, for whoever draws them."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from enum import StrEnum

from interlocking.circuits.expression import Contact
from interlocking.plan.model import Heading
from interlocking.station.choices import Colour, Sound


class Grip(StrEnum):
    """How a button lets two be worked with one mouse."""

    HELD = "held"
    """It stays pressed until an ordinary button has been."""
    BETWEEN = "between"
    """Pressing it does not let go of a held one."""


@dataclass(frozen=True)
class Fitting:
    group: str
    label: str
    _: KW_ONLY
    outside: bool = False
    """It is out on the track, and is drawn only on the screen."""
    foremost: bool = False
    """It is worked all the time, so it lies nearest to the diagram."""
    near: Heading | None = None
    """It is drawn in the diagram, at the end of this track."""
    seal: Contact | None = None
    collar: Contact | None = None
    marker: Contact | None = None


@dataclass(frozen=True)
class Button(Fitting):
    contact: Contact
    lamp: Contact | None = None
    colour: Colour = Colour.WHITE
    grip: Grip | None = None
    key: str | None = None


@dataclass(frozen=True)
class Selector(Fitting):
    positions: tuple[tuple[str, Contact | None], ...]
    """From the top: each one's legend, and the contact that it closes."""


@dataclass(frozen=True)
class Lamp(Fitting):
    output: Contact
    colour: Colour = Colour.WHITE
    sound: Sound | None = None
    about: str = ""
    section: str | None = None
    """It lies in this track in the diagram."""

    @property
    def question(self) -> str:
        return self.about or f"relay {self.output.name}"
