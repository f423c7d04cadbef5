"""Why a network conducts or does not: its contacts are followed back until they say something about the railway."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from interlocking.box import Box
from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Meaning, Not, Noted, conducts
from interlocking.circuits.scan import Scan

IsUp = Callable[[str], bool]
MOST_CAUSES = 3
DEEPEST = 120
"""Networks within networks. A station's relays may hang on each other in a chain of any length."""
LONGEST_SENTENCE = 1000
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

    @classmethod
    def of(cls, box: Box, scan: Scan, now: int, failed_lamps: Collection[str] = ()) -> State:
        return cls(box, scan.__getitem__, scan.timers(now), scan.powered, failed_lamps)

    def __getitem__(self, network: Expr) -> bool:
        return conducts(network, self.is_up)

    def supposing(self, relays: Mapping[str, bool]) -> State:
        return replace(self, is_up=lambda name: relays[name] if name in relays else self.is_up(name))

    def to_go(self, *timers: Contact) -> str:
        """Gives the end of a sentence about timers that run one after the other; empty if none is running."""
        for at, timer in enumerate(timers):
            if timer.name in self.time_left:
                later = sum(self.box.circuit.relays[each.name].delay or 0 for each in timers[at + 1 :])
                return f" ({-(-(self.time_left[timer.name] + later) // 1000)} s to go)"
        return ""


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
    causes = list(by_holder.values())
    more = f"; and {len(causes) - MOST_CAUSES} more" if len(causes) > MOST_CAUSES else ""
    return "; ".join(causes[:MOST_CAUSES]) + more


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
            case AnyOf(parts) if closed or own or not any(isinstance(part, AllOf) for part in parts):
                return self._gather((part for part in parts if self._state[part] is closed), own)
            case AnyOf(parts):
                # The first contact of a branch says when that branch applies.
                applying = [part for part in parts if isinstance(part, AllOf) and self._state[part.parts[0]]]
                return self.causes(applying[-1] if applying else min(parts, key=self._how_far_off), own)
        raise TypeError(network)

    def _how_far_off(self, branch: Expr) -> int:
        """Counts the demands that are not met, for a branch that begins with a list of them."""
        match branch:
            case AllOf((Noted(AllOf(demands), Meaning(up, "")), *_)) if up:
                return sum(not self._state[demand] for demand in demands)
        return 1

    def _gather(self, parts: Iterable[Expr], own: bool) -> list[str]:
        """Gives the causes of several parts. One cause is enough for each point, section or signal."""
        by_subject: dict[str, str] = {}
        for part in parts:
            for cause in self.causes(part, own):
                by_subject.setdefault(_subject(cause), cause)
        return list(by_subject.values())

    @staticmethod
    def _demand(demand: str, causes: list[str]) -> list[str]:
        if not demand or not causes:
            return [demand] if demand else causes
        return [
            " ".join(
                [f"{demand},", *(f"and {cause.removeprefix(_subject(demand) + ' ')}" for cause in causes[:MOST_CAUSES])]
            )
        ]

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
        coil, own = self._circuit.relays[name].coil, name in self._own_relays
        if own and to_go:
            return [f"{name} is still timing{to_go}"]
        causes = self.causes(coil, own) if to_go or self._state[coil] is up else []
        if own and causes:
            # Relays that share their causes would double the sentence at every step.
            told = " and ".join(causes[:MOST_CAUSES])
            return [f"{bare}, as {told if len(told) <= LONGEST_SENTENCE else min(causes, key=len)}"]
        return [cause + to_go for cause in causes] or [bare]
