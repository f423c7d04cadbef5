"""Hands the lines' properties to the proof, with their assumptions and the invariants that tie them to the relays."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.invariant import Invariant
from interlocking.equipment.line.contacts import LineRelays
from interlocking.equipment.line.properties import (
    blocks_hold_one_train,
    in_block,
    lines_have_one_direction,
    onto,
    remembering_lines,
)
from interlocking.equipment.line.relays import routes_onto
from interlocking.equipment.line.table import Line
from interlocking.proof.interface import Proof, Routes, Tie
from interlocking.proof.properties.holding import Debt
from interlocking.proof.properties.power_cuts import Stranded
from interlocking.proof.properties.watch import Watch
from interlocking.station.choices import Way
from interlocking.station.model import Station


class LineProof(Proof):
    def add_properties(self, box: Box, watch: Watch, routes: Routes) -> None:
        lines_have_one_direction(watch)
        blocks_hold_one_train(watch)

    def invariants(self, box: Box, watch: Watch, routes: Routes) -> Iterator[Tie]:
        for line in remembering_lines(watch):
            yield "", Invariant(in_block(watch, line.name), LineRelays(line.name).occupied)
        for line in box.station.all(Line).values():
            if line.two_way:
                yield from _direction_invariants(box, watch, line)

    def assumptions(self, station: Station) -> Iterator[str]:
        lines = station.all(Line)
        if any(line.remembers and line.runs is Way.IN for line in lines.values()):
            yield "TREIN BINNEN is pressed only for a train that was seen to come in whole."
        for name, line in lines.items():
            if line.arrived_when:
                yield f'A train from line {name} has come in whole when "{line.arrived_when.text}".'
        if lines:
            yield "A neighbour sends a train only while we give it the line, and reports one in only when it has come."


def _direction_invariants(box: Box, watch: Watch, line: Line) -> Iterator[Tie]:
    asks, gives = LineRelays(line.name).outgoing("asks"), LineRelays(line.name).outgoing("gives")
    for stretch in onto(watch, line):
        if not box.station.signals[stretch.signal].block:
            stranded = Stranded(watch, stretch)
            for owed in (*Debt(watch, stretch).owed[-1:], stranded.coming, stranded.on_it):
                yield stretch.signal, Invariant(owed, asks)
    for route in routes_onto(box.table, line):
        relays = box.routes[route]
        yield route.begin, Invariant(relays.held | relays.awaited | relays.travelled, ~gives)
