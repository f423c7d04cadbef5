"""The proof of a line: each box by itself, and then each boundary from what its two boxes have been shown to keep."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from interlocking.proof.boundaries import follower_of, way_to_danger
from interlocking.proof.properties import handshakes
from interlocking.proof.properties.handshakes import HANDSHAKES
from interlocking.proof.result import Result, Verdict
from interlocking.station.fitted import Boundary, HandshakeKind

ASSUMPTIONS = (
    "The link may delay, lose and repeat any message. Nobody forges one, and a box that starts again has its latches.",
    "A boundary that is wired has no broken or crossed wire.",
    "A train is reported in only when it has come.",
)


class BoundarySide(NamedTuple):
    box: str
    boundary: Boundary


def boundary_verdicts(
    joins: Iterable[tuple[BoundarySide, BoundarySide]], of_boxes: Mapping[str, tuple[Verdict, ...]]
) -> Iterator[Verdict]:
    """Gives a verdict for each join that has a handshake."""
    ways: dict[HandshakeKind, list[str] | None] = {}
    for own, other in joins:
        if kind := own.boundary.handshake:
            if kind not in ways:
                ways[kind] = way_to_danger(HANDSHAKES[kind], follower_of(HANDSHAKES[kind]))
            yield _verdict(own, other, ways[kind], of_boxes)


def _verdict(
    own: BoundarySide, other: BoundarySide, way: list[str] | None, of_boxes: Mapping[str, tuple[Verdict, ...]]
) -> Verdict:
    local, never = "one-train-a-block", "no block is given to two trains"
    if own.boundary.handshake is HandshakeKind.DIRECTION:
        local, never = "one-direction", "the track is never given to both ends"
    name = f"{own.box}:{own.boundary.name}/{other.box}:{other.boundary.name}"
    claim = f"Whatever the link delays or loses, {never}"
    if way:
        return Verdict(name, claim, Result.VIOLATED, "; ".join(way))
    for box in (own.box, other.box):
        for each in of_boxes[box]:
            if each.name in (handshakes.NAME, local) and each.result is not Result.PROVED:
                return Verdict(name, claim, Result.UNDECIDED, f"it rests on {box}/{each.name}, which is {each.result}")
    return Verdict(name, claim, Result.PROVED)
