"""The words of a plan's rows."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice

from interlocking.plan.model import BoardKind, NodeKind
from interlocking.text.mistakes import Findings, Place, bad_input, suggest

LONGEST_NAME = 60
MOST_WORDS = 10_000


class Role(Enum):
    SECTION = auto()
    SIGNAL = auto()
    BOARD = auto()
    LANTERN = auto()
    NODE = auto()
    BRANCH = auto()
    """A point's word at a row's end: the row is that point's branch."""


@dataclass(frozen=True, eq=False)
class Word:
    role: Role
    kind: NodeKind | None
    name: str
    rightwards: bool
    """A signal or board for trains running right, or a point whose branch leaves to the right."""
    text: str
    row: int
    index: int
    place: Place


Row = tuple[Word, ...]

_NAME = r"[^\s\[\]()<>|\#]+"
_WORD = re.compile(
    rf"""(?P<comment>\#.*)
      | \[\s*(?P<section>{_NAME})\s*\]
      | (?P<buffer>\|)
      | (?P<board>(?P<sign>(?i:board|lantern)):(?P<facing>[<>])(?![^\s\[\]()<>|\#]*:)(?P<legend>{_NAME}))
      | <(?P<signal_left>{_NAME})
      | \((?P<point_right>{_NAME})
      | (?P<signal_right>{_NAME})>
      | (?P<point_left>{_NAME})\)
      | (?P<tagged>(?P<tag>[A-Za-z_-]+):(?P<label>{_NAME}))
      | (?P<stray>\[[^\[\]]*\]|\S+)""",
    re.VERBOSE,
)
_TAGS = {kind.value: kind for kind in NodeKind if kind not in (NodeKind.JOINT, NodeKind.BUFFER, NodeKind.POINT)}
_ROW_ENDS = (NodeKind.BUFFER, NodeKind.LINE, NodeKind.JOIN)


def read_rows(text: str, place_of: Callable[[int], Place], findings: Findings) -> list[Row]:
    rows: list[Row] = []
    left = MOST_WORDS
    for line in re.finditer(r"[^\n]+", text):
        found = (match for match in _WORD.finditer(text, line.start(), line.end()) if not match["comment"])
        matches = list(islice(found, left + 1))
        if (left := left - len(matches)) < 0:
            advice = "divide the station into boxes"
            raise bad_input(place_of(matches[-1].start()), f"the plan has more than {MOST_WORDS} words; {advice}")
        words = []
        for index, match in enumerate(matches):
            place = place_of(match.start())
            try:
                role, kind, name = _meaning(match, first=index == 0, last=index == len(matches) - 1)
            except ValueError as error:
                findings.mistake(place, str(error))
                continue
            rightwards = match.lastgroup in ("signal_right", "point_right") or match["facing"] == ">"
            if role is Role.SIGNAL and name.lower().startswith(tuple(f"{each}:" for each in BoardKind)):
                sign, _, legend = name.partition(":")
                meant = f"{sign}:{'>' if rightwards else '<'}{legend}"
                findings.warn(place, f'"{match[0]}" is a signal called {name}; for a {sign}, write "{meant}"')
            words.append(Word(role, kind, name, rightwards, match[0], len(rows), index, place))
        if words and len(words) == len(matches):
            _check_ends(words, findings)
            rows.append(tuple(words))
    if not rows and not findings.mistakes:
        findings.mistake(place_of(0), 'the plan is empty; write a row such as "line:west [A] 2> [B] |"')
    findings.stop_if_wrong()
    return rows


def _meaning(match: re.Match[str], first: bool, last: bool) -> tuple[Role, NodeKind | None, str]:
    form = match.lastgroup or ""
    name = match["label"] or match["legend"] or match[form]
    if form == "stray":
        if name.startswith("[") and name.endswith("]"):
            raise ValueError(f'"{name}" is not a section; a name is one word without brackets, as in [1T]')
        raise ValueError(f'"{name}" is not a word of a plan; write [section], 2> or <2, (1 or 1), | or line:name')
    if len(name) > LONGEST_NAME or not name.isprintable():
        raise ValueError(f"a name has at most {LONGEST_NAME} characters, all printable; change this one")
    if form == "section":
        return Role.SECTION, None, name
    if form.startswith("signal"):
        return Role.SIGNAL, None, name
    if form == "board":
        return Role[match["sign"].upper()], None, name
    if form == "buffer":
        return Role.NODE, NodeKind.BUFFER, ""
    if form.startswith("point"):
        at_its_end = first if form == "point_right" else last
        return (Role.BRANCH if at_its_end else Role.NODE), NodeKind.POINT, name
    if kind := _TAGS.get(match["tag"].lower().replace("_", "-")):
        return Role.NODE, kind, name
    if (sign := match["tag"].lower()) in tuple(BoardKind):
        raise ValueError(f"which trains does it face? Write {sign}:>{name} for those running right, or {sign}:<{name}")
    raise ValueError(f'"{match["tag"]}:" is unknown; {suggest(match["tag"], [*_TAGS, *BoardKind])}')


def _check_ends(row: list[Word], findings: Findings) -> None:
    def is_end(word: Word) -> bool:
        return word.role is Role.BRANCH or word.kind in _ROW_ENDS

    if not is_end(row[0]):
        findings.mistake(row[0].place, 'this row has no beginning; begin it with |, line:name, join:name or "(point"')
    if not is_end(row[-1]) or len(row) == 1:
        findings.mistake(row[-1].place, 'this row has no end; end it with |, line:name, join:name or "point)"')
    for word in row[1:-1]:
        if is_end(word):
            findings.mistake(word.place, f'"{word.text}" ends a row; put what follows it on a row of its own')
