"""Messages about users' files: where, what, and how to mend it."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass

MOST_SHOWN = 20
MOST_GATHERED = 50
"""Each may cost a search for the name that was meant."""
LONGEST_TEXT, LONGEST_COMPARED = 1000, 200


@dataclass(frozen=True, order=True, slots=True)
class Place:
    file: str
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


@dataclass(frozen=True, order=True)
class Remark:
    place: Place
    text: str

    def __str__(self) -> str:
        half = LONGEST_TEXT // 2
        text = self.text if len(self.text) <= LONGEST_TEXT else f"{self.text[:half]}…{self.text[-half:]}"
        return printable(f"{self.place}: {text}")


class BadInput(Exception):
    """One or more mistakes that the user has to mend."""

    def __init__(self, *mistakes: Remark) -> None:
        super().__init__(*mistakes)
        self.mistakes = tuple(sorted(set(mistakes)))

    def __str__(self) -> str:
        lines = [str(mistake) for mistake in self.mistakes[:MOST_SHOWN]]
        if len(self.mistakes) > MOST_SHOWN:
            lines.append("and more; mend these first")
        return "\n".join(lines)


def bad_input(place: Place, text: str) -> BadInput:
    return BadInput(Remark(place, text))


class Findings:
    """Gathers mistakes and warnings, so that one run can name them all."""

    def __init__(self) -> None:
        self.mistakes: list[Remark] = []
        self._warnings: set[Remark] = set()

    def mistake(self, place: Place, text: str) -> None:
        self.add(bad_input(place, text))

    def add(self, error: BadInput) -> None:
        self.mistakes += error.mistakes
        if len(self.mistakes) >= MOST_GATHERED:
            self.stop_if_wrong()

    def warn(self, place: Place, text: str) -> None:
        self._warnings.add(Remark(place, f"warning: {text}"))

    @property
    def warnings(self) -> tuple[Remark, ...]:
        return tuple(sorted(self._warnings))

    def stop_if_wrong(self) -> None:
        if self.mistakes:
            raise BadInput(*self.mistakes)


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    by_folded = {choice.casefold(): choice for choice in known}
    near = difflib.get_close_matches(word[:LONGEST_COMPARED].casefold(), by_folded, n=1, cutoff=likeness)
    return by_folded[near[0]] if near else None


def suggest(word: str, known: Iterable[str]) -> str:
    """Gives the end of a message about an unknown word: the nearest known one, or else a few of them."""
    choices = list(known)
    if near := nearest(word, choices):
        return f'did you mean "{near}"?'
    if not choices:
        return "there are none"
    return "choose from " + ", ".join(choices[:12]) + (", …" if len(choices) > 12 else "")


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    return f'there is no {kind} "{name}"; {suggest(name, known)}'


def counted(number: int, thing: str) -> str:
    return f"{number} {thing}{'' if number == 1 else 's'}"


def printable(text: str) -> str:
    """Escapes control characters, so that users' text cannot steer the terminal that shows it."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def natural_order(name: str) -> tuple[tuple[int, str], ...]:
    """Gives a sort key that puts 2 before 10."""
    return tuple((len(part), part) if part.isdigit() else (0, part) for part in re.split(r"([0-9]+)", name))
