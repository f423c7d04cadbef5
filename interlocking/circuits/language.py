"""The relay language: names of contacts joined by `and`, `or`, `not` and brackets."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass

from interlocking.circuits.expression import ALWAYS, NEVER, AllOf, AnyOf, Contact, Expr, Not, Noted, all_of, any_of
from interlocking.circuits.model import Circuit
from interlocking.text.mistakes import BadInput, Place, bad_input

DEEPEST = 30
MOST_CONTACTS = 2000
KEYWORDS = frozenset({"and", "or", "not", "true", "false"})


@dataclass(frozen=True)
class Formula:
    """A network as the user wrote it."""

    text: str
    expr: Expr
    mentions: tuple[tuple[str, Place], ...]


def parse_formula(text: str, place_of: Callable[[int], Place]) -> Formula:
    parser = _Parser(text, place_of)
    expr = parser.parallel(depth=0)
    if parser.word:
        raise parser.mistake(f'"{parser.word}" cannot stand here; join contacts with "and" or "or"')
    return Formula(" ".join(text.split()), expr, tuple(parser.mentions))


def name_advice(name: str) -> str | None:
    """Says why a user cannot call an input or relay so, if there is a reason."""
    if re.fullmatch(r"[^\W\d][\w-]*", name) and name.lower() not in KEYWORDS:
        return None
    return f'"{name}" cannot be a name; begin with a letter, go on with letters, digits, _ or -'


def show(expr: Expr) -> str:
    """Gives the network in the relay language."""

    def bracketed(part: Expr, *kinds: type[AllOf] | type[AnyOf]) -> str:
        while isinstance(part, Noted):
            part = part.inner
        return f"({show(part)})" if isinstance(part, kinds) and part.parts else show(part)

    match expr:
        case Contact(name):
            return name
        case Noted(inner):
            return show(inner)
        case Not(inner):
            return f"not {bracketed(inner, AllOf, AnyOf)}"
        case AllOf(parts):
            return " and ".join(bracketed(part, AnyOf) for part in parts) or "true"
        case AnyOf(parts):
            return " or ".join(show(part) for part in parts) or "false"
    raise TypeError(expr)


def fingerprint(circuit: Circuit) -> str:
    relays = (f"{relay.name} {relay.delay} {relay.latched} {show(relay.coil)}" for relay in circuit.relays.values())
    return hashlib.sha256("\n".join(relays).encode()).hexdigest()


class _Parser:
    def __init__(self, text: str, place_of: Callable[[int], Place]) -> None:
        self._words = [(match[0], match.start()) for match in re.finditer(r"[()]|[^\s()]+", text)] + [("", len(text))]
        self._at = 0
        self._place_of = place_of
        self.mentions: list[tuple[str, Place]] = []

    @property
    def word(self) -> str:
        return self._words[self._at][0]

    @property
    def _place(self) -> Place:
        return self._place_of(self._words[self._at][1])

    def mistake(self, text: str) -> BadInput:
        return bad_input(self._place, text)

    def _takes(self, keyword: str) -> bool:
        found = self.word.lower() == keyword
        self._at += found
        return found

    def parallel(self, depth: int) -> Expr:
        parts = [self._series(depth)]
        while self._takes("or"):
            parts.append(self._series(depth))
        return any_of(parts)

    def _series(self, depth: int) -> Expr:
        parts = [self._single(depth)]
        while self._takes("and"):
            parts.append(self._single(depth))
        return all_of(parts)

    def _single(self, depth: int) -> Expr:
        if depth > DEEPEST:
            raise self.mistake(f"this is nested more than {DEEPEST} deep; give a part of it a relay of its own")
        if self._takes("not"):
            return ~self._single(depth + 1)
        if self._takes("true"):
            return ALWAYS
        if self._takes("false"):
            return NEVER
        if self._takes("("):
            inner = self.parallel(depth + 1)
            if not self._takes(")"):
                raise self.mistake('a bracket is still open here; add ")", "and" or "or"')
            return inner
        name = self.word
        if name in ("", ")") or name.lower() in KEYWORDS:
            raise self.mistake("a contact is missing here; name one, such as section.1T.vacant")
        if len(self.mentions) == MOST_CONTACTS:
            raise self.mistake(f"this has more than {MOST_CONTACTS} contacts; give a part of it a relay of its own")
        self.mentions.append((name, self._place))
        self._at += 1
        return Contact(name)
