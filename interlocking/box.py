"""A signal box: a station with its routes and the circuit that was built for them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Concatenate, ParamSpec, TypeVar, cast

from interlocking.circuits.expression import Contact, Expr, Owner
from interlocking.circuits.model import Circuit, InputRole
from interlocking.circuits.program import Program
from interlocking.routes.model import ControlTable, Route
from interlocking.rules.aspects import Aspect
from interlocking.rules.attempts import Attempt
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.fittings import Fitting
from interlocking.station.model import Station
from interlocking.text.mistakes import Remark
from interlocking.text.source import Source

SETTLING = 200

_Facet = TypeVar("_Facet")
_Made = TypeVar("_Made")
_Given = ParamSpec("_Given")


@dataclass(frozen=True, eq=False)
class Box(BoxRelays):
    """What a build ends in. Nothing in it can be changed."""

    source: Source
    station: Station
    table: ControlTable
    circuit: Circuit
    warnings: tuple[Remark, ...]
    facets: tuple[object, ...]
    """The words, simulation, drawing and proof of its panel, and then those of each kind of equipment."""
    aspects: Mapping[str, tuple[Aspect, ...]]
    """By signal: those that it can show."""
    published: tuple[str, ...]
    fittings: tuple[Fitting, ...]
    attempts: tuple[Attempt, ...]
    comes_about: Mapping[str, Expr]
    """For a relay that holds itself: what it takes to pick up, which explains it better than its coil does."""
    faults: tuple[Contact, ...]
    """Relays whose picking up goes into the journal as a fault."""
    marked: Mapping[tuple[str, str], tuple[Contact, ...]]
    """By kind and name, the controls that can take a marker, each with the contacts that it works."""
    doubts: Mapping[str, tuple[Contact, ...]]
    """For a permission that outlasts a crash: the relays that are up while it may not act."""
    writable: Mapping[Owner, Contact]
    """The input that is on while all outputs of a thing can be driven, for each thing that has one."""
    may_be_set: Mapping[Route, Expr]
    """What equipment and neighbours demand before a route is set."""
    block_runs: Mapping[str, Expr]
    """By signal: its line runs its way."""
    distant_worked: Mapping[str, Expr]
    """For a distant with a lever of its own: that is thrown."""
    lines_in_use: Mapping[str, Expr]
    """By boundary: a train is on the line there, or is due from it."""

    def each(self, kind: type[_Facet]) -> list[_Facet]:
        """Gives the facets of one kind, such as `Words`. The panel's comes first."""
        return [facet for facet in self.facets if isinstance(facet, kind)]

    def one(self, kind: type[_Facet]) -> _Facet:
        """Gives a facet that only the panel has, such as `Hands`."""
        (facet,) = self.each(kind)
        return facet

    @cached_property
    def program(self) -> Program:
        return Program(self.circuit)

    @cached_property
    def derived(self) -> dict[object, object]:
        """What `per_box` has made of it."""
        return {}

    @property
    def ready_after(self) -> int:
        """The time from the start until empty track counts as vacant and the lines have their direction."""
        times = self.station.times
        return times.vacancy + (times.direction + SETTLING if self.station.open_lines else 0)

    @cached_property
    def public_names(self) -> tuple[str, ...]:
        """The inputs and relays that station files, wiring lists and scenarios may name."""
        circuit = self.circuit
        names = [name for name in self.published if name in circuit]
        names += [self.signals[name].aspect(each.name).name for name, shown in self.aspects.items() for each in shown]
        names += [
            name for name, each in circuit.inputs.items() if each.role not in (InputRole.READABLE, InputRole.START)
        ]
        return tuple(dict.fromkeys([*names, *circuit.outputs, *(relay.name for relay in self.station.relays)]))


def per_box(make: Callable[Concatenate[Box, _Given], _Made]) -> Callable[Concatenate[Box, _Given], _Made]:
    """Makes a thing once for each box and further arguments. The box keeps it, so it goes when the box does."""

    @wraps(make)
    def once(box: Box, /, *given: _Given.args, **named: _Given.kwargs) -> _Made:
        key = make, given, tuple(named.items())
        if key not in box.derived:
            box.derived[key] = make(box, *given, **named)
        return cast(_Made, box.derived[key])

    return once
