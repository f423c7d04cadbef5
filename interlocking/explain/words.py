"""What a panel or a kind of equipment has to say: its answers, its events and its instructions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from interlocking.box import Box
from interlocking.circuits.expression import Contact, Expr
from interlocking.explain.advice import Banner, Phrase
from interlocking.explain.causes import IsUp, State
from interlocking.explain.remedies.model import Goal, Remedy, Task
from interlocking.explain.routes import how_held, prospects
from interlocking.plan.model import Heading, Position
from interlocking.routes.model import Route
from interlocking.rules.attempts import Wish
from interlocking.rules.recovery import RECOVERED


@dataclass(frozen=True)
class Topic:
    """Things of one kind that `why` can be asked about."""

    kind: str
    names: Collection[str]
    answer: Callable[[State, str], list[str]]
    """Gives the sentences for one of them. The first is the gist."""
    main_relays: tuple[str, ...] = ()
    """A walk through the circuit starts at the first of these that the thing has."""
    answer_for_way: Callable[[State, str, str], list[str]] | None = None
    """For a thing that can be asked about a move, which is the question's last word."""
    wish: Callable[[State, str, str], Wish | None] | None = None
    """Gives what somebody most likely wants who asks about one of them, with that last word."""


class ChangeWords(NamedTuple):
    """The words for a relay that picks up or drops. Where they are empty, that is not told."""

    relay: Contact
    up: str
    down: str = ""
    routine: bool = False
    """Every start brings it, so it is left out then."""


@dataclass(frozen=True)
class Caution:
    """What a written order warns of."""

    kind: str
    name: str
    words: str


class Words:
    def topics(self, box: Box) -> Iterator[Topic]:
        return iter(())

    def changes(self, box: Box) -> Iterator[ChangeWords]:
        return iter(())

    def instructions(self, box: Box) -> Iterator[Phrase]:
        """Gives how it is worked, in the order in which that is done."""
        return iter(())

    def remedies(self, box: Box) -> Iterator[Remedy]:
        """Gives how its relays are brought up or down, where their coils do not say that in a visitor's terms."""
        return iter(())

    def goal(self, state: State, wish: Wish) -> Goal | None:
        """Gives what a wish takes, if it is one of its own."""
        return None

    def controls(self, box: Box) -> Iterator[tuple[Contact, Phrase]]:
        """Gives the names of its buttons that are not in `box.fittings`."""
        return iter(())

    def banners(self, state: State) -> Iterator[Banner]:
        return iter(())

    def fault_words(self, state: State, relay: str) -> str:
        """Gives what the register adds to the words of a relay in `box.faults`."""
        return ""

    def cautions(self, box: Box, is_up: IsUp, signal: str, way: Sequence[Heading]) -> Iterator[Caution]:
        """Gives what a driver may not rely on, who passes this signal on a written order."""
        return iter(())


class PanelWords(Words):
    """The defaults are for routes that relays hold."""

    def how_held(self, state: State, route: Route) -> str:
        """Says what keeps a route that is no longer set."""
        return how_held(state, route)

    def prospects(self, state: State, route: Route) -> str:
        """Says whether a route can be set, or what is in its way."""
        return prospects(state, route)

    def key_holding(self, state: State, point: str) -> Position | None:
        """Gives the position in which a key holds a point that is otherwise free."""
        return None

    def doubt_about(self, is_up: IsUp, point: str) -> str:
        """Says why a point's detection is not to be believed, if there is a reason."""
        return ""

    def free_to_work(self, box: Box) -> Expr:
        """Conducts unless something bars the whole panel."""
        return RECOVERED

    def lock_met(self, state: State, lever: str, way: str) -> tuple[Wish, str] | None:
        """Gives the move that a lever's lock refuses on its way to a notch, and the causes in full."""
        return None

    def to_cancel(self, state: State, signal: str) -> Task | None:
        """Gives how a signal's route is cancelled, if the panel can do that."""
        return None

    def to_release(self, state: State, signal: str) -> Task | None:
        """Gives how the emergency release is worked for a signal, if that has no button of its own for it."""
        return None

    def last_instructions(self, box: Box) -> Iterator[Phrase]:
        """Gives those that come after the equipment's."""
        return iter(())


def instructions(box: Box) -> list[Phrase]:
    """Gives how the whole box is worked."""
    of_each = [text for words in box.each(Words) for text in words.instructions(box)]
    return [*of_each, *box.one(PanelWords).last_instructions(box)]
