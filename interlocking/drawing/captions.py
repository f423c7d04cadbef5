"""A phrase set in a few short lines, with room for its Dutch too."""

from __future__ import annotations

import textwrap
from itertools import count, zip_longest
from xml.etree.ElementTree import Element

from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, text_width
from interlocking.drawing.glossary import FaceWords

LINE = 14


class Caption:
    def __init__(self, phrase: FaceWords, most_lines: int = 1, letters: int = 9) -> None:
        """Breaks the phrase into lines of so many letters, or of more if it would then take too many lines."""
        self.phrase = phrase
        lines = _wrapped(phrase.words, most_lines, letters) or [""]
        dutch = _wrapped(phrase.dutch or "", len(lines), letters)
        self._lines = [
            FaceWords(line, phrase.english, other if dutch else None)
            for line, other in zip_longest(lines, dutch, fillvalue="")
        ]
        self.width = max(text_width(line, svg.TEXT) for line in (*lines, *dutch))
        self.height = LINE * len(lines) if phrase.words else 0

    def draw(self, parent: Element, top: XY, style: str = "") -> None:
        """Writes it downwards from the middle of its top edge."""
        for number, line in enumerate(self._lines):
            if line.words:
                svg.text(parent, top.moved(0, (number + 0.5) * LINE), line, svg.TEXT, style)


def _wrapped(words: str, most_lines: int, letters: int) -> list[str]:
    if most_lines == 1:
        return [words] if words else []
    widths = count(max(letters, len(words) // most_lines))
    attempts = (textwrap.wrap(words, width, break_long_words=False, break_on_hyphens=False) for width in widths)
    return next(lines for lines in attempts if len(lines) <= most_lines)
