"""Follows the contacts back from a network to the cheapest things that a hand, a train or time can do about it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from interlocking.box import Box, per_box
from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Not, Noted
from interlocking.explain.advice import Phrase
from interlocking.explain.causes import DEEPEST, State
from interlocking.explain.remedies.controls import input_remedies, own_words
from interlocking.explain.remedies.model import (
    Cost,
    Obstacle,
    Option,
    Options,
    Precedence,
    Remedy,
    Task,
    Weight,
    await_time,
    fact,
)
from interlocking.explain.remedies.power import power_remedies
from interlocking.explain.remedies.routes import route_remedies
from interlocking.explain.remedies.track import track_remedies
from interlocking.explain.words import Words

MOST_RELAYS_TRIED = 3000
"""Bounds the work on a station whose own relays hang on each other in knots."""

_Wanted = tuple[str, bool]
"""A relay or input, and whether it is wanted up."""
_WAIT = Phrase("wait for its time", "wacht de tijd af")
_TIMING = Obstacle(Phrase("a waiting time is still running", "er loopt nog een wachttijd"), Weight.VAGUE)
_NEXT_SCAN = Task(Phrase("wait a moment", "wacht even"), None, Cost.ROUTE, Precedence.TIME)


@dataclass(frozen=True)
class Solution:
    tasks: frozenset[Task]
    """All that it takes, as far as can be seen from here."""
    first: Task
    obstacle: Obstacle | None = None
    path: tuple[str, ...] = ()
    """Relays on the way to the obstacle. A remedy may leap over some."""

    @cached_property
    def cost(self) -> int:
        return sum(task.cost for task in self.tasks)

    @property
    def urgency(self) -> tuple[bool, int, int]:
        """Sorts first what is to be told first. Of two buttons, the one that is further off prepares the other."""
        is_for_all = bool(self.obstacle and self.obstacle.weight is Weight.WHOLE_BOX)
        return not is_for_all, self.first.precedence, -len(self.path) if self.first.precedence is Precedence.LAST else 0


ALREADY_SO = Solution(frozenset(), _NEXT_SCAN)


@per_box
def _remedies(box: Box) -> Mapping[_Wanted, Options]:
    """Gives the remedy of each contact that has one. A panel's or an equipment's goes before the core's."""

    def all_remedies() -> Iterator[Remedy]:
        for of_core in (input_remedies, power_remedies, track_remedies, route_remedies):
            yield from of_core(box)
        for words in box.each(Words):
            yield from words.remedies(box)

    found = {}
    for network, options in all_remedies():
        contact = network.inner if isinstance(network, Not) else network
        assert isinstance(contact, Contact)
        found[contact.name, contact is network] = options
    return found


