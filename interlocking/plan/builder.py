"""Lays the tracks of a plan's rows and joins them up."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from interlocking.plan.machines import find_points, machine_names
from interlocking.plan.model import (
    Board,
    BoardKind,
    Heading,
    Lie,
    Node,
    NodeKind,
    Passage,
    Plan,
    Position,
    Section,
    Signal,
    Track,
)
from interlocking.plan.partners import CROSSED, find_partners
from interlocking.plan.sections import NEED_A_SECTION, resolve_sections
from interlocking.plan.words import Role, Row, Word, read_rows
from interlocking.text.mistakes import Findings, Place, natural_order

NORMAL, REVERSE = Position.NORMAL, Position.REVERSE

_MATTER_TO_A_ROUTE = (*NEED_A_SECTION, NodeKind.CROSSING, NodeKind.TREADLE)

_BOARDS = {Role.BOARD: BoardKind.BOARD, Role.LANTERN: BoardKind.LANTERN}

_Way = tuple[Heading, Heading, tuple[Lie, ...]]


@dataclass
class _Laid:
    """The tracks so far, and the legs by which each word's node is left."""

    tracks: list[Track] = field(default_factory=list)
    left: dict[Word, Heading] = field(default_factory=dict)
    right: dict[Word, Heading] = field(default_factory=dict)
    joints: list[tuple[Heading, Heading]] = field(default_factory=list)
    signals: list[Signal] = field(default_factory=list)
    boards: list[Board] = field(default_factory=list)

    def extend(self, row: int, section: str | None) -> tuple[Heading, Heading]:
        """Begins a new track, and gives the legs to the left and to the right of where it begins."""
        self.tracks.append(Track(row, section))
        return Heading(len(self.tracks) - 2, False), Heading(len(self.tracks) - 1, True)

    def joint(self, row: int, section: str | None, signals: list[Word]) -> None:
        left, right = self.extend(row, section)
        self.joints.append((left, right))
        self.signals += [Signal(word.name, (left if word.rightwards else right).back, word.place) for word in signals]
        signals.clear()

    def put_up(self, boards: list[Word], left: Heading, right: Heading | None, findings: Findings) -> None:
        """Puts up what stands at a node.

        A row's end has none to the right.
        """
        for word in boards:
            if leg := left if word.rightwards else right:
                self.boards.append(Board(_BOARDS[word.role], word.name, leg.back, word.place))
            else:
                advice = "turn it round, or write it before the joint or point at which it stands"
                findings.mistake(word.place, f'"{word.text}" faces the end of its row; {advice}')
        boards.clear()


def build_plan(text: str, place_of: Callable[[int], Place], findings: Findings, coupled: Mapping[str, Place]) -> Plan:
    rows = read_rows(text, place_of, findings)
    partners = find_partners(rows, findings)
    sections = resolve_sections(rows, partners, findings)
    points = find_points(rows, partners, sections, coupled, findings)
    machines = {machine.name: machine for point in points.values() for machine in point.machines}

    laid = _Laid()
    for row in rows:
        if not any(sections[word] for word in row):
            findings.mistake(row[0].place, "this row lies in no section; name one in it, as in [A]")
        _lay_row(row, sections, laid, findings)
    findings.stop_if_wrong()

    def lie(machine: str, position: Position) -> Lie:
        return Lie(machine, machines[machine].point, position)

    node_ahead: dict[Heading, Node] = {}
    passages: dict[Heading, tuple[Passage, ...]] = {}
    for node, ways in _nodes(rows, partners, laid, lie):
        for leg in node.legs:
            node_ahead[leg.back] = node
            passages[leg.back] = tuple(Passage(b if a == leg else a, needs) for a, b, needs in ways if leg in (a, b))

    words = [word for row in rows for word in row]
    not_plain = {sections[word] for word in words if word.kind in NEED_A_SECTION}
    named = {word.name: word.place for word in reversed(words) if word.role is Role.SECTION}
    signals = sorted(laid.signals, key=lambda signal: natural_order(signal.name))
    plan = Plan(
        tracks=tuple(laid.tracks),
        node_ahead=node_ahead,
        passages=passages,
        signal_ahead={signal.heading: signal for signal in signals},
        signals={signal.name: signal for signal in signals},
        sections={name: Section(name, name not in not_plain, named[name]) for name in sorted(named, key=natural_order)},
        points=points,
        machines=machines,
        lines=tuple(word.name for word in words if word.kind is NodeKind.LINE),
        boards=tuple(laid.boards),
    )
    _check_signals(plan, findings)
    return plan


