"""What is drawn along each track, and how much room that takes.

The diagram is a grid of tiles. A joint lies on the edge of one. Any other node, a knob, an end button and a track lamp
each have a tile to themselves, which is large enough for a finger.
"""

from __future__ import annotations

from collections import Counter

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.drawing.geometry import HALF, TILE, text_width, whole_tiles
from interlocking.drawing.interface import Drawing, PanelDrawing
from interlocking.drawing.svg import TEXT
from interlocking.plan.model import Heading, NodeKind
from interlocking.rules.fittings import Lamp

NAME_SIZE = 13
SIDING = 2 * TILE


class TrackRoom:
    def __init__(self, box: Box) -> None:
        self._plan = plan = box.station.plan
        self._box, self._drawings = box, list(box.each(Drawing))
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
        """By section: the track that is sure to have room for its lamps and name."""
        for number in sorted(range(len(plan.tracks)), key=self._unfit_for_a_name):
            if section := plan.tracks[number].section:
                self.named_track.setdefault(section, number)
        self._lamps = Counter(self.named_track.values())
        """How many lamps each track must have room for."""
        self._lamps.update(self.named_track[each.section] for each in own_track_lamps(box) if each.section)
        for node in (node for node in plan.node_ahead.values() if len(node.legs) == 4):
            for legs in (node.legs[:2], node.legs[2:]):
                is_plain = all(len(plan.node_ahead[leg].legs) < 3 for leg in legs)
                if is_plain and not any(self._lamps[leg.track] for leg in legs):
                    self._lamps[legs[0].track] = 1
        self._at_ends = {heading: self._room_at_end(heading) for heading in plan.node_ahead}
        self._lengths = [self._length(track) for track in range(len(plan.tracks))]

    def _unfit_for_a_name(self, track: int) -> tuple[bool, int, bool, bool]:
        ends = _ends(track)
        nodes = [self._plan.node_ahead[end] for end in ends]
        places = [node.legs.index(end.back) for node, end in zip(nodes, ends, strict=True)]
        platforms = sum(node.kind is NodeKind.PLATFORM for node in nodes)
        return max(places) > 1, -platforms, not self._has_wedge(track), any(map(self._is_in_a_fork, ends))

    def _has_wedge(self, track: int) -> bool:
        """Gives whether the track needs a spare tile, to keep a signal clear of the branch that leaves beside it."""
        return any(
            self._is_in_a_fork(end)
            and self._plan.node_ahead[end].legs[2:] != (end.back,)
            and any(leg.back in self._plan.signal_ahead for leg in self._plan.node_ahead[end.back].legs)
            for end in _ends(track)
        )

    def _is_in_a_fork(self, end: Heading) -> bool:
        """Gives whether another track leaves the node ahead on the same side as this one."""
        return sum(leg.rightwards != end.rightwards for leg in self._plan.node_ahead[end].legs) > 1

    def has_lamp(self, track: int) -> bool:
        return self._lamps[track] > 0

    def signal_room(self, name: str) -> int:
        symbol = 2 * TILE if self._box.one(PanelDrawing).arms(self._box, name) else TILE
        return whole_tiles(max(text_width(name, NAME_SIZE), symbol))

    def at_end(self, heading: Heading) -> int:
        """Gives what the end of a track keeps for its node, signal and end button."""
        return self._at_ends[heading]

    def room(self, track: int) -> int:
        """Gives the length that a level track needs."""
        return self._lengths[track]

    def _room_at_end(self, heading: Heading) -> int:
        signal = self._plan.signal_ahead.get(heading)
        room = 0 if self._plan.node_ahead[heading].kind is NodeKind.JOINT else HALF
        room += self.signal_room(signal.name) if signal else 0
        return room + (TILE if heading in self.end_buttons else 0)

    def _length(self, track: int) -> int:
        ends, section = _ends(track), self._plan.tracks[track].section
        at_ends = sum(map(self.at_end, ends))
        needs: list[float] = [TILE * self._lamps[track], TILE if self._has_wedge(track) or not at_ends else 0]
        if section and self.has_lamp(track):
            needs.append(text_width(section, TEXT) + self._margin_of_a_name(track))
        for node in (self._plan.node_ahead[end] for end in ends):
            if node.kind is NodeKind.BUFFER and section:
                needs.append(SIDING - at_ends + HALF)
            elif node.kind is NodeKind.LINE:
                needs.append(text_width(self._box.station.line_label(node.name), TEXT) * 0.6 - at_ends)
            needs += (drawing.room_beside(self._box, node) for drawing in self._drawings)
        return at_ends + whole_tiles(max(needs))

    def _margin_of_a_name(self, track: int) -> int:
        """A section's name may overhang a joint or a point, but not a signal or a branch."""
        if self._has_wedge(track):
            return HALF - 4
        return 6 if all(end in self._plan.signal_ahead for end in _ends(track)) else -8


def own_track_lamps(box: Box) -> list[Lamp]:
    """Gives the station's own lamps that lie in a track."""
    return [each for each in box.fittings if isinstance(each, Lamp) and each.section]


def _ends(track: int) -> list[Heading]:
    return [Heading(track, True), Heading(track, False)]
