"""One line of a scenario, taken word by word, and the steps that are read from such lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import NoReturn

from interlocking.box import Box
from interlocking.explain.questions import Question
from interlocking.plan.model import Position
from interlocking.scenario.model import Action, Check, Need
from interlocking.text.durations import parse_duration
from interlocking.text.mistakes import BadInput, Place, bad_input, suggest, unknown


class StepWords:
    def __init__(self, box: Box, file: str, number: int, text: str) -> None:
        self.box = box
        self.text = re.sub(r"(^|\s)#.*", "", text).rstrip()
        self._words = [(match[0], Place(file, number, match.start() + 1)) for match in re.finditer(r"\S+", self.text)]
        self._end = Place(file, number, len(self.text) + 1)
        self._at = 0
        self.needs: set[Need] = set()
        self.follows_scan = False
        """The step before it was a single scan, so nothing may settle unasked."""
        self.place = self._words[0][1] if self._words else self._end

    @property
    def done(self) -> bool:
        return self._at == len(self._words)

    def mistake(self, text: str) -> BadInput:
        """Gives a mistake about the word that was taken last."""
        return bad_input(self._words[self._at - 1][1], text)

    def word(self, wanted: str) -> str:
        if self.done:
            raise bad_input(self._end, f"this step is not complete; add {wanted}")
        self._at += 1
        return self._words[self._at - 1][0]

    def rest(self, wanted: str) -> str:
        words = [self.word(wanted), *(word for word, _ in self._words[self._at :])]
        self._at = len(self._words)
        return " ".join(words)

    def takes(self, keyword: str) -> bool:
        found = not self.done and self._words[self._at][0].lower() == keyword
        if found:
            self._at += 1
        return found

    def keyword(self, choices: Collection[str], what: str) -> str:
        word = self.word("one of " + ", ".join(choices))
        if word.lower() not in choices:
            raise self.mistake(f'"{word}" is not {what}; {suggest(word, choices)}')
        return word.lower()

    def name(self, kind: str, known: Collection[str]) -> str:
        word = self.word(f"the name of a {kind}")
        if word not in known:
            raise self.mistake(unknown(kind, word, known))
        return word

    def signal(self) -> str:
        return self.name("signal", self.box.station.signals)

    def section(self) -> str:
        return self.name("section", self.box.station.sections)

    def point(self) -> tuple[str, str]:
        """Takes a point. Gives its name, and that by which it was called, which may be that of one of its machines."""
        plan = self.box.station.plan
        called = self.name("point", {**plan.points, **plan.machines})
        return plan.machines[called].point if called in plan.machines else called, called

    def position(self, called: str, *others: str) -> Position:
        word = self.keyword(("normal", "reverse", "left", "right", *others), "a position")
        try:
            return self.box.station.plan.position_named(called, word)
        except ValueError as error:
            raise self.mistake(str(error)) from None

    def train(self) -> str:
        word = self.word("the number of a train")
        if not re.fullmatch(r"[1-9][0-9]*", word):
            raise self.mistake(f'"{word}" is not a train; they are numbered from 1 in the order of their coming')
        return word

    def on_or_off(self) -> bool:
        return self.keyword(("on", "off"), "on or off") == "on"

    def number(self, unit: str, least: int, most: int) -> int:
        """Takes a whole number. The unit may be left out."""
        word = self.word(f"a number of {unit}")
        digits = word.lower().removesuffix(unit)
        if not re.fullmatch(r"[0-9]{1,6}", digits) or not least <= int(digits) <= most:
            raise self.mistake(f'"{word}" will not do; write a whole number of {unit} from {least} to {most}')
        self.takes(unit)
        return int(digits)

    def duration(self) -> int:
        """Takes a time. The unit may stand apart from its number."""
        text, place = self.word("a time, such as 10s"), self._words[self._at - 1][1]
        if not self.done and not text[-1].isalpha():
            text += " " + self.word("")
        try:
            return parse_duration(text)
        except ValueError as error:
            raise bad_input(place, str(error)) from None

    def finish(self) -> None:
        if not self.done:
            raise self.mistake(f'"{self.word("")}" is too much; write one step a line, and begin a comment with #')


Expectation = Callable[[StepWords], tuple[Question, Check]]
"""Reads the rest of an `expect`. Gives the question that explains a failure, and the check."""


@dataclass(frozen=True)
class Steps:
    """The scenario steps of a panel or a kind of equipment. They go before any of the same name that every box has."""

    verbs: Mapping[str, Callable[[StepWords], Action]] = field(default_factory=dict)
    expectations: Mapping[str, Expectation] = field(default_factory=dict)


def refusing(advice: str) -> Callable[[StepWords], NoReturn]:
    """Gives a step that is always a mistake, as it is for another kind of panel."""

    def refuse(line: StepWords) -> NoReturn:
        raise line.mistake(advice)

    return refuse
