"""What there is to say about a level crossing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.equipment.crossing.contacts import CrossingRelays
from interlocking.equipment.crossing.table import Crossing
from interlocking.explain.advice import Phrase
from interlocking.explain.causes import IsUp, State, because
from interlocking.explain.remedies import names
from interlocking.explain.remedies.model import Option, Remedy, await_time, fact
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

    def instructions(self, box: Box) -> Iterator[Phrase]:
        if any(crossing.delays for crossing in box.station.all(Crossing).values()):
            yield Phrase(
                "With a train before it, a signal may wait until the level crossing behind it has warned long enough.",
                "Staat er een trein voor, dan kan een sein wachten tot de overweg erachter lang genoeg "
                "gewaarschuwd heeft.",
            )

    def remedies(self, box: Box) -> Iterator[Remedy]:
        for name, crossing in box.station.all(Crossing).items():
            relays = CrossingRelays(name)
            for route in box.routes:
                if time := crossing.delay_for(route.begin, route.end):
                    yield relays.lets_go(route), partial(_await_warning, name, relays.warned(time))

    def cautions(self, box: Box, is_up: IsUp, signal: str, way: Sequence[Heading]) -> Iterator[Caution]:
        """Names the crossings on the way, and those further on that the signal's route would have switched in."""
        on_the_way = box.plan.marks_on(way, NodeKind.CROSSING)
        for name, crossing in box.station.all(Crossing).items():
            if name in on_the_way or signal in crossing.switched_in_by:
                yield Caution("crossing", name, "is not to be trusted")


def _await_warning(name: str, warned: Contact, state: State) -> Iterator[Option]:
    obstacle = fact(names.crossing(name), "must first warn the road", "moet eerst het wegverkeer waarschuwen")
    yield Option(obstacle, task=await_time(Phrase("wait for that", "wacht daarop"), state.seconds_left(warned)))


def _about_crossing(state: State, name: str) -> list[str]:
    warning = CrossingRelays(name).warning
    if state[warning]:
        return [f"crossing {name} warns: {because(state, warning)}"]
    return [f"crossing {name} is open: no train is coming"]
