"""Boxes, and which boundary meets which."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from interlocking.box import Box
from interlocking.proof.lines import BoundarySide
from interlocking.text.source import Source


@dataclass(frozen=True)
class BoundaryEnd:
    """One box's side of a boundary: a line, a consent or a block instrument."""

    box: str
    kind: str
    name: str
    line_out: str | None
    line_in: str | None
    says: tuple[str, ...]
    hears: tuple[str, ...]
    optional: tuple[str, ...]

    @property
    def prefix(self) -> str:
        return f"{self.kind}.{self.name}"

    def __str__(self) -> str:
        return f"{self.name} of {self.box}"


@dataclass(frozen=True)
class Join:
    """Two ends that meet, as the box with the `own` end sees them."""

    own: BoundaryEnd
    other: BoundaryEnd

    @property
    def back(self) -> Join:
        return Join(self.other, self.own)

    @cached_property
    def key(self) -> str:
        """Gives the name under which its own end speaks in a message."""
        return f"{self.own.name} {self.other.name}"


@dataclass(frozen=True, eq=False)
class LineOfBoxes:
    """The boxes of a line file, and their joins."""

    source: Source
    name: str
    topic: str
    silence: int
    boxes: Mapping[str, Box]
    joins: tuple[Join, ...]
    box_names: tuple[str, ...]
    """All that the line file has, built or not."""

    @property
    def sides(self) -> list[tuple[BoundarySide, BoundarySide]]:
        """The two sides of each join, as the proof needs them."""
        return [(self._side(join.own), self._side(join.other)) for join in self.joins]

    def _side(self, end: BoundaryEnd) -> BoundarySide:
        boundaries = self.boxes[end.box].station.boundaries
        return BoundarySide(end.box, next(each for each in boundaries if each.prefix == end.prefix))

    def joins_of(self, box: str) -> Iterator[Join]:
        return (each for join in self.joins for each in (join, join.back) if each.own.box == box)


def ends_of(name: str, box: Box) -> dict[str, BoundaryEnd]:
    """Gives a box's boundaries by name."""
    circuit = box.circuit

    def contacts(names: Mapping[str, object], prefix: str) -> tuple[str, ...]:
        own = (each.removeprefix(prefix) for each in names if each.startswith(prefix))
        return tuple(each for each in own if "." not in each)

    return {
        each.name: BoundaryEnd(
            name,
            each.kind,
            each.name,
            each.line_out,
            each.line_in,
            contacts(circuit.outputs, f"{each.prefix}.out."),
            contacts(circuit.inputs, f"{each.prefix}.in."),
            each.optional,
        )
        for each in box.station.boundaries
    }
