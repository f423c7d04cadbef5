"""What is wrong with a face, judged from its SVG alone. It shares no geometry with the code that draws."""

import json
import math
import re
from itertools import combinations, pairwise
from typing import NamedTuple
from xml.etree import ElementTree

from interlocking.drawing.geometry import text_width

HALF_A_TRACK = 4.5
LEAST_TOUCH = 32
WORKING = ("data-actions", "data-positions", "data-lever")


class Shape(NamedTuple):
    element: ElementTree.Element
    kind: str
    classes: frozenset
    points: list
    """A line's points, or the corners of a box, where they lie on the face."""
    within: tuple
    """The elements around it, the outermost first."""

    @property
    def box(self):
        xs, ys = zip(*self.points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def centre(self):
        left, top, right, bottom = self.box
        return (left + right) / 2, (top + bottom) / 2

    @property
    def control(self):
        return next((each for each in reversed(self.within) if each.get("tabindex")), None)

    def is_in(self, style):
        return any(style in each.get("class", "").split() for each in self.within)

    def __str__(self):
        owner = "" if self.control is None else self.control.get("aria-label")
        return f"{self.kind} {' '.join(sorted(self.classes))} {self.element.text or owner} at {self.centre}"


def shapes_of(element, within=(), place=lambda point: point):
    kind = element.tag.rpartition("}")[2]
    if moved := re.fullmatch(r"translate\((\S+) (\S+)\)(?: rotate\((\S+)\))?", element.get("transform", "")):
        place = _placed(place, *(float(each or 0) for each in moved.groups()))
    if points := _points(element, kind):
        yield Shape(element, kind, frozenset(element.get("class", "").split()), list(map(place, points)), within)
    for child in element if kind != "defs" else ():
        yield from shapes_of(child, (*within, element), place)


def _placed(outer, right, down, degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return lambda at: outer((right + at[0] * cos - at[1] * sin, down + at[0] * sin + at[1] * cos))


def _points(element, kind):
    def numbers(*names):
        return (float(element.get(name)) for name in names)

    if kind in ("polyline", "polygon"):
        return [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]
    if kind == "circle":
        x, y, radius = numbers("cx", "cy", "r")
        return [(x - radius, y - radius), (x + radius, y + radius)]
    if kind == "rect":
        x, y, width, height = numbers("x", "y", "width", "height")
        return [(x, y), (x + width, y + height)]
    if kind == "text" and element.text:
        x, baseline, size = numbers("x", "y", "font-size")
        half = max(text_width(words, size) for words in (element.text, element.get("data-dutch", ""))) / 2
        return [(x - half, baseline - 0.8 * size), (x + half, baseline + 0.15 * size)]
    return None


def _overlap(one, other, slack=0.2):
    return all(min(one[axis + 2], other[axis + 2]) - max(one[axis], other[axis]) > slack for axis in (0, 1))


def _is_around(one, other):
    """Gives whether either shape lies wholly in the other."""
    left, top, right, bottom = (a - b for a, b in zip(one.box, other.box, strict=True))
    return (left <= 0 and top <= 0 and right >= 0 and bottom >= 0) or (
        left >= 0 and top >= 0 and right <= 0 and bottom <= 0
    )


def _overlapping(shapes):
    boxes = sorted(((shape.box, shape) for shape in shapes), key=lambda each: each[0])
    for index, (box, shape) in enumerate(boxes):
        for other_box, other in boxes[index + 1 :]:
            if other_box[0] >= box[2]:
                break
            if _overlap(box, other_box):
                yield shape, other


def _distance(point, a, b):
    along = ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / math.dist(a, b) ** 2
    share = min(1, max(0, along))
    return math.dist(point, (a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))


def _around(a, b, margin):
    return min(a[0], b[0]) - margin, min(a[1], b[1]) - margin, max(a[0], b[0]) + margin, max(a[1], b[1]) + margin


def _crossing(a, b, c, d):
    """Gives where two segments cross, each going on at both sides."""

    def side(p, q, r):
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    if side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0:
        share = side(c, d, a) / (side(c, d, a) - side(c, d, b))
        return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
    return None


def _cuts(a, b, box):
    """Gives whether a track, with its width, covers any of a box."""
    left, top, right, bottom = box
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return (
        any(left < x < right and top < y < bottom for x, y in (a, b))
        or any(_crossing(a, b, *edge) for edge in combinations(corners, 2))
        or any(_distance(corner, a, b) < HALF_A_TRACK - 0.5 for corner in corners)
    )


class Face:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.shapes = list(shapes_of(self.root))
        self.tracks = {int(each.element.get("data-track")): each for each in self.shapes if "track" in each.classes}
        self.texts = [each for each in self.shapes if each.kind == "text"]
        self.touches = [each for each in self.shapes if "touch" in each.classes]
        self._segments = [
            (number, a, b, _around(a, b, 20))
            for number, track in self.tracks.items()
            for a, b in pairwise(track.points)
        ]

    def _near(self, box):
        left, top, right, bottom = box
        return [
            (number, a, b)
            for number, a, b, around in self._segments
            if around[0] < right and left < around[2] and around[1] < bottom and top < around[3]
        ]

    def faults_of_tracks(self, plan):
        """The plan tells only which ends of tracks belong together."""
        ends = {}
        for heading, node in plan.node_ahead.items():
            ends.setdefault(node, []).append((heading.track, self.tracks[heading.track].points[-heading.rightwards]))
        for node, legs in ends.items():
            at, own = legs[0][1], {track for track, _ in legs}
            if any(end != at for _, end in legs):
                yield f"the tracks of {node.kind} {node.name} do not meet"
            # A joint may lie in the tile next to a point, where the point's other leg is still close.
            clear = 12 if node.kind == "joint" else 14 if node.kind == "join" else 17
            for number, a, b in self._near((*at, *at)):
                if (number not in own or at not in (a, b)) and _distance(at, a, b) < clear:
                    yield f"track {number} runs through {node.kind} {node.name} at {at}"
        yield from self._faults_where_tracks_meet({legs[0][1] for legs in ends.values()})

    def _faults_where_tracks_meet(self, nodes):
        bridges = [each.centre for each in self.shapes if "flyover" in each.classes]
        crossings = []
        for number, a, b, around in self._segments:
            width, height = abs(a[0] - b[0]), abs(a[1] - b[1])
            if min(width, height) and width != height:
                yield f"track {number} is neither straight nor at 45 degrees from {a}"
            for other, c, d in self._near(around):
                if (other, c, d) <= (number, a, b):
                    continue
                if at := _crossing(a, b, c, d):
                    crossings.append(at)
                    continue
                touching = {end for end in (a, b) if _distance(end, c, d) < 2 * HALF_A_TRACK}
                touching |= {end for end in (c, d) if _distance(end, a, b) < 2 * HALF_A_TRACK}
                is_a_corner = touching <= {a, b} & {c, d} and (number == other or touching <= nodes)
                if len(touching) > 1 or not is_a_corner:
                    yield f"tracks {number} and {other} lie on each other at {sorted(touching)}"
        for at in crossings:
            if sum(math.dist(at, bridge) < 1 for bridge in bridges) != 1 or crossings.count(at) > 1:
                yield f"the tracks that cross at {at} have no bridge of their own"
        yield from (f"nothing crosses at {at}" for at in bridges if all(math.dist(at, each) >= 1 for each in crossings))

    def _things_beside_tracks(self):
        """Gives what is seen of the signals, boards, platforms and lamps beside the tracks."""
        for each in (each for each in self.shapes if each.is_in("diagram") and each.kind != "text"):
            is_part = each.is_in("symbol") or each.is_in("lantern") or each.classes & {"board-face", "platform", "mast"}
            if (is_part and "touch" not in each.classes) or (
                "bezel" in each.classes and all(_distance(each.centre, a, b) > 1 for _, a, b in self._near(each.box))
            ):
                yield each

    def faults_of_things(self):
        things = list(self._things_beside_tracks())
        for thing in (*things, *(each for each in self.texts if each.is_in("diagram"))):
            if any(_cuts(a, b, thing.box) for _, a, b in self._near(thing.box)):
                yield f"a track runs through {thing}"
        buttons = [each for each in self.shapes if "ring" in each.classes and each.is_in("diagram")]
        for button in buttons:
            reach = (button.box[2] - button.box[0]) / 2 + HALF_A_TRACK
            covered = [(a, b) for _, a, b in self._near(button.box) if _distance(button.centre, a, b) < reach]
            if not covered or any(a[1] != b[1] or a[1] != button.centre[1] for a, b in covered):
                yield f"{button} does not lie on one level track"
        seen = ("cap", "ring", "bezel", "buffer", "derailer", "treadle", "mark", "rim", "paint", "gong")
        marks = [each for each in self.shapes if each.classes.intersection(seen)]
        for one, other in _overlapping({id(each): each for each in (*self.texts, *things, *marks)}.values()):
            texts = [each for each in (one, other) if each.kind == "text"]
            is_on_its_board = len(texts) == 1 and "board-legend" in texts[0].classes and _is_around(one, other)
            are_parts_of_one = not texts and one.control is other.control
            if not is_on_its_board and not are_parts_of_one:
                yield f"{one} overlaps {other}"
        left, top, width, height = map(float, self.root.get("viewBox").split())
        for text in self.texts:
            if not all(left < x < left + width and top < y < top + height for x, y in text.points):
                yield f"{text} is off the board"

    def faults_of_size(self):
        for text in self.texts:
            if float(text.element.get("font-size")) < (11 if text.is_in("inscription") else 12):
                yield f"{text} is too small"
        touched = set()
        for touch in self.touches:
            left, top, right, bottom = touch.box
            touched.add(touch.within[-1])
            if min(right - left, bottom - top) < LEAST_TOUCH - 0.01:
                yield f"{touch} is too small"
        for element in self.root.iter():
            if element.attrib.keys() & {"tabindex", "data-position", "data-notch"} and element not in touched:
                yield f"{json.dumps(element.attrib)} cannot be touched"
        for one, other in _overlapping(self.touches):
            if one.control is not other.control and any(
                each.control.get(key) for each in (one, other) for key in WORKING
            ):
                yield f"{one} overlaps {other}"

    def faults(self, plan):
        return [*self.faults_of_tracks(plan), *self.faults_of_things(), *self.faults_of_size()]
