"""The surface on which a diagram is drawn."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, Rect, point_at, text_width
from interlocking.drawing.glossary import FaceWords, Glossary
from interlocking.drawing.labels import Labels
from interlocking.drawing.layout import Layout
from interlocking.plan.model import Heading

_LAYERS = ("ground", "locks", "tracks", "lamps", "trains", "sections", "controls", "buttons")


class Canvas:
    def __init__(self, parent: Element, layout: Layout, glossary: Glossary) -> None:
        self.layout, self.glossary = layout, glossary
        self.labels = Labels()
        self.layer = {name: svg.add(parent, "g", name) for name in _LAYERS}
        self._buttons = Labels()

    def before(self, heading: Heading, distance: float) -> XY:
        """Gives the spot that lies so far short of the end of a track."""
        return point_at(self.layout.leaving(heading.back), distance)

    def label(
        self, parent: Element, near: XY, words: FaceWords | str, size: float, style: str, below: bool = False
    ) -> Rect:
        """Writes words at the nearest place that is free, and gives their box."""
        phrase = FaceWords(words) if isinstance(words, str) else words
        width = text_width(phrase.words, size)
        centre = self.labels.place(near, width, size, below)
        svg.text(parent, centre, phrase._replace(dutch=None), size, style)
        return Rect.around(centre, width, size)

    def touch_to_work(self, button: Element, centre: XY) -> None:
        """Gives a button its place for a finger, which no label and no other control may then take."""
        svg.circle(button, centre, svg.TOUCH / 2, "touch")
        for taken in (self.labels, self._buttons):
            taken.reserve(Rect.around(centre, svg.TOUCH, svg.TOUCH))

    def touch_to_ask(self, asker: Element, over: Rect) -> None:
        """Gives what only asks why a place for a finger, as nearly over it as the buttons allow."""
        width, height = max(over.width, svg.TOUCH), max(over.height, svg.TOUCH)
        svg.touch(asker, self._buttons.nearest_free(over.centre, width, height), width, height)
