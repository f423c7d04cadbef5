"""The surface on which a diagram is drawn."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, point_at, text_width
from interlocking.drawing.labels import Labels
from interlocking.drawing.layout import Layout
from interlocking.plan.model import Heading

_LAYERS = ("ground", "locks", "tracks", "lamps", "trains", "controls")


class Canvas:
    def __init__(self, parent: Element, layout: Layout) -> None:
        self.layout = layout
        self.labels = Labels()
        self.layer = {name: svg.add(parent, "g", name) for name in _LAYERS}

    def before(self, heading: Heading, distance: float) -> XY:
        """Gives the spot that lies so far short of the end of a track."""
        return point_at(self.layout.leaving(heading.back), distance)

    def label(self, parent: Element, near: XY, words: str, size: float, style: str, below: bool = False) -> None:
        """Writes words at the nearest place that is free."""
        centre = self.labels.place(near, text_width(words, size), size, below)
        svg.text(parent, centre, words, size, style)
