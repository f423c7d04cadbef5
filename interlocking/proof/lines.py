"""The proof of a line: each box by itself, and then each boundary from what its two boxes have been shown to keep."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from interlocking.lines.model import Join, LineOfBoxes
from interlocking.proof.boundaries import follower_of, way_to_danger
from interlocking.proof.properties import handshakes
from interlocking.proof.properties.handshakes import DIRECTION, Handshake, roles
from interlocking.proof.result import Result, Verdict

ASSUMPTIONS = (
    "The link may delay, lose and repeat any message. Nobody forges one, and a box that starts again has its latches.",
    "A boundary that is wired has no broken or crossed wire.",
    "A train is reported in only when it has come.",
)


def boundary_verdicts(line_of_boxes: LineOfBoxes, of_boxes: Mapping[str, tuple[Verdict, ...]]) -> Iterator[Verdict]:
    ways: dict[int, list[str] | None] = {}
    for join in line_of_boxes.joins:
        if handshake := _handshake_of(line_of_boxes, join):
            if id(handshake) not in ways:
                ways[id(handshake)] = way_to_danger(handshake, follower_of(handshake))
            yield _verdict(join, handshake, ways[id(handshake)], of_boxes)


def _handshake_of(line_of_boxes: LineOfBoxes, join: Join) -> Handshake | None:
    return next(
        (each for at, each, _ in roles(line_of_boxes.boxes[join.own.box].station) if at == join.own.prefix), None
    )


def _verdict(
    join: Join, handshake: Handshake, way: list[str] | None, of_boxes: Mapping[str, tuple[Verdict, ...]]
) -> Verdict:
    local, never = "one-train-a-block", "no block is given to two trains"
    if handshake is DIRECTION:
        local, never = "one-direction", "the track is never given to both ends"
    name = f"{join.own.box}:{join.own.name}/{join.other.box}:{join.other.name}"
    claim = f"Whatever the link delays or loses, {never}"
    if way:
        return Verdict(name, claim, Result.VIOLATED, "; ".join(way))
    for box in (join.own.box, join.other.box):
        for each in of_boxes[box]:
            if each.name in (handshakes.NAME, local) and each.result is not Result.PROVED:
                return Verdict(name, claim, Result.UNDECIDED, f"it rests on {box}/{each.name}, which is {each.result}")
    return Verdict(name, claim, Result.PROVED)
