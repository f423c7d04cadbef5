"""The control table, and the tables that a panel adds to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from interlocking.box import Box
from interlocking.routes.model import Positions, Route


@dataclass(frozen=True)
class TextTable:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""


class Papers:
    """What a panel adds to the tables that are kept in the relay room. A relay panel adds nothing."""

    def levers_of(self, route: Route) -> list[str]:
        return []

    def locking_table(self) -> TextTable | None:
        return None

    def plates(self) -> str | None:
        """Gives the plates of its levers, as SVG for printing."""
        return None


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


def _lies(positions: Positions) -> str:
    return " ".join(f"{point}:{position[0].upper()}" for point, position in positions.items())


def _notes(box: Box, route: Route) -> list[str]:
    notes = []
    if levers := box.one(Papers).levers_of(route):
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