def _lay_row(row: Row, sections: dict[Word, str | None], laid: _Laid, findings: Findings) -> None:
    first = row[0]
    next_track = next(word for word in row[1:] if word.role not in (Role.SIGNAL, *_BOARDS))
    runs_on = first.role is Role.BRANCH or (next_track.role is not Role.SECTION and next_track is not row[-1])
    current = sections[first] if runs_on else None
    _, laid.right[first] = laid.extend(first.row, current)

    waiting: list[Word] = []
    boards: list[Word] = []
    for word in row[1:]:
        if word.role in (Role.SIGNAL, *_BOARDS):
            (waiting if word.role is Role.SIGNAL else boards).append(word)
            continue
        is_last = word is row[-1]
        section = sections[word]
        if is_last and word.role is not Role.BRANCH:
            section = None if waiting or word.kind is NodeKind.LINE else current
        if section != current or (is_last and waiting):
            current = section
            laid.joint(word.row, section, waiting)
            laid.put_up(boards, *laid.joints[-1], findings)
        if is_last:
            laid.left[word] = Heading(len(laid.tracks) - 1, False)
            laid.put_up(boards, laid.left[word], None, findings)
        elif word.role is Role.NODE:
            laid.left[word], laid.right[word] = laid.extend(word.row, current)
            laid.put_up(boards, laid.left[word], laid.right[word], findings)
            if word.kind not in _MATTER_TO_A_ROUTE:
                continue
            for signal in waiting:
                findings.warn(
                    signal.place,
                    f'signal {signal.name} stands at the next joint, beyond "{word.text}"; '
                    "to have it stand here, begin a new section after it",
                )


def _nodes(
    rows: list[Row], partners: dict[Word, Word], laid: _Laid, lie: Callable[[str, Position], Lie]
) -> Iterator[tuple[Node, list[_Way]]]:
    def legs(word: Word) -> tuple[Heading, ...]:
        return tuple(side[word] for side in (laid.left, laid.right) if word in side)

    for left, right in laid.joints:
        yield Node(NodeKind.JOINT, "", (left, right)), [(left, right, ())]

    for word in (word for row in rows for word in row if word.role is Role.NODE):
        kind, other = word.kind, partners.get(word)
        assert kind
        if other and kind is not NodeKind.POINT and _leads(other, word):
            continue
        all_legs = legs(word) + (legs(other) if other else ())
        name = machine_names(word)[0] if kind is NodeKind.DERAILER else word.name
        ways: list[_Way] = []
        if kind is NodeKind.POINT:
            toe, straight = all_legs[:2] if word.rightwards else all_legs[1::-1]
            ways = [(toe, straight, (lie(word.name, NORMAL),)), (toe, all_legs[2], (lie(word.name, REVERSE),))]
        elif kind in CROSSED:
            ways = _crossed_ways(word, all_legs, lie)
        elif len(all_legs) == 2:
            ways = [(all_legs[0], all_legs[1], (lie(name, REVERSE),) if kind is NodeKind.DERAILER else ())]
        yield Node(kind, name, all_legs), ways


def _leads(word: Word, other: Word) -> bool:
    """Gives whether, of two words for one node, this is the one that describes it."""
    return word.kind is NodeKind.SINGLE_SLIP if word.kind != other.kind else word.place < other.place


def _crossed_ways(word: Word, legs: tuple[Heading, ...], lie: Callable[[str, Position], Lie]) -> list[_Way]:
    left, right, other_left, other_right = legs
    if word.kind is NodeKind.DIAMOND:
        return [(left, right, ()), (other_left, other_right, ())]
    names = machine_names(word)
    if len(names) == 2:
        return [
            (start, end, (lie(names[0], start_position), lie(names[1], end_position)))
            for start, start_position in ((left, NORMAL), (other_left, REVERSE))
            for end, end_position in ((right, NORMAL), (other_right, REVERSE))
        ]
    straight, curved = (lie(word.name, NORMAL),), (lie(word.name, REVERSE),)
    ways: list[_Way] = [(left, right, straight), (other_left, other_right, straight), (left, other_right, curved)]
    return [*ways, (other_left, right, curved)] if word.kind is NodeKind.DOUBLE_SLIP else ways


def _check_signals(plan: Plan, findings: Findings) -> None:
    standing: dict[Heading, Signal] = {}
    for signal in sorted(plan.signals.values(), key=lambda signal: signal.place):
        before, behind = plan.section_before(signal), plan.section_behind(signal)
        if before == behind:
            findings.mistake(
                signal.place, f"signal {signal.name} has no joint to stand at; begin a new section after it, as in [A]"
            )
            continue
        other = standing.setdefault(_first_real_track(plan, signal.heading), signal)
        if other is not signal:
            findings.mistake(
                signal.place,
                f"signals {other.name} and {signal.name} face the same way at one joint; put a section between them",
            )
    findings.stop_if_wrong()


def _first_real_track(plan: Plan, heading: Heading) -> Heading:
    """Steps over the pieces without length that lie around a join."""
    while onward := plan.passages[heading]:
        heading = onward[0].to
        if plan.section_of(heading):
            break
    return heading