class RemedyFinder:
    """Serves one state. Each method gives `ALREADY_SO`, a solution, or None if it finds no way."""

    def __init__(self, state: State) -> None:
        self._state, self._is_up, self._remedies = state, state.is_up, _remedies(state.box)
        self._solved: dict[_Wanted, Solution] = {}
        self._under_way: set[_Wanted] = set()
        self._met: set[_Wanted] = set()
        """Those under way that the present search has run into."""
        self._failed: dict[_Wanted, set[_Wanted]] = {}
        """With those that it ran into. It is worth trying again once one of these is no longer under way."""
        self._depth = self._tried = 0

    def network(self, network: Expr, wanted: bool = True) -> Solution | None:
        if isinstance(network, Contact):
            return ALREADY_SO if self._is_up(network.name) == wanted else self._relay((network.name, wanted))
        if isinstance(network, Not | Noted):
            return self.network(network.inner, wanted != isinstance(network, Not))
        assert isinstance(network, AllOf | AnyOf)
        needs_all = isinstance(network, AllOf) == wanted
        if not needs_all and self._state[network] == wanted:
            return ALREADY_SO
        self._depth += 1
        solutions = (self.network(part, wanted) for part in network.parts)
        found = _all(solutions, in_order=False) if needs_all else _cheapest(solutions)
        self._depth -= 1
        return found

    def prepare(self, relay: Contact, options: Iterable[Option]) -> Solution | None:
        """Gives what must be done before a last move can bring this relay up."""
        self._under_way.add((relay.name, True))
        found = [self._option(relay.name, option) for option in options]
        self._under_way.remove((relay.name, True))
        return _cheapest(found) if found else ALREADY_SO

    def _relay(self, wanted: _Wanted) -> Solution | None:
        if wanted in self._solved:
            return self._solved[wanted]
        if wanted in self._under_way:
            self._met.add(wanted)
            return None
        if wanted in self._failed and self._failed[wanted] <= self._under_way:
            self._met |= self._failed[wanted]
            return None
        if self._depth > DEEPEST or self._tried > MOST_RELAYS_TRIED:
            return None
        met_before, self._met = self._met, set()
        self._under_way.add(wanted)
        self._depth, self._tried = self._depth + 1, self._tried + 1
        found = _cheapest(self._option(wanted[0], option) for option in self._options(*wanted))
        self._depth -= 1
        self._under_way.remove(wanted)
        self._met.discard(wanted)
        if found is ALREADY_SO:
            found = Solution(frozenset([_NEXT_SCAN]), _NEXT_SCAN, path=wanted[:1])
        if found:
            self._solved[wanted] = found
        else:
            self._failed[wanted] = set(self._met)
        self._met |= met_before
        return found

    def _options(self, name: str, up: bool) -> Iterable[Option]:
        state = self._state
        if options := self._remedies.get((name, up)):
            return options(state)
        if not (relay := state.box.circuit.relays.get(name)):
            return ()
        obstacle = own_words(state.box, name, not up)
        if up and relay.delay:
            seconds = state.seconds_left(Contact(name))
            timing = None if seconds is None else _TIMING
            return [Option(obstacle or timing, (relay.coil,), await_time(_WAIT, seconds))]
        return [Option(obstacle, (relay.coil if up else ~relay.coil,))]

    def _option(self, name: str, option: Option) -> Solution | None:
        before = _all(map(self.network, option.needs), in_order=True)
        if before is None:
            return None
        if before is ALREADY_SO:
            task = option.task
            return Solution(frozenset([task]), task, option.obstacle, (name,)) if task else ALREADY_SO
        tasks = before.tasks | {option.task} if option.task else before.tasks
        behind = held(option.held, before.obstacle) if option.held else before.obstacle
        if not _is_better(option.obstacle, behind, before.first):
            return Solution(tasks, before.first, behind, (name, *before.path))
        return Solution(tasks, before.first, option.obstacle, (name,) if option.task else (name, *before.path))


def held(thing: Phrase, obstacle: Obstacle | None) -> Obstacle | None:
    """Tells an obstacle that is a holder from the side of the thing that it holds."""
    if not obstacle or not obstacle.holds or obstacle.about in (None, thing):
        return obstacle
    assert obstacle.about
    return fact(thing, "is held by {0}", "ligt vast door {0}", obstacle.about)


def _is_better(obstacle: Obstacle | None, behind: Obstacle | None, task: Task) -> bool:
    """Gives whether an obstacle is told in place of the one behind it. A wait makes sense only with its own."""
    if not obstacle or not behind:
        return bool(obstacle)
    if not task.control and not behind.holds and obstacle.weight is not Weight.WHOLE_BOX:
        return behind.weight is Weight.VAGUE
    return obstacle.weight > behind.weight or obstacle.weight == behind.weight >= Weight.CAUSE


def _cheapest(solutions: Iterable[Solution | None]) -> Solution | None:
    return min(filter(None, solutions), key=lambda each: (each is not ALREADY_SO, each.cost), default=None)


def _all(solutions: Iterable[Solution | None], in_order: bool) -> Solution | None:
    to_do = []
    for each in solutions:
        if each is None:
            return None
        if each is not ALREADY_SO:
            to_do.append(each)
    if len(to_do) < 2:
        return to_do[0] if to_do else ALREADY_SO
    first = min(to_do, key=lambda each: each.urgency[0] if in_order else each.urgency)
    return replace(first, tasks=frozenset().union(*(each.tasks for each in to_do)))
