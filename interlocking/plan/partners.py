"""Words that belong together: a point and its branch, the two rows of a diamond, the two ends of a join."""

from __future__ import annotations

from collections import defaultdict

from interlocking.plan.model import NodeKind
from interlocking.plan.words import Role, Row, Word
from interlocking.text.mistakes import Findings

CROSSED = (NodeKind.DIAMOND, NodeKind.SINGLE_SLIP, NodeKind.DOUBLE_SLIP)


def find_partners(rows: list[Row], findings: Findings) -> dict[Word, Word]:
    groups: dict[tuple[str, str], list[Word]] = defaultdict(list)
    for row in rows:
        for word in row:
            if word.role is Role.SIGNAL:
                groups["signal", word.name].append(word)
            elif word.kind in CROSSED:
                groups["crossed", word.name].append(word)
            elif word.kind in (NodeKind.POINT, NodeKind.JOIN, NodeKind.LINE, NodeKind.DERAILER):
                groups[word.kind, word.name].append(word)

    partners = {}
    checks = {"point": _check_point, "join": _check_twice, "crossed": _check_crossed}
    for (kind, name), words in groups.items():
        if kind not in checks:
            _check_once(f"{kind} {name}", words, findings)
        elif checks[kind](words, findings):
            partners[words[0]], partners[words[1]] = words[1], words[0]
    findings.stop_if_wrong()
    return partners


def _check_once(subject: str, words: list[Word], findings: Findings) -> None:
    for word in words[1:]:
        first = words[0].place
        findings.mistake(
            word.place, f"{subject} already stands at line {first.line}, column {first.column}; rename one of them"
        )


def _check_point(words: list[Word], findings: Findings) -> bool:
    name = words[0].name
    points = [word for word in words if word.role is Role.NODE]
    branches = [word for word in words if word.role is Role.BRANCH]
    _check_once(f"point {name}", points, findings)
    _check_once(f"the branch of point {name}", branches, findings)
    if not points:
        text = branches[0].text
        findings.mistake(
            branches[0].place, f'this is a branch, but there is no point {name}; put "{text}" inside a row'
        )
    elif not branches:
        side = "begin" if points[0].rightwards else "end"
        findings.mistake(points[0].place, f'point {name} has no branch; {side} a row with "{points[0].text}"')
    elif points[0].rightwards != branches[0].rightwards:
        findings.mistake(
            branches[0].place,
            f'point {name} is written "{points[0].text}" at line {points[0].place.line}; write its branch the same way',
        )
    return len(words) == 2


def _check_twice(words: list[Word], findings: Findings) -> bool:
    if len(words) == 1:
        other = f"diamond:{words[0].name}" if words[0].kind is NodeKind.SINGLE_SLIP else words[0].text
        findings.mistake(words[0].place, f'"{words[0].text}" stands only once; write "{other}" on the track it meets')
    for word in words[2:]:
        findings.mistake(word.place, f'"{word.text}" stands more than twice; give each pair its own name')
    return len(words) == 2


def _check_crossed(words: list[Word], findings: Findings) -> bool:
    if not _check_twice(words, findings):
        return False
    kinds = {word.kind for word in words}
    if kinds not in ({NodeKind.DIAMOND}, {NodeKind.DOUBLE_SLIP}, {NodeKind.SINGLE_SLIP, NodeKind.DIAMOND}):
        findings.mistake(
            words[1].place,
            f'"{words[1].text}" does not go with "{words[0].text}"; '
            "pair diamond with diamond, double-slip with double-slip, or single-slip with diamond",
        )
    return True
