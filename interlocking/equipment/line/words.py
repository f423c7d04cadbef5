"""What there is to say about an open line."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.equipment.line.contacts import LineRelays
from interlocking.equipment.line.table import Direction, Line
from interlocking.explain.causes import State, because
from interlocking.explain.words import ChangeWords, Topic, Words
from interlocking.station.choices import Way


class LineWords(Words):
    def topics(self, box: Box) -> Iterator[Topic]:
        yield Topic("line", box.plan.lines, _about_line, main_relays=("outward", "occupied"))

    def changes(self, box: Box) -> Iterator[ChangeWords]:
        for name, line in box.station.all(Line).items():
            if line.two_way:
                for relay in (LineRelays(name).inward, LineRelays(name).outward):
                    yield ChangeWords(relay, relay.meaning.up, routine=True)

    def instructions(self, box: Box) -> Iterator[str]:
        lines = box.station.all(Line).values()
        if any(line.direction in (Direction.OURS, Direction.THEIRS) for line in lines):
            yield (
                "A route onto a line needs its arrow to point outwards. Where the line has a knob, Lsp turns it for "
                "left-hand running while its red lamp is out."
            )
        if any(line.remembers and line.runs is Way.IN for line in lines):
            yield "Press TREIN BINNEN when its lamp says that a train has come in; only then can the next one follow."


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
