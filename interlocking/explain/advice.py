"""What to do next, in words for the operator and in terms that let the page light the control."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple


class Phrase(NamedTuple):
    """The same words in each language of the page."""

    en: str
    nl: str


def say(en: str, nl: str, *parts: Phrase | str) -> Phrase:
    """Fills in the places {0}, {1} and so on, with each part in the right language."""
    both = [Phrase(part, part) if isinstance(part, str) else part for part in parts]
    return Phrase(en.format(*(part.en for part in both)), nl.format(*(part.nl for part in both)))


@dataclass(frozen=True)
class Touch:
    """A contact that the hand closes or opens. A button is let go again, unless its grip keeps it held."""

    contact: str
    closed: bool = True


@dataclass(frozen=True)
class LeverMove:
    lever: str
    notch: str


@dataclass(frozen=True)
class Advice:
    """One thing to do. With no control and no step, there is only waiting."""

    words: Phrase
    """A whole sentence."""
    control: Touch | LeverMove | None = None
    step: str = ""
    """A scenario step, for what is done out on the track and not on the panel."""
    is_done: bool = False
    """What was wanted has come about."""


@dataclass(frozen=True)
class Banner:
    """Something that holds for the whole box now, and needs the operator."""

    key: str
    """Stays the same while the words count down."""
    level: Literal["alarm", "wait", "note"]
    advice: Advice
