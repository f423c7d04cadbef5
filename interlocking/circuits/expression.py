"""Networks of contacts: what a coil hangs on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple


class Meaning(NamedTuple):
    """What it says about the railway that a relay is up, or down. Empty where its own contacts say it better."""

    up: str = ""
    down: str = ""


class Owner(NamedTuple):
    """What an input or relay belongs to, such as signal 2. The panel's lamps and a station's own are the box's."""

    kind: str = "box"
    name: str = ""


class Restrictive(Enum):
    """The state in which an input, relay or output allows the least."""

    OFF = auto()
    ON = auto()
    NEITHER = auto()
    """Nothing outside the circuit may take either state for the safer one."""


class Expr:
    __slots__ = ()

    def __and__(self, other: Expr) -> Expr:
        return all_of((self, other))

    def __or__(self, other: Expr) -> Expr:
        return any_of((self, other))

    def __invert__(self) -> Expr:
        if isinstance(self, Not):
            return self.inner
        if self is ALWAYS:
            return NEVER
        return ALWAYS if self is NEVER else Not(self)

    def __bool__(self) -> bool:
        raise TypeError("a contact has no value while the circuit is being built; use &, | and ~")


@dataclass(frozen=True, slots=True)
class Contact(Expr):
    """A contact that is closed while the input or relay of this name is energised."""

    name: str
    meaning: Meaning = field(default=Meaning(), compare=False, repr=False)
    owner: Owner = field(default=Owner(), compare=False, repr=False)
    restrictive: Restrictive = field(default=Restrictive.NEITHER, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Not(Expr):
    inner: Expr


@dataclass(frozen=True, slots=True)
class AllOf(Expr):
    """Networks in series."""

    parts: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class AnyOf(Expr):
    """Networks in parallel."""

    parts: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Noted(Expr):
    """A part of a network with its railway reason. It conducts exactly as `inner` does."""

    inner: Expr
    meaning: Meaning


ALWAYS: Expr = AllOf(())
NEVER: Expr = AnyOf(())


def all_of(parts: Iterable[Expr]) -> Expr:
    return _combine(AllOf, parts, neutral=ALWAYS, deciding=NEVER)


def any_of(parts: Iterable[Expr]) -> Expr:
    return _combine(AnyOf, parts, neutral=NEVER, deciding=ALWAYS)


def none_of(parts: Iterable[Expr]) -> Expr:
    return all_of(~part for part in parts)


def _combine(kind: type[AllOf] | type[AnyOf], parts: Iterable[Expr], neutral: Expr, deciding: Expr) -> Expr:
    flat: list[Expr] = []
    for part in parts:
        if part is deciding:
            return deciding
        if isinstance(part, kind):
            flat += part.parts
        else:
            flat.append(part)
    if not flat:
        return neutral
    return flat[0] if len(flat) == 1 else kind(tuple(flat))


def noted(inner: Expr, *, closed: str = "", opened: str = "") -> Expr:
    """Gives a part of a network the words that explain it, for when it conducts and for when it does not."""
    if (inner is ALWAYS and not closed) or (inner is NEVER and not opened):
        return inner
    return Noted(inner, Meaning(closed, opened))


def contacts_in(expr: Expr) -> Iterator[Contact]:
    pending = [expr]
    while pending:
        part = pending.pop()
        if isinstance(part, Contact):
            yield part
        elif isinstance(part, Not | Noted):
            pending.append(part.inner)
        elif isinstance(part, AllOf | AnyOf):
            pending += reversed(part.parts)


def with_contacts(expr: Expr, others: Mapping[str, Expr]) -> Expr:
    """Gives a network with others in place of the contacts of these names, and without its notes."""
    match expr:
        case Contact(name):
            return others.get(name, expr)
        case Not(inner):
            return ~with_contacts(inner, others)
        case Noted(inner):
            return with_contacts(inner, others)
        case AllOf(parts):
            return all_of(with_contacts(part, others) for part in parts)
        case AnyOf(parts):
            return any_of(with_contacts(part, others) for part in parts)
    raise TypeError(expr)


def conducts(expr: Expr, is_up: Callable[[str], bool]) -> bool:
    match expr:
        case Contact(name):
            return is_up(name)
        case Not(inner):
            return not conducts(inner, is_up)
        case Noted(inner):
            return conducts(inner, is_up)
        case AllOf(parts):
            return all(conducts(part, is_up) for part in parts)
        case AnyOf(parts):
            return any(conducts(part, is_up) for part in parts)
    raise TypeError(expr)
