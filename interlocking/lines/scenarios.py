"""A scenario for a line. Each step but `wait` and `link` begins with its box: "west: route 2 4"."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from interlocking.lines.model import LineOfBoxes
from interlocking.lines.rig import LineOfBoxesRig
from interlocking.scenario.model import Failure, Scenario
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.step_words import StepWords
from interlocking.text.mistakes import BadInput, Findings, Place, Remark, bad_input, unknown
from interlocking.text.source import Source

_BOX = re.compile(r"\s*([\w-]+)\s*:")
_FOR_ALL = ("wait", "format", "link")


@dataclass(frozen=True)
class LineOfBoxesScenario:
    name: str
    parts: dict[str, Scenario]
    """Each box's own steps, with the waits."""
    links: dict[int, tuple[frozenset[str], bool]]
    """By line number: two boxes, and whether their link works from then on."""

    def part_of(self, box: str) -> Scenario:
        """Gives one box's steps, to be played in real time."""
        if self.links:
            raise bad_input(Place(self.name, min(self.links)), '"link" needs simulated time; use "seinhuis test"')
        return self.parts[box]

    def play(self, rig: LineOfBoxesRig) -> Failure | None:
        turns: dict[int, Callable[[], Iterator[int | Failure]]] = {}
        for box, part in self.parts.items():
            turns |= {step.place.line: partial(replace(part, steps=(step,)).play, rig.rigs[box]) for step in part.steps}
        for number in sorted([*turns, *self.links]):
            if number in self.links:
                pair, works = self.links[number]
                rig.cut = rig.cut - {pair} if works else rig.cut | {pair}
                continue
            for request in turns[number]():
                if isinstance(request, Failure):
                    return request
                rig.wait(request)
        return None


def read_line_scenario(line_of_boxes: LineOfBoxes, source: Source) -> LineOfBoxesScenario:
    """Reads a scenario, and gives each box its own steps. Those of boxes that were not built are passed over."""
    findings, any_box, links = Findings(), next(iter(line_of_boxes.boxes.values())), {}
    texts: dict[str, list[str]] = {name: [] for name in line_of_boxes.boxes}
    for number, text in enumerate(source.text.split("\n"), start=1):
        line, named = StepWords(any_box, source.name, number, text), _BOX.match(text)
        own = dict.fromkeys(texts, "")
        try:
            if named and named[1] in texts:
                own[named[1]] = " " * named.end() + text[named.end() :]
            elif named and named[1] not in line_of_boxes.box_names:
                raise bad_input(line.place, unknown("box", named[1], line_of_boxes.box_names))
            elif line.takes("link"):
                links[number] = _link(line_of_boxes, line)
            elif not named and not line.done:
                if line.word("").lower() not in _FOR_ALL:
                    raise line.mistake(
                        f'begin this step with its box, as in "{next(iter(texts))}: {line.text.strip()}"'
                    )
                own = dict.fromkeys(texts, text)
        except BadInput as error:
            findings.add(error)
        for name, each in own.items():
            texts[name].append(each)
    parts = {}
    for name, lines in texts.items():
        try:
            parts[name] = read_scenario(line_of_boxes.boxes[name], Source(source.name, "\n".join(lines)))
        except BadInput as error:
            findings.add(error)
    if any(part.needs for part in parts.values()):
        findings.mistakes.append(Remark(Place(source.name), '"scan", "restart" and "expect safe" are for one station'))
    findings.stop_if_wrong()
    return LineOfBoxesScenario(source.name, parts, links)


def _link(line_of_boxes: LineOfBoxes, line: StepWords) -> tuple[frozenset[str], bool]:
    one = line.name("box", line_of_boxes.boxes)
    other = line.name(f"neighbour of {one}", dict.fromkeys(join.other.box for join in line_of_boxes.joins_of(one)))
    works = line.on_or_off()
    line.finish()
    return frozenset((one, other)), works


def play_on_line(line_of_boxes: LineOfBoxes, scenario: LineOfBoxesScenario) -> Failure | None:
    """Plays a scenario in simulated time, from all boxes at rest."""
    rig = LineOfBoxesRig(line_of_boxes)
    rig.get_ready()
    return scenario.play(rig)
