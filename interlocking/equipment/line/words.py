"""What there is to say about an open line."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.equipment.line.contacts import LineRelays
from interlocking.equipment.line.remedies import line_goal, line_remedies
from interlocking.equipment.line.table import Direction, Line
from interlocking.explain.advice import Banner, Phrase
from interlocking.explain.causes import State, because
from interlocking.explain.hindrances import remedy
from interlocking.explain.remedies.model import Goal, Remedy
from interlocking.explain.words import ChangeWords, Topic, Words
from interlocking.rules.attempts import Wish
from interlocking.station.choices import Way


class LineWords(Words):
    def topics(self, box: Box) -> Iterator[Topic]:
        yield Topic(
            "line",
            box.plan.lines,
            _about_line,
            main_relays=("outward", "occupied"),
            wish=lambda _, name, way: Wish("line", name, "out"),
        )

    def changes(self, box: Box) -> Iterator[ChangeWords]:
        for name, line in box.station.all(Line).items():
            if line.two_way:
                for relay in (LineRelays(name).inward, LineRelays(name).outward):
                    yield ChangeWords(relay, relay.meaning.up, routine=True)

    def instructions(self, box: Box) -> Iterator[Phrase]:
        lines = box.station.all(Line).values()
        if any(line.direction in (Direction.OURS, Direction.THEIRS) for line in lines):
            yield Phrase(
                "A route onto a line needs the line's arrow to point outwards.",
                "Een rijweg naar de vrije baan kan alleen als de pijl van die lijn naar buiten wijst.",
            )
        if any(line.direction is Direction.OURS for line in lines):
            yield Phrase(
                "Where a line has a knob, Lsp turns it for left-hand running and Rsp turns it back, while its red lamp "
                "is out.",
                "Heeft een lijn een rijrichtingknop, dan keert Lsp hem voor linkerspoor rijden en Rsp weer terug, "
                "zolang het rode lampje gedoofd is.",
            )
        if any(line.remembers and line.runs is Way.IN for line in lines):
            yield Phrase(
                "When a train has come in, the lamp of TREIN BINNEN lights: press that before you do anything else "
                "with the train. Only then can the next one follow.",
                "Is een trein binnengekomen, dan brandt het lampje van TREIN BINNEN: druk daarop voordat u iets anders "
                "met de trein doet. Pas dan kan de volgende komen.",
            )

    def remedies(self, box: Box) -> Iterator[Remedy]:
        return line_remedies(box)

    def goal(self, state: State, wish: Wish) -> Goal | None:
        return line_goal(state, wish)

    def banners(self, state: State) -> Iterator[Banner]:
        for name, line in state.box.station.all(Line).items():
            relays = LineRelays(name)
            is_unreported = line.remembers and line.runs is Way.IN and state[relays.passed & ~relays.confirmed]
            if is_unreported and (advice := remedy(state, ~relays.occupied)):
                yield Banner(f"line {name}", "note", advice)


def _about_line(state: State, name: str) -> list[str]:
    line, relays = state.box.station.all(Line).get(name), LineRelays(name)
    if not line:
        return [f"line {name} has no direction, and counts as clear"]
    if not line.two_way:
        remembered = f", and {because(state, relays.occupied).removeprefix(f'line {name} ')}" if line.remembers else ""
        return [f"line {name} is only for trains that {'come in' if line.runs is Way.IN else 'leave'}{remembered}"]
    way = next(
        (each.meaning.up for each in (relays.inward, relays.outward) if state[each]), f"line {name} is set neither way"
    )
    if line.direction is Direction.OURS and state[relays.cut_out]:
        way = f"line {name} is cut out; IN restores it"
    free = relays.unused & relays.incoming("empty")
    return [way, "it is free" if state[free] else f"it cannot be turned: {because(state, free)}"]
