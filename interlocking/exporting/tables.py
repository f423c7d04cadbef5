"""The control table, and a frame's locking table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from interlocking.box import Box
from interlocking.frames.frame import Frame
from interlocking.routes.model import Positions, Route


@dataclass(frozen=True)
class TextTable:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""


def control_table(box: Box, most_conflicts: int | None = None) -> TextTable:
    def conflicts(route: Route) -> str:
        others = box.table.conflicts[route]
        if most_conflicts and len(others) > most_conflicts:
            return f"{len(others)} routes"
        return " ".join(each.id for each in others)

    rows = [
        (
            each.id,
            " ".join(each.sections),
            _lies(each.points),
            _lies(each.flank),
            "; ".join(_notes(box, each)),
            conflicts(each),
        )
        for each in box.table.routes
    ]
    return TextTable(("Route", "Sections", "Points", "Flank", "Notes", "Conflicts"), rows, "N normal, R reverse")


def levers_of(box: Box, route: Route) -> list[str]:
    locking = box.frame.locking if box.frame else None
    return [str(throw) for throw in (*locking.handles(route), *locking.clearers(route))] if locking else []


def locking_table(frame: Frame) -> TextTable:
    locking = frame.locking
    rows = [
        (
            str(plate.throw),
            lever.kind,
            plate.route.id if plate.route else plate.throw.gives or lever.works or plate.throw.distant or "",
            *(", ".join(each) for each in (plate.reverse, plate.normal, plate.thrown, plate.keys, plate.excludes)),
            locking.release[plate.route] if plate.route else "",
        )
        for lever in locking.levers.values()
        for plate in locking.plates(lever)
    ]
    headings = ("Lever", "Kind", "Serves", "Reversed", "Normal", "Thrown", "Keys", "Excludes", "Released by")
    return TextTable(headings, rows, "The locking: what each lever needs of the others")


def _lies(positions: Positions) -> str:
    return " ".join(f"{point}:{position[0].upper()}" for point, position in positions.items())


def _notes(box: Box, route: Route) -> list[str]:
    notes = []
    if levers := levers_of(box, route):
        notes.append(f"lever {', '.join(levers)}")
    if route.on_sight_only:
        notes.append("on sight only")
    elif route.speed:
        notes.append(f"{route.speed} km/h")
    if not route.preferred:
        notes.append("alternative")
    if route.requested:
        notes.append(f"requests {_lies(route.requested)}")
    if route.overlap:
        notes.append(f"overlap {' '.join(route.overlap.sections)} {_lies(route.overlap.points)}".strip())
    if route.crossings:
        notes.append(f"crossing {', '.join(route.crossings)}")
    return notes + boards_on(box, route)


def boards_on(box: Box, route: Route) -> list[str]:
    """Gives the boards and lanterns that face a route's train."""
    return list(dict.fromkeys(str(board) for board in box.station.plan.boards if board.heading in route.headings))
