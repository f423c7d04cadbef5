"""Why a network conducts or does not: its contacts are followed back until they say something about the railway."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from interlocking.box import Box
from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Meaning, Not, Noted, conducts
from interlocking.circuits.scan import Scan
from interlocking.plan.model import Heading

IsUp = Callable[[str], bool]
MOST_CAUSES = 3
DEEPEST = 120
"""Networks within networks. A station's relays may hang on each other in a chain of any length."""
NO_POWER = "the box has no power"


@dataclass(frozen=True)
class State:
    """A box at one moment."""

    box: Box
    is_up: IsUp
    time_left: Mapping[str, int] = field(default_factory=dict)
    """Of each timed relay that is running."""
    powered: bool = True
    """The relays cannot tell, as latched ones stay up without power."""
    failed_lamps: Collection[str] = ()
    """The outputs whose lamps have failed in the simulation, of which the relays know nothing."""
    trains: Collection[Sequence[Heading]] | None = None
    """The tracks under each simulated train, from tail to head. None where only the circuit can tell."""

    @classmethod
    def of(
        cls,
        box: Box,
        scan: Scan,
        now: int,
        failed_lamps: Collection[str] = (),
        trains: Collection[Sequence[Heading]] | None = None,
    ) -> State:
        return cls(box, scan.__getitem__, scan.timers(now), scan.powered, failed_lamps, trains)

    def __getitem__(self, network: Expr) -> bool:
        return conducts(network, self.is_up)

    def supposing(self, relays: Mapping[str, bool]) -> State:
        return replace(self, is_up=lambda name: relays[name] if name in relays else self.is_up(name))

    def to_go(self, *timers: Contact) -> str:
        """Gives the end of a sentence about timers that run one after the other; empty if none is running."""
        seconds = self.seconds_left(*timers)
        return "" if seconds is None else f" ({seconds} s to go)"

    def seconds_left(self, *timers: Contact) -> int | None:
        for at, timer in enumerate(timers):
            if timer.name in self.time_left:
                later = sum(self.box.circuit.relays[each.name].delay or 0 for each in timers[at + 1 :])
                return -(-(self.time_left[timer.name] + later) // 1000)
        return None


def because(state: State, network: Expr) -> str:
    """Says why a network conducts, or does not.

    A route that is in the way is named once, however much of the way it holds.
    """
    if not state.powered:
        return NO_POWER
    by_holder: dict[str, str] = {}
    for cause in _Walk(state).causes(network, own=False):
        holder = re.search(r"by route \S+", cause)
        by_holder.setdefault(holder[0] if holder else cause, cause)
    causes = _each_clause_once(by_holder.values())
    more = f"; and {len(causes) - MOST_CAUSES} more" if len(causes) > MOST_CAUSES else ""
    return "; ".join(causes[:MOST_CAUSES]) + more


def _each_clause_once(causes: Iterable[str]) -> list[str]:
    said: set[str] = set()
    found = []
    for cause in causes:
        first, *others = cause.split(", and ")
        # A clause that goes on about the first one's subject is another clause for each subject.
        fresh = [each for each in others if each not in said or each.startswith(("is ", "has ", "cannot "))]
        if first not in said:
            found.append(", and ".join([first, *fresh]))
        said.update([first, *others])
    return found


def _demands(branch: Expr) -> tuple[Expr, ...]:
    """Gives the list of demands with which a branch begins, if it does."""
    match branch:
        case Noted(AllOf(demands), Meaning(up, "")) | AllOf((Noted(AllOf(demands), Meaning(up, "")), *_)) if up:
            return demands
    return ()


def _subject(sentence: str) -> str:
    return " ".join(sentence.split()[:2])


class _Walk:
    def __init__(self, state: State) -> None:
        self._state = state
        self._circuit = state.box.circuit
        self._own_networks = {id(formula.expr) for formula in state.box.station.formulas}
        self._own_relays = {relay.name for relay in state.box.station.relays}
        self._found: dict[str, list[str]] = {}
        self._depth = 0

    def causes(self, network: Expr, own: bool) -> list[str]:
        self._depth += 1
        found = self._of_network(network, own)
        self._depth -= 1
        return found

    def _of_network(self, network: Expr, own: bool) -> list[str]:
        """Gives the causes of a network's state.

        Within what the station wrote itself, no branch is known to matter more than another.
        """
        own = own or id(network) in self._own_networks
        closed = self._state[network]
        match network:
            case Contact(name):
                if name not in self._found:
                    self._found[name] = []  # A relay that holds itself is not its own cause.
                    self._found[name] = self._of_relay(name, closed)
                return self._found[name]
            case Not(inner):
                return self.causes(inner, own)
            case Noted(inner, meaning):
                if closed:
                    return [meaning.up] if meaning.up else self.causes(inner, own)
                return self._demand(meaning.down, self.causes(inner, own))
            case AllOf(parts):
                return self._gather((part for part in parts if self._state[part] is closed), own)
            case AnyOf(parts) if closed or own or not any(isinstance(part, AllOf) or _demands(part) for part in parts):
                return self._gather((part for part in parts if self._state[part] is closed), own)
            case AnyOf(parts):
                # The first contact of a branch says when that branch applies.
                applying = [part for part in parts if isinstance(part, AllOf) and self._state[part.parts[0]]]
                return self.causes(applying[-1] if applying else min(parts, key=self._how_far_off), own)
        raise TypeError(network)

    def _how_far_off(self, branch: Expr) -> int:
        """Counts the demands that are not met, for a branch that begins with a list of them."""
        demands = _demands(branch)
        return sum(not self._state[demand] for demand in demands) if demands else 1

    def _gather(self, parts: Iterable[Expr], own: bool) -> list[str]:
        """Gives the causes of several parts. One is enough for each point, section or signal: its demand, if any."""
        by_subject: dict[str, str] = {}
        for part in parts:
            for cause in self.causes(part, own):
                subject = cause if cause.startswith(("the ", "a ", "no ", '"')) else _subject(cause)
                if subject not in by_subject or (" must lie " in cause and " must " not in by_subject[subject]):
                    by_subject[subject] = cause
        return list(by_subject.values())

    @staticmethod
    def _demand(demand: str, causes: list[str]) -> list[str]:
        if not demand or not causes:
            return [demand] if demand else causes
        return [", and ".join([demand, *(each.removeprefix(f"{_subject(demand)} ") for each in causes[:MOST_CAUSES])])]

    def _of_relay(self, name: str, up: bool) -> list[str]:
        given = self._circuit.inputs.get(name) or self._circuit.relays[name]
        bare = f"{name} is {'on' if up else 'off'}"
        if self._depth > DEEPEST and name in self._circuit.relays:
            return [f'{bare} (ask why "relay {name}" for the rest)']
        if not up and (needs := self._state.box.comes_about.get(name)) is not None and not self._state[needs]:
            return self.causes(needs, own=False)
        to_go = self._state.to_go(Contact(name))
        if words := given.meaning.up if up else given.meaning.down:
            return [words + to_go]
        if name in self._circuit.inputs:
            return [bare]
        coil = self._circuit.relays[name].coil
        if name in self._own_relays:
            return self._of_own_relay(name, up, coil, to_go)
        causes = self.causes(coil, own=False) if to_go or self._state[coil] is up else []
        return [cause + to_go for cause in causes] or [bare]

    def _of_own_relay(self, name: str, up: bool, coil: Expr, to_go: str) -> list[str]:
        """Gives the station's words for it, and then what is on its coil. Its name would tell a visitor nothing."""
        words = self._state.box.station.words.get((name, up), ())[:1]
        if to_go:
            return [f"{words[0] if words else 'a waiting time is still running'}{to_go}"]
        causes = self.causes(coil, own=True) if self._state[coil] is up else []
        return [*words, *causes] or ["the station remembers something that happened earlier"]
