"""The points of a plan: their machines, which are coupled, and which way they lead."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from interlocking.plan.model import Hand, Machine, NodeKind, Point
from interlocking.plan.words import Role, Row, Word
from interlocking.text.mistakes import Findings, Place, natural_order, unknown

_DRIVEN = (NodeKind.POINT, NodeKind.DERAILER, NodeKind.SINGLE_SLIP, NodeKind.DOUBLE_SLIP)


def machine_names(word: Word) -> list[str]:
    """Gives the names of a node's machines.

    A double slip written as 9/11 has a machine at each end. A derailer written as St5/5 is worked with point 5.
    """
    left, _, right = word.name.partition("/")
    if word.kind is NodeKind.DERAILER and left and right:
        return [left]
    return [left, right] if word.kind is NodeKind.DOUBLE_SLIP and left and right else [word.name]


def find_points(
    rows: list[Row],
    partners: Mapping[Word, Word],
    sections: Mapping[Word, str | None],
    coupled: Mapping[str, Place],
    findings: Findings,
) -> dict[str, Point]:
    words: dict[str, Word] = {}
    for word in (word for row in rows for word in row if word.role is Role.NODE and word.kind in _DRIVEN):
        if word.kind is NodeKind.DOUBLE_SLIP and partners[word].place < word.place:
            continue
        for name in machine_names(word):
            if name in words:
                findings.mistake(word.place, f"the name {name} is taken at line {words[name].place.line}; rename one")
            words[name] = word

    listed = _listed_couples(coupled, words, findings)

    def point_of(name: str) -> str:
        stem = name[:-1]
        paired = stem and name[-1] in "AB" and all(stem + end in words and stem + end not in listed for end in "AB")
        return listed.get(name, stem if paired else name)

    groups: dict[str, list[Machine]] = defaultdict(list)
    for name, word in sorted(words.items(), key=lambda item: natural_order(item[0])):
        point, section = point_of(name), sections[word]
        if point != name and point in words:
            findings.mistake(
                words[point].place, f"{point}A and {point}B are worked together as {point}; rename this one"
            )
        if word.kind is NodeKind.DERAILER and name != word.name:
            leaders = {each: point_of(each) for each, other in words.items() if other.kind is not NodeKind.DERAILER}
            leaders |= {each: each for each in leaders.values()}
            if (partner := word.name.partition("/")[2]) not in leaders:
                findings.mistake(word.place, unknown("point", partner, leaders))
            point = leaders.get(partner, name)
        assert word.kind
        assert section
        groups[point].append(Machine(name, point, word.kind, section, _hand(word, rows, partners), word.place))
    findings.stop_if_wrong()
    return {name: Point(name, tuple(machines)) for name, machines in groups.items()}


def _listed_couples(coupled: Mapping[str, Place], words: Mapping[str, Word], findings: Findings) -> dict[str, str]:
    listed: dict[str, str] = {}
    for point, place in coupled.items():
        if "/" not in point:
            findings.mistake(place, f'"{point}" is one name; join the points that go together, as in "7/8"')
        for name in point.split("/"):
            if name not in words:
                findings.mistake(place, unknown("point", name, words))
            elif name in listed:
                findings.mistake(place, f"point {name} is coupled twice; list it once")
            listed[name] = point
    return listed


def _hand(word: Word, rows: list[Row], partners: Mapping[Word, Word]) -> Hand | None:
    if word.kind is not NodeKind.POINT:
        return None
    branch = rows[partners[word].row]
    far_end = branch[-1] if word.rightwards else branch[0]
    towards = branch[0].row
    # A crossover leads to its other point, wherever its own row is written.
    is_crossover = far_end.role is Role.BRANCH and all(each.role is not Role.SECTION for each in branch)
    if is_crossover and partners[far_end].row != word.row:
        towards = partners[far_end].row
    return Hand.RIGHT if (towards >= word.row) == word.rightwards else Hand.LEFT
