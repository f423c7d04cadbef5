"""The written order to pass a signal at stop, with all that the driver may not rely on.

After the appendix to the Uitgeest manual, articles 7(7) and 9, "Storing IJmuiden" 2 in the manual of Santpoort Noord,
and chapter V(3) of the manual of the electric frames.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from interlocking.box import Box
from interlocking.explain.causes import IsUp
from interlocking.explain.status import occupation_of, position_of
from interlocking.explain.words import Caution, PanelWords, Words
from interlocking.plan.model import Heading, NodeKind, Passage, Position, Signal
from interlocking.simulation.blades import Blades

_SECTION_WORDS = {"occupied": "reads occupied", "unreadable": "cannot be read", "lost": "has lost its train"}


@dataclass(frozen=True)
class WrittenOrder:
    train: str
    signal: str
    showing: str
    """Why the signal gives the train no authority."""
    end: str
    cautions: tuple[Caution, ...]

    def mentions(self, kind: str, name: str, words: str = "") -> bool:
        said = (Caution("signal", self.signal, self.showing), *self.cautions)
        return any((each.kind, each.name) == (kind, name) and words in each.words for each in said)

    def __str__(self) -> str:
        leave = f"train {self.train} may pass signal {self.signal}, which {self.showing}, and go on sight to {self.end}"
        return "; ".join([f"written order: {leave}", *(f"{c.kind} {c.name} {c.words}" for c in self.cautions)])


class OrderBook:
    def __init__(self, box: Box, is_up: IsUp, blades: Blades) -> None:
        self._box, self._plan, self._is_up, self._blades = box, box.station.plan, is_up, blades
        self.latest: WrittenOrder | None = None

    def write(self, train: str, signal: Signal, showing: str) -> WrittenOrder:
        way = self._way_from(signal)
        headings = [passage.to for passage in way]
        cautions = [*self._points(signal, way), *self._sections(headings)]
        for words in self._box.each(Words):
            cautions += words.cautions(self._box, self._is_up, signal.name, headings)
        self.latest = WrittenOrder(train, signal.name, showing, self._end_of(headings[-1]), tuple(cautions))
        return self.latest

    def _way_from(self, signal: Signal) -> list[Passage]:
        """Gives the way that a train will take from a signal.

        Up to a signal, lantern, line or buffer. Past a point that lies neither way, it goes as that is set.
        """
        way, heading = dict[Heading, Passage](), signal.heading
        while onward := self._plan.passages[heading]:
            passage = min(onward, key=self._how_far_off)
            if (heading := passage.to) in way:
                break
            way[heading] = passage
            if heading in self._plan.signal_ahead or heading in self._plan.lantern_ahead:
                break
        return list(way.values())

    def _how_far_off(self, passage: Passage) -> tuple[bool, int]:
        points = self._box.points
        is_set = sum(self._is_up(points[lie.point].ordered(lie.position).name) for lie in passage.needs)
        return self._blades.first_wrong(passage.needs) is not None, len(passage.needs) - is_set

    def _end_of(self, heading: Heading) -> str:
        if signal := self._plan.signal_ahead.get(heading):
            return f"signal {signal.name}"
        if lantern := self._plan.lantern_ahead.get(heading):
            return str(lantern)
        node = self._plan.node_ahead[heading]
        return f"line {node.name}" if node.kind is NodeKind.LINE else "the buffer"

    def _points(self, signal: Signal, way: list[Passage]) -> Iterator[Caution]:
        """Gives the cautions about points.

        All that are run over are to be looked at, even locked ones. A flank point is named only if it is not.
        """
        run_over = {lie.point: lie.position for passage in way for lie in passage.needs}
        routes = self._box.table.starting_at(signal.name)
        visits = next((route.visits for route in routes if run_over.items() <= route.points.items()), ())
        sections = {self._plan.section_of(passage.to) for passage in way}
        flank = {name: lie for visit in visits if visit.section in sections for name, lie in visit.flank.items()}
        lying = self._box.lying
        for name, position in run_over.items():
            stands = self._wrong_with(name, position) or "is locked"
            yield Caution("point", name, f"must lie {lying(name, position)}, and {stands}")
        for name, position in flank.items():
            if name not in run_over and (trouble := self._wrong_with(name, position)):
                yield Caution("point", name, f"must lie {lying(name, position)} for flank protection, and {trouble}")

    def _wrong_with(self, point: str, position: Position) -> str:
        if doubt := self._box.one(PanelWords).doubt_about(self._is_up, point):
            return doubt
        if (lying := position_of(self._box, self._is_up, point)) is not position:
            return f"lies {lying}" if lying else "is not detected"
        return "" if self._is_up(self._box.points[point].locked.name) else "is not locked"

    def _sections(self, headings: list[Heading]) -> Iterator[Caution]:
        for name in dict.fromkeys(filter(None, map(self._plan.section_of, headings))):
            if words := _SECTION_WORDS.get(occupation_of(self._box, self._is_up, name)):
                yield Caution("section", name, words)
