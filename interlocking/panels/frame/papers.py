"""A frame on paper: its locking table and its plates."""

from __future__ import annotations

from interlocking.exporting.tables import Papers, TextTable
from interlocking.panels.frame.drawing.plates import printed_plates
from interlocking.panels.frame.frame import Frame
from interlocking.routes.model import Route


class FramePapers(Papers):
    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def levers_of(self, route: Route) -> list[str]:
        locking = self._frame.locking
        if not route.by_lever:
            return []
        return [str(throw) for throw in (*locking.handles(route), *locking.clearers(route))]

    def plates(self) -> str:
        return printed_plates(self._frame)

    def locking_table(self) -> TextTable:
        locking = self._frame.locking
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
