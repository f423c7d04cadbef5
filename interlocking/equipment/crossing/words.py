"""What there is to say about a level crossing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from interlocking.box import Box
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.equipment.crossing.table import Crossing
from interlocking.explain.causes import IsUp, State, because
from interlocking.explain.words import Caution, ChangeWords, Topic, Words
from interlocking.plan.model import Heading, NodeKind


class CrossingWords(Words):
    def topics(self, box: Box) -> Iterator[Topic]:
        yield Topic("crossing", box.station.all(Crossing), _about_crossing, main_relays=("warning",))

    def changes(self, box: Box) -> Iterator[ChangeWords]:
        for name in box.station.all(Crossing):
            yield ChangeWords(
                CrossingRelays(name).warning, f"crossing {name} warns", f"crossing {name} is open", routine=True
            )

    def instructions(self, box: Box) -> Iterator[str]:
        if any(crossing.delays for crossing in box.station.all(Crossing).values()):
            yield "With a train before it, a signal may wait until the level crossing behind it has warned long enough."

    def cautions(self, box: Box, is_up: IsUp, signal: str, way: Sequence[Heading]) -> Iterator[Caution]:
        """Names the crossings on the way, and those further on that the signal's route would have switched in."""
        on_the_way = box.plan.marks_on(way, NodeKind.CROSSING)
        for name, crossing in box.station.all(Crossing).items():
            if name in on_the_way or signal in crossing.switched_in_by:
                yield Caution("crossing", name, "is not to be trusted")


def _about_crossing(state: State, name: str) -> list[str]:
    warning = CrossingRelays(name).warning
    if state[warning]:
        return [f"crossing {name} warns: {because(state, warning)}"]
    return [f"crossing {name} is open: no train is coming"]
