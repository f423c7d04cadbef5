"""A circuit as boolean functions, scan after scan. The same encoding feeds the solver and the AIGER export.

A literal is a whole number, and its negative is its negation.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Not, Noted
from interlocking.circuits.model import Circuit

TRUE, FALSE = 1, -1

Network = int | tuple[int, tuple["Network", ...]]
"""A contact, as plus or minus its relay's number; or a sign with the parts that are in series."""


class Logic:
    """The circuit must have its probes. Inputs and relays are numbered from 1, in the order of the scan."""

    def __init__(self, circuit: Circuit) -> None:
        self.number = {name: number for number, name in enumerate(circuit.names, start=1)}
        self.inputs = range(1, len(circuit.inputs) + 1)
        self.delays = {self.number[name]: relay.delay for name, relay in circuit.relays.items() if relay.delay}
        self.latched = {self.number[name] for name, relay in circuit.relays.items() if relay.latched}
        self.coils: dict[int, Network] = {}
        self.reads: dict[int, tuple[int, ...]] = {}
        for name, relay in circuit.relays.items():
            number = self.number[name]
            self.coils[number], self.reads[number] = self.network(relay.coil)
        self.memoryless = {
            number for number, reads in self.reads.items() if max(reads, default=0) < number
        } - self.delays.keys()
        """Relays whose state after a scan follows from the others' after that same scan."""

    def network(self, expr: Expr) -> tuple[Network, tuple[int, ...]]:
        """Gives a network with the numbers of its contacts."""
        reads: set[int] = set()
        return self._translate(expr, 1, reads), tuple(reads)

    def _translate(self, expr: Expr, sign: int, reads: set[int]) -> Network:
        if isinstance(expr, Contact):
            reads.add(number := self.number[expr.name])
            return sign * number
        if isinstance(expr, Not):
            return self._translate(expr.inner, -sign, reads)
        if isinstance(expr, Noted):
            return self._translate(expr.inner, sign, reads)
        assert isinstance(expr, AllOf | AnyOf)
        inner = 1 if isinstance(expr, AllOf) else -1
        return sign * inner, tuple([self._translate(part, inner, reads) for part in expr.parts])


class Gates:
    """Makes each and-gate once. A subclass says what becomes of it."""

    def __init__(self) -> None:
        self.count = TRUE
        self._made: dict[frozenset[int], int] = {}

    def fresh(self) -> int:
        self.count += 1
        return self.count

    def all_of(self, literals: Iterable[int]) -> int:
        parts = frozenset(literals)
        if FALSE in parts:
            return FALSE
        if TRUE in parts:
            parts -= {TRUE}
        if len(parts) < 2:
            return next(iter(parts), TRUE)
        gate = self._made.get(parts)
        if gate is None:
            gate = self._made[parts] = self.fresh()
            self.define(gate, parts)
        return gate

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of([-literal for literal in literals])

    def define(self, gate: int, parts: frozenset[int]) -> None:
        raise NotImplementedError


class Start(Protocol):
    """The state before the first scan, and how time goes on from there."""

    def state(self, frames: ScanFrames, number: int) -> int | None:
        """Gives a relay's state at the start. None lets a memoryless relay follow its coil."""

    def timed(self, frames: ScanFrames, frame: int, number: int) -> int: ...

    def keeps_power(self, frames: ScanFrames, frame: int) -> int:
        """Gives False where the power is cut just before this scan."""


class ScanFrames:
    """A circuit's states, scan after scan.

    Frame 0 is the start, and frame n the state after n scans. Only what is asked for, and its cone, is encoded.
    """

    def __init__(self, logic: Logic, gates: Gates, start: Start) -> None:
        self.logic = logic
        self.gates = gates
        self.start = start
        self.known: list[dict[int, int]] = []

    def value(self, frame: int, number: int) -> int:
        known = self.known
        known.extend({} for _ in range(frame + 1 - len(known)))
        pending = [(frame, number)]
        while pending:
            at, wanted = pending[-1]
            if wanted in known[at]:
                pending.pop()
            elif (literal := self._without_coil(at, wanted)) is not None:
                known[at][wanted] = literal
            elif missing := self._missing(at, wanted):
                pending += missing
            elif wanted in self.logic.delays:
                known[at][wanted] = self.start.timed(self, at, wanted)
            else:
                known[at][wanted] = self._conducts(self.logic.coils[wanted], wanted, known[at], self._left(at, wanted))
        return known[frame][number]

    def _left(self, frame: int, reader: int) -> dict[int, int]:
        """Gives what a relay finds of itself and of later ones, from the scan before."""
        before, power = self.known[frame - 1], self.start.keeps_power(self, frame)
        if power == TRUE:
            return before
        return {
            read: before[read] if read in self.logic.latched else self.gates.all_of([before[read], power])
            for read in self.logic.reads[reader]
            if read >= reader
        }

    def after(self, frame: int, network: Network, reads: Iterable[int]) -> int:
        """Gives whether a network that is not part of the circuit conducts after that scan."""
        values = {number: self.value(frame, number) for number in reads}
        return self._conducts(network, 0, values, values)

    def fed(self, frame: int, timer: int) -> int:
        return self.value(frame, timer - 1)

    def _without_coil(self, frame: int, number: int) -> int | None:
        if frame == 0:
            return self.start.state(self, number)
        return self.gates.fresh() if number in self.logic.inputs else None

    def _missing(self, frame: int, number: int) -> list[tuple[int, int]]:
        now, before = self.known[frame], self.known[frame - 1]
        return [
            (frame, read) if read < number else (frame - 1, read)
            for read in self.logic.reads[number]
            if read not in (now if read < number else before)
        ]

    def _conducts(self, network: Network, own: int, now: dict[int, int], before: dict[int, int]) -> int:
        if isinstance(network, int):
            if network > 0:
                return (now if network < own else before)[network]
            return -(now if -network < own else before)[-network]
        return network[0] * self.gates.all_of([self._conducts(part, own, now, before) for part in network[1]])
