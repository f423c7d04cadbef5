"""The terms in which a panel or a kind of equipment says how its relays are brought up or down."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum, auto

from interlocking.circuits.expression import Contact, Expr
from interlocking.explain.advice import LeverMove, Phrase, Touch, say
from interlocking.explain.causes import State


class Weight(IntEnum):
    """How well an obstacle explains. Of a chain of them, only one is told."""

    VAGUE = auto()
    """Any other is better."""
    SYMPTOM = auto()
    """One that lies behind it is better."""
    CAUSE = auto()
    """What lies behind it is told only by the advice."""
    ROOT = auto()
    """It is told in place of a cause that lies before it, as the advice would seem wrong without it."""
    WHOLE_BOX = auto()


@dataclass(frozen=True)
class Obstacle:
    words: Phrase
    """A main clause."""
    weight: Weight = Weight.CAUSE
    about: Phrase | None = None
    """The thing with which the words begin."""
    holds: bool = False
    """That thing holds others, so it may be told as "point 1 is held by" it."""


def fact(thing: Phrase, en: str, nl: str, *parts: Phrase | str, weight: Weight = Weight.CAUSE) -> Obstacle:
    """Gives the obstacle that a thing is as these words say."""
    return Obstacle(say("{0} {1}", "{0} {1}", thing, say(en, nl, *parts)), weight, thing)


def holder(thing: Phrase, en: str, nl: str) -> Obstacle:
    return Obstacle(fact(thing, en, nl).words, Weight.CAUSE, thing, holds=True)


class Precedence(IntEnum):
    """Of several things that must all be done, which is told first."""

    HOPELESS = auto()
    TRACK = auto()
    HAND = auto()
    TIME = auto()
    """It runs while other things are done."""
    LAST = auto()
    """It lasts only while a button is down."""


class Cost(IntEnum):
    """In moves of the hand. A task costs no less than the wait that follows it, or the advice would waver."""

    MOMENT = 0
    MOVE = 1
    TIME = 2
    ROUTE = 3
    TRAIN = 20
    DISTURBING = 30
    """A train that waits loses its route."""
    REPAIR = 60
    SEAL = 500
    HOPELESS = 10_000


@dataclass(frozen=True)
class Task:
    """One thing to do, or to wait for."""

    words: Phrase
    """An imperative."""
    control: Touch | LeverMove | None = None
    cost: int = Cost.MOVE
    precedence: Precedence = Precedence.HAND
    aside: Phrase | None = None
    """Stands after it in brackets."""
    step: str = ""


NO_HELP = Task(
    Phrase("nothing on this panel can change that", "daar is vanaf dit toestel niets aan te doen"),
    cost=Cost.HOPELESS,
    precedence=Precedence.HOPELESS,
)
NOTHING_NEEDED = Task(Phrase("nothing needs doing", "er hoeft niets te gebeuren"))


def await_track(words: Phrase, step: str = "", cost: int = Cost.TRAIN) -> Task:
    """Gives a wait for a train or a neighbour, whose end no relay knows."""
    return Task(words, None, cost, Precedence.TRACK, step=step)


def await_time(words: Phrase, seconds: int | None) -> Task:
    aside = None if seconds is None else say("{0} s to go", "nog {0} s", str(seconds))
    return Task(words, None, Cost.TIME, Precedence.TIME, aside)


@dataclass(frozen=True)
class Option:
    """One way in which a relay can be brought to the state that is wanted."""

    obstacle: Obstacle | None = None
    needs: tuple[Expr, ...] = ()
    """What must come to conduct first, in this order."""
    task: Task | None = None
    """What is done then. Without one, the relay follows by itself."""
    held: Phrase | None = None
    """The thing that is said to be held, if a holder is in the way."""


Options = Callable[[State], Iterable[Option]]
Remedy = tuple[Expr, Options]
"""A front or back contact, and the ways to make it conduct. A contact without one is followed to its coil."""


def by_coil(contact: Contact, up: bool, obstacle: Obstacle | None = None, held: Phrase | None = None) -> Remedy:
    """Gives words to a relay whose own coil says how it is brought up, or down."""

    def options(state: State) -> list[Option]:
        coil = state.box.circuit.relays[contact.name].coil
        return [Option(obstacle, (coil if up else ~coil,), held=held)]

    return contact if up else ~contact, options


def fixed(contact: Expr, *options: Option) -> Remedy:
    return contact, lambda _: options


@dataclass(frozen=True)
class Goal:
    """What a wish takes. The wish's own last move is no part of the options."""

    thing: Phrase
    failure: Phrase
    """What is said of the thing while it is hindered, such as "cannot move"."""
    relay: Contact
    """Where the path through the circuit begins."""
    options: Iterable[Option]
    """None at all, once the wish has come about."""
    has_last_move: bool = True
    """A move has been refused, and can be made again once the options are met."""
    may_be_held: bool = False
    """A holder that is in the way is told as holding the thing itself."""
