"""The pieces of a Layout Editor panel, each with the ends that track segments are joined to."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple
from xml.etree.ElementTree import Element

from interlocking.importing.formats.elements import number, title, value
from interlocking.importing.graph import (
    NORMAL,
    REVERSE,
    TOE,
    Damaged,
    GraphNode,
    GraphNodeKind,
    GraphPort,
    ImportedLayout,
    ImportedSignal,
    Spot,
    hand_of,
)
from interlocking.importing.tracks import lay_double_slip, lay_single_slip, legs_of

CLOSED, THROWN = "2", "4"
_TYPES = dict(
    enumerate(
        (
            "RH_TURNOUT",
            "LH_TURNOUT",
            "WYE_TURNOUT",
            "DOUBLE_XOVER",
            "RH_XOVER",
            "LH_XOVER",
            "SINGLE_SLIP",
            "DOUBLE_SLIP",
        ),
        1,
    )
)
_POINTS_AT = {"DOUBLE_XOVER": "abcd", "RH_XOVER": "ac", "LH_XOVER": "bd"}
_USUAL_STATES = {"A-C": (CLOSED, CLOSED), "A-D": (CLOSED, THROWN), "B-D": (THROWN, THROWN)}


class SegmentEnd(NamedTuple):
    segment: str
    port: GraphPort
    spot: Spot


class TurnoutMotor(NamedTuple):
    turnout: str
    is_opposed: bool = False
    """It is thrown while its point lies normal."""
    may_be_another_point: bool = False
    is_doubtful: bool = False


def _type_of(element: Element, attribute: str) -> str:
    given = value(element, attribute)
    return _TYPES.get(int(given), given) if given.isdecimal() and len(given) < 3 else given


def _spot(element: Element, leg: str) -> Spot:
    """Gives where a leg is drawn. One that has no place of its own lies opposite one that has."""
    centre = number(element, "xcen"), number(element, "ycen")
    if value(element, f"x{leg}"):
        return number(element, f"x{leg}"), number(element, f"y{leg}")
    is_plain = element.tag == "layoutturnout" and _type_of(element, "type") not in _POINTS_AT
    other = "b" if is_plain else {"a": "c", "c": "a", "b": "d", "d": "b"}[leg]
    return 2 * centre[0] - number(element, f"x{other}"), 2 * centre[1] - number(element, f"y{other}")


def _motors_of(element: Element, turnout: str) -> list[TurnoutMotor]:
    is_crossover = _type_of(element, "type") in _POINTS_AT
    motors = [TurnoutMotor(turnout, is_doubtful=is_crossover and value(element, "continuing") == THROWN)]
    if second := value(element, "secondturnoutname"):
        is_opposed = value(element, "secondturnoutinverted") in ("true", "yes")
        motors.append(TurnoutMotor(second, is_opposed, may_be_another_point=not is_crossover))
    return motors


class Pieces:
    def __init__(self, layout: ImportedLayout) -> None:
        self._layout = layout
        self.worked_by: dict[str, list[GraphNode]] = defaultdict(list)
        """By JMRI's turnout."""
        self.motors: dict[str, list[TurnoutMotor]] = defaultdict(list)
        """By JMRI's turnout: itself, and those that are moved with it."""

    def ends_of(self, element: Element) -> list[SegmentEnd]:
        lay = {"layoutturnout": self._turnout, "levelxing": self._diamond, "layoutSlip": self._slip}[element.tag]
        ends = []
        for leg, port in lay(element).items():
            port.node.height = _spot(element, leg)[1]
            names = [
                value(element, each) for each in (f"signal{leg.upper()}Mast", f"signal{leg}1name", f"signal{leg}name")
            ]
            lower = [value(element, f"signal{leg}{head}name") for head in (2, 3)]
            if given := [name for name in (*names, *lower) if name]:
                port = self._layout.signal_before(port, ImportedSignal(given[0], given[0]))
                self._layout.left_out.update("further heads of a signal" for _ in given[1:])
            ends.append(SegmentEnd(value(element, f"connect{leg}name"), port, _spot(element, leg)))
        return ends

    def _point(self, element: Element, turnout: str, suffix: str = "", block: str = "") -> GraphNode:
        name, section = (turnout or value(element, "ident")) + suffix, block or value(element, "blockname") or None
        point = self._layout.add(GraphNodeKind.POINT, name, value(element, "ident") + suffix, section)
        self.worked_by[turnout or f"<{value(element, 'ident')}>"].append(point)
        if turnout:
            self.motors[turnout] += _motors_of(element, turnout)
        return point

    def _turnout(self, element: Element) -> dict[str, GraphPort]:
        kind, turnout = _type_of(element, "type"), value(element, "turnoutname")
        if kind in _POINTS_AT:
            return self._crossover(element, turnout, _POINTS_AT[kind])
        if not kind.endswith("_TURNOUT"):
            raise Damaged(f'{title(element)} has the unknown type "{kind[:20]}"')
        point = self._point(element, turnout)
        normal, reverse = ("c", "b") if value(element, "continuing") == THROWN else ("b", "c")
        point.hand = hand_of(*(_spot(element, leg) for leg in ("a", normal, reverse)))
        return {"a": point[TOE], normal: point[NORMAL], reverse: point[REVERSE]}

    def _crossover(self, element: Element, turnout: str, points_at: str) -> dict[str, GraphPort]:
        """Lays a crossover. A and B lie on one track, D and C on the other."""
        layout, nodes = self._layout, dict[str, GraphNode]()
        blocks = {leg: value(element, f"block{leg}name") or value(element, "blockname") for leg in "abcd"}
        for leg, along, across in map(tuple, ("abc", "bad", "cda", "dcb")):
            if leg in points_at:
                nodes[leg] = self._point(element, turnout, "ABCD"[points_at.index(leg)], blocks[leg])
                nodes[leg].hand = hand_of(*(_spot(element, each) for each in (leg, along, across)))
        outer = {leg: node[TOE] for leg, node in nodes.items()}
        for one, other in ("ab", "cd"):
            if one in nodes and other in nodes:
                layout.connect(nodes[one][NORMAL], nodes[other][NORMAL])
            else:
                own, plain = (one, other) if one in nodes else (other, one)
                node = layout.add()
                layout.connect(nodes[own][NORMAL], node[0], 10, blocks[plain] or None)
                outer[plain] = node[1]
        if len(nodes) == 2:
            layout.connect(nodes[points_at[0]][REVERSE], nodes[points_at[1]][REVERSE])
            return outer
        crossed = layout.add_crossed(GraphNodeKind.DIAMOND, "", f"{value(element, 'ident')}x", blocks["a"] or None)
        for diamond, legs in zip(crossed, ("ac", "bd"), strict=True):
            for side, leg in enumerate(legs):
                layout.connect(nodes[leg][REVERSE], diamond[side])
        return outer

    def _diamond(self, element: Element) -> dict[str, GraphPort]:
        blocks = [name for pair in ("ac", "bd") if (name := value(element, f"blockname{pair}"))]
        if len(set(blocks)) > 1:
            self._layout.assume("one section for both tracks of a diamond", blocks[0])
        one, other = self._layout.add_crossed(
            GraphNodeKind.DIAMOND, value(element, "ident"), section=blocks[0] if blocks else None
        )
        return {"a": one[0], "c": one[1], "b": other[0], "d": other[1]}

    def _slip(self, element: Element) -> dict[str, GraphPort]:
        """Lays a slip. Its table of states tells which turnout chooses between C and D, and which between A and B."""
        tags = "turnout", "turnoutB"
        states: dict[str, tuple[str, ...]] = {}
        for way, usual in _USUAL_STATES.items():
            given = element.find(f"states/{way}")
            states[way] = usual if given is None else tuple(value(given, tag) for tag in tags)
        points, legs = [], dict[str, GraphPort]()
        for way, (curved, straight), default in (("A-C", "dc", 1), ("B-D", "ab", 0)):
            place = next((each for each in (default, 1 - default) if states[way][each] != states["A-D"][each]), default)
            turnout = value(element, tags[place])
            point = self._point(element, turnout, "" if turnout else "ab"[place])
            points.append(point)
            self.worked_by.pop(f"<{value(element, 'ident')}>", None)
            is_normal = states["A-D"][place] == CLOSED
            legs |= dict(zip((curved, straight), legs_of(point, is_normal), strict=True))
            hand = hand_of(*(_spot(element, leg) for leg in ("a" if curved == "d" else "d", curved, straight)))
            point.hand = hand if is_normal or not hand else hand.other
        if _type_of(element, "slipType") != "SINGLE_SLIP":
            lay_double_slip(self._layout, *points)
            return legs
        far = lay_single_slip(self._layout, (legs["c"], legs["b"]), (legs["d"], legs["a"]))
        return {"a": points[0][TOE], "d": points[1][TOE], "c": far[0], "b": far[1]}
