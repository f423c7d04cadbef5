"""What is drawn along each track, and how much room that takes."""

from __future__ import annotations

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.drawing.geometry import text_width
from interlocking.drawing.interface import Drawing, PanelDrawing
from interlocking.plan.model import Heading, NodeKind

NAME_SIZE, SMALL_SIZE = 15, 12
BLADE, TOE, WEDGE, JOINT, SIGNAL, END_BUTTON, LAMP, PLATFORM = 28, 8, 40, 5, 40, 28, 24, 64
SIDING = 60


class TrackRoom:
    def __init__(self, box: Box) -> None:
        self._plan = plan = box.station.plan
        self._box = box
        self.end_buttons: dict[Heading, tuple[str, Contact]] = {}
        """By the heading at whose end each lies."""
        ends = {route.end for route in box.table.routes if route.begin in box.worked_signals}
        for heading, node in plan.node_ahead.items():
            end = {
                NodeKind.LINE: node.name,
                NodeKind.BUFFER: plan.section_of(heading) or plan.section_beyond(heading.back),
            }
            name = plan.signal_ahead[heading].name if heading in plan.signal_ahead else end.get(node.kind)
            button = box.one(PanelDrawing).end_button(name) if name and name in ends else None
            if name and button is not None:
                self.end_buttons[heading] = name, button
        self.named_track: dict[str, int] = {}
        """By section: the track that is sure to have room for its lamp and name."""
        for number in sorted(range(len(plan.tracks)), key=self._unfit_for_a_name):
            if section := plan.tracks[number].section:
                self.named_track.setdefault(section, number)
        self.lit_tracks = set(self.named_track.values())
        """Sure to have a lamp: those, and a track of each row that crosses another."""
        for node in (node for node in plan.node_ahead.values() if len(node.legs) == 4):
            for legs in (node.legs[:2], node.legs[2:]):
                if all(len(plan.node_ahead[leg].legs) < 3 for leg in legs) and self.lit_tracks.isdisjoint(
                    leg.track for leg in legs
                ):
                    self.lit_tracks.add(legs[0].track)

    def _unfit_for_a_name(self, track: int) -> tuple[bool, int]:
        ends = [Heading(track, way) for way in (True, False)]
        branch = any(self._plan.node_ahead[end].legs.index(end.back) > 1 for end in ends)
        return branch, -sum(self._plan.node_ahead[end].kind is NodeKind.PLATFORM for end in ends)

    def signal_room(self, name: str) -> float:
        return max(SIGNAL, text_width(name, NAME_SIZE) + 8)

    def at_end(self, heading: Heading) -> float:
        """Gives what is kept clear of lamps at the end of a track."""
        node, signal = self._plan.node_ahead[heading], self._plan.signal_ahead.get(heading)
        room = self.signal_room(signal.name) if signal else 0
        if heading in self.end_buttons:
            room += END_BUTTON
        if len(node.legs) > 2:
            is_toe = len(self._plan.passages[heading]) > 1 and node.kind is NodeKind.POINT
            if is_toe:
                return TOE
            return WEDGE if heading.back in self._plan.signal_ahead else BLADE
        by_kind = {
            NodeKind.DERAILER: BLADE,
            NodeKind.CROSSING: 14,
            NodeKind.LINE: 18,
            NodeKind.PLATFORM: 0,
            NodeKind.DISTANT: 20,
            NodeKind.TREADLE: 12,
        }
        return room + by_kind.get(node.kind, JOINT)

    def room(self, track: int) -> float:
        ends = [Heading(track, way) for way in (True, False)]
        section, between = self._plan.tracks[track].section, 4.0
        if section and track in self.lit_tracks:
            # A name may overhang a joint or a point, but not a signal.
            margin = 12 if all(end in self._plan.signal_ahead for end in ends) else -8
            between = max(LAMP + 4, text_width(section, SMALL_SIZE) + margin)
        for node in (self._plan.node_ahead[end] for end in ends):
            if node.kind is NodeKind.PLATFORM:
                between = max(between, PLATFORM / 2 + 4)
            elif node.kind is NodeKind.BUFFER and section:
                between = max(between, SIDING)
            for drawing in self._box.each(Drawing):
                between = max(between, drawing.room_beside(self._box, node))
        least = sum(map(self.at_end, ends)) + between
        lines = [node.name for end in ends if (node := self._plan.node_ahead[end]).kind is NodeKind.LINE]
        return max([least, *(text_width(self._box.station.line_label(name), SMALL_SIZE) * 0.6 for name in lines)])
