"""IMSpoor's junctions. Their kind follows from the ways through them, and left and right from where their legs lie."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from interlocking.importing.formats.elements import title, value
from interlocking.importing.graph import (
    TOE,
    Damaged,
    GraphNode,
    GraphNodeKind,
    GraphPort,
    ImportedLayout,
    Spot,
    hand_of,
)
from interlocking.importing.tracks import lay_double_slip, lay_single_slip, legs_of
from interlocking.plan.model import Hand, Position

_SIDES = {"Left": Hand.LEFT, "Right": Hand.RIGHT, "L": Hand.LEFT, "R": Hand.RIGHT}


def spots_of(element: Element | None) -> list[Spot]:
    text = "" if element is None else element.findtext("Location//coordinates") or ""
    try:
        return [(float(each.split(",")[0]), -float(each.split(",")[1])) for each in text.split()]
    except (ValueError, IndexError):
        return []


def position_of(point: GraphNode, side: str) -> Position | None:
    if side not in _SIDES:
        return None
    return Position.REVERSE if _SIDES[side] is point.hand else Position.NORMAL


class Junctions:
    def __init__(self, layout: ImportedLayout, things: Mapping[str, Element]) -> None:
        self._layout, self._things = layout, things
        self.points: dict[str, GraphNode] = {}
        """By the id of their mechanism."""
        self.mechanisms: dict[GraphNode, Element] = {}

    def ports_of(self, micro_node: Element, connections: Mapping[str, Element]) -> dict[str, GraphPort]:
        """Lays a junction, and gives its ports by their index. `connections` has the rail connection at each port."""
        key = value(micro_node, "junctionRef")
        junction = self._things.get(key, Element("Junction"))
        jumpers = [each for each in micro_node.iter("Jumper") if value(each, "isTraversible").lower() != "false"]
        ways = list(dict.fromkeys(frozenset((value(each, "fromIndex"), value(each, "toIndex"))) for each in jumpers))
        sides = {value(each, "puic"): value(each, "sideTag") for each in junction.iter("Passage")}
        # In real files, the passages of a slip's jumpers can be those of its other end. Its connections are right.
        tags = self._tags(jumpers) | {
            port: sides[key]
            for port, each in connections.items()
            for key in value(each, "PassageRefs").split()
            if key in sides
        }
        uses, name = Counter(index for way in ways for index in sorted(way)), value(junction, "name")
        shape = sorted(uses.values()) if all(len(way) == 2 for way in ways) else [0]
        if shape in ([], [1, 1]):
            if len(jumpers) < len(list(micro_node.iter("Jumper"))):
                self._layout.assume("plain track where a switch is fixed", name)
            if not uses:
                return {}
            plain = self._layout.add(key=name)
            return dict(zip(uses, (plain[0], plain[1]), strict=True))
        if shape == [1, 1, 1, 1]:
            crossed = self._layout.add_crossed(GraphNodeKind.DIAMOND, name, key)
            return {
                index: node[leg]
                for way, node in zip(ways, crossed, strict=True)
                for leg, index in enumerate(sorted(way))
            }
        if key not in self._things:
            raise Damaged(f'a MicroNode refers to the switch "{key}", which is not in the file; export it with that')
        beyond = {index: sorted(other for way in ways if index in way for other in way - {index}) for index in uses}
        toes = [index for index in uses if uses[index] == 2]
        if shape == [1, 1, 2]:
            left, right = sorted(beyond[toes[0]], key=lambda index: (tags.get(index) != "L", tags.get(index) == "R"))
            point, legs = self._point(junction, next(junction.iter("SwitchMechanism"), None))
            return {toes[0]: point[TOE], left: legs[0], right: legs[1]}
        if shape not in ([2, 2, 2, 2], [1, 1, 2, 2]):
            raise Damaged(f"{title(junction)} has {len(ways)} ways through it, which make no point, crossing or slip")
        return self._slip(junction, toes, beyond, tags)

    def _tags(self, jumpers: list[Element]) -> dict[str, str]:
        """Gives each port's side.

        A way lists its passages from either end; a port has the one that all its ways end in.
        """
        ways = [
            ((value(each, "fromIndex"), value(each, "toIndex")), {passages[0], passages[-1]})
            for each in jumpers
            if (passages := value(each, "PassageRefs").split())
        ]
        own = {
            port: set.intersection(*(ends for ports, ends in ways if port in ports))
            for pair, _ in ways
            for port in pair
        }
        for (one, other), _ in ways:
            for port, facing in ((one, other), (other, one)):
                if len(own[port]) > 1 and len(own[facing]) == 1:
                    own[port] -= own[facing]
        passages_of = {port: self._things.get(min(keys)) for port, keys in own.items() if len(keys) == 1}
        return {port: value(passage, "sideTag") for port, passage in passages_of.items() if passage is not None}

    def _point(self, junction: Element, mechanism: Element | None) -> tuple[GraphNode, tuple[GraphPort, GraphPort]]:
        """Adds a point, and gives it with its left and right leg."""
        given = junction if mechanism is None else mechanism
        point = self._layout.add(
            GraphNodeKind.POINT, value(given, "name") or value(junction, "name"), value(given, "puic")
        )
        normal = _SIDES.get(value(given, "normalPosition"))
        if not normal:
            diverging = (self._things.get(each, given) for each in value(junction, "DivergingPassageRefs").split())
            normal = Hand.RIGHT if any(value(each, "sideTag") == "L" for each in diverging) else Hand.LEFT
            self._layout.assume("the straight way as normal, where the source names none", point.name)
        if value(given, "operatingType") == "Manual":
            self._layout.assume("motors for hand-worked points", point.name)
        point.hand, self.mechanisms[point] = normal.other, given
        if key := value(given, "puic"):
            self.points[key] = point
        return point, legs_of(point, normal is Hand.LEFT)

    def _slip(
        self, junction: Element, toes: list[str], beyond: dict[str, list[str]], tags: dict[str, str]
    ) -> dict[str, GraphPort]:
        """Lays a single or double slip. The mechanism at one end chooses the leg at the other."""
        mechanisms, spots = list(junction.iter("SwitchMechanism")), self._leg_spots(junction, tags)
        ends = toes[0], next(index for index in beyond[toes[0]] if index in toes)
        if len(set(spots.values())) < 4 or not all(map(spots_of, mechanisms)):
            self._layout.assume("the ends and sides of a slip that has no coordinates", value(junction, "name"))
        elif len(mechanisms) == 2:
            mechanisms.sort(key=lambda each: math.dist(spots_of(each)[0], spots[ends[0]]))
        points, legs = [], dict[tuple[str, str], GraphPort]()
        for end, mechanism in zip(ends, [*mechanisms[:2], None, None], strict=False):
            one, other = beyond[end]
            is_right = len(spots) == 4 and hand_of(spots[end], spots[other], spots[one]) is Hand.RIGHT
            point, sides = self._point(junction, mechanism)
            points.append(point)
            legs |= dict(zip(((end, one), (end, other)), reversed(sides) if is_right else sides, strict=True))
        if len(toes) == 4:
            lay_double_slip(self._layout, *points)
            return {index: port for (_, index), port in legs.items()}
        straight = [pair for pair in legs if pair[1] not in ends]
        far = lay_single_slip(
            self._layout, (legs[straight[0]], legs[straight[1]]), (legs[ends], legs[ends[1], ends[0]])
        )
        return {ends[0]: points[0][TOE], ends[1]: points[1][TOE], straight[0][1]: far[0], straight[1][1]: far[1]}

    def _leg_spots(self, junction: Element, tags: dict[str, str]) -> dict[str, Spot]:
        everywhere = [(value(each, "sideTag"), spot) for each in junction.iter("Passage") for spot in spots_of(each)]
        if not everywhere:
            return {}
        centre = [sum(spot[axis] for _, spot in everywhere) / len(everywhere) for axis in (0, 1)]
        along = {index: [spot for each, spot in everywhere if each == tag] for index, tag in tags.items()}
        return {index: max(spots, key=lambda spot: math.dist(spot, centre)) for index, spots in along.items() if spots}
