"""The plate of a knob or handle, after the manual of the electric frames, I(2), I(3) and III(4)."""

from __future__ import annotations

import textwrap
from typing import NamedTuple
from xml.etree.ElementTree import Element, tostring

from interlocking.drawing import svg
from interlocking.drawing.geometry import BOLD, XY, Rect, text_width
from interlocking.drawing.glossary import FaceWords, Glossary
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.locking import Plate
from interlocking.panels.frame.model import Lever, LeverKind, Side, Throw
from interlocking.plan.model import Position

SIZE, LINE, PADDING = 11, 13, 4
LETTERS_A_LINE, LETTERS_OF_A_TITLE_ALONE = 14, 10
INK = {"title": "#111", "reverse": "#b81414", "normal": "#111", "thrown": "#0a6e2a", "keys": "#111"}
PAPER, BLUE = "#f6f3e8", "#1656c8"
ARROW_PLATE = XY(30, 16)
LEFT, RIGHT, UP, DOWN = 270, 90, 0, 180
PAGE_WIDTH, PAGE_MILLIMETRES = 720, 190


class Inscription(NamedTuple):
    words: str
    ink: str
    english: str | None


class Column(NamedTuple):
    """What a plate says of one side."""

    lines: list[Inscription]
    unwired: int | None
    """The way that a blue plate's arrow points, clockwise from up: where the lever leads to track without wire."""


def _title(frame: Frame, throw: Throw) -> str:
    lever, routes = frame.locking.lever_of(throw), frame.locking.serves[throw]
    begins, ends = ("/".join(dict.fromkeys(getattr(each, end) for each in routes)) for end in ("begin", "end"))
    if routes:
        return throw.label or (begins if lever.is_signal_lever else f"{begins} \N{RIGHTWARDS ARROW} {ends}")
    nouns = {LeverKind.POINT: "wissel", LeverKind.LOCK: "grendel", LeverKind.BARRIER: "bomen"}
    words = f"toest. {throw.gives}" if throw.gives else f"{nouns.get(lever.kind, '')} {lever.works}".strip()
    return throw.label or words or throw.distant or "sleutel"


def _leads_to_unwired(frame: Frame, throw: Throw) -> int | None:
    """Gives where a lever stands when it leads onto track without overhead wire, if it ever does.

    For a point, that is the position in which every route over it does, or in which it turns a signal's routes there.
    """
    lever, table = frame.locking.lever_of(throw), frame.locking.table
    unwired = [route for route in table.routes if frame.settings.unwired & set(route.sections)]
    thrown = {Side.LEFT: LEFT, Side.RIGHT: RIGHT, Side.REVERSE: LEFT if frame.is_electric else DOWN}[throw.side]
    if lever.kind is not LeverKind.POINT:
        return thrown if set(frame.locking.serves[throw]) & set(unwired) else None
    for position, arrow in ((Position.NORMAL, UP), (Position.REVERSE, thrown)):
        over = {route for route in table.routes if route.points.get(lever.works) is position}
        wired_way = (each for each in table.routes if each.points.get(lever.works) is position.other)
        choices = [over.intersection(table.starting_at(each.begin)) for each in wired_way if each not in unwired]
        if any(routes and routes <= set(unwired) for routes in (over, *choices)):
            return arrow
    return None


def inscriptions(frame: Frame, lever: Lever, with_locking: bool) -> list[Column]:
    """Gives a column for each side. A side with several routes lists what they all need."""
    columns, plates, glossary = [], frame.locking.plates(lever), Glossary(frame.station.english)
    letters = LETTERS_A_LINE if with_locking else LETTERS_OF_A_TITLE_ALONE
    for throw in lever.throws:
        own, title = [plate for plate in plates if plate.throw is throw], _title(frame, throw)
        arrow = {Side.LEFT: "\N{BLACK LEFT-POINTING POINTER} ", Side.RIGHT: "\N{BLACK RIGHT-POINTING POINTER} "}
        pointer = "" if lever.kind is LeverKind.BARRIER else arrow.get(throw.side, "")
        parts = {"title": FaceWords(pointer + title, _in_english(glossary, title))}
        for ink, sign in {"reverse": "\N{EN DASH} ", "normal": "+ ", "thrown": "", "keys": "sl. "}.items():
            if with_locking and (common := _common(own, ink)):
                names = ", ".join(common).replace(" left", "L").replace(" right", "R")
                parts[ink] = FaceWords(sign + names, f"key {names}" if ink == "keys" else None)
        lines = [
            Inscription(line, ink, phrase.english)
            for ink, phrase in parts.items()
            for line in textwrap.wrap(phrase.words, letters, break_long_words=False, break_on_hyphens=False)
        ]
        columns.append(Column(lines, _leads_to_unwired(frame, throw)))
    return columns


def _in_english(glossary: Glossary, title: str) -> str | None:
    """Gives a title's English. One that names a route is Dutch only in where that leads."""
    begin, arrow, end = title.rpartition(" \N{RIGHTWARDS ARROW} ")
    if (whole := glossary.phrase(title).english) or not arrow:
        return whole
    english = glossary.phrase(end).english
    return english and begin + arrow + english


def _common(plates: list[Plate], part: str) -> list[str]:
    return [name for name in getattr(plates[0], part) if all(name in getattr(plate, part) for plate in plates)]


def _size(column: Column) -> XY:
    width = max([ARROW_PLATE.x, *(_line_width(line) for line in column.lines)])
    height = len(column.lines) * LINE + (0 if column.unwired is None else ARROW_PLATE.y + 1)
    return XY(width + 2 * PADDING, height + 2 * PADDING)


def _line_width(line: Inscription) -> float:
    return text_width(line.words, SIZE) * (BOLD if line.ink == "title" else 1)


def plate_size(columns: list[Column]) -> XY:
    return XY(sum(_size(column).x for column in columns), max((_size(column).y for column in columns), default=0))


def draw_blank_plate(parent: Element, box: Rect) -> None:
    svg.rect(parent, box, fill=PAPER, stroke="#555", rx=2)


def draw_plate(parent: Element, columns: list[Column], box: Rect) -> None:
    """Draws a plate. Its colours are attributes, as it is also printed without a style sheet."""
    group = svg.add(parent, "g", "inscription")
    draw_blank_plate(group, box)
    stretch, left = (box.right - box.left) / plate_size(columns).x, box.left
    for column in columns:
        width = _size(column).x * stretch
        if left > box.left:
            svg.add(group, "path", d=f"M{left:.1f},{box.top + 3:.1f} V{box.bottom - 3:.1f}", stroke="#b5b0a0")
        top = XY(left + width / 2, box.top + PADDING)
        for number, line in enumerate(column.lines):
            at, phrase = top.moved(0, (number + 0.5) * LINE), FaceWords(line.words, line.english)
            svg.text(group, at, phrase, SIZE, line.ink, fill=INK[line.ink], text_anchor="middle")
        if column.unwired is not None:
            _draw_arrow_plate(group, top.moved(0, len(column.lines) * LINE + 1 + ARROW_PLATE.y / 2), column.unwired)
        left += width


def _draw_arrow_plate(parent: Element, centre: XY, angle: int) -> None:
    meaning = "leads to track without overhead wire"
    group = svg.labelled(parent, "unwired", meaning, "img", data_english=meaning)
    svg.rect(group, Rect.around(centre, *ARROW_PLATE), fill=BLUE, rx=2)
    half = (ARROW_PLATE.x if angle in (LEFT, RIGHT) else ARROW_PLATE.y) / 2 - 2
    side = [XY(5, 7 - half), XY(1.6, 7 - half), XY(1.6, half)]
    outline = [XY(0, -half), *side, *(XY(-x, y) for x, y in reversed(side))]
    svg.polygon(group, outline, fill="#fff", transform=f"translate({centre.x:.1f} {centre.y:.1f}) rotate({angle})")


def printed_plates(frame: Frame) -> str:
    """Gives all plates as SVG, as wide as a sheet of A4, each under its lever's name."""
    root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "font-family": "DejaVu Sans, Verdana, sans-serif"})
    x = top = bottom = widest = 8.0
    for name, lever in frame.locking.levers.items():
        columns = inscriptions(frame, lever, with_locking=True)
        width, height = max(plate_size(columns).x, text_width(name, 12), 60), plate_size(columns).y
        if x > 8 and x + width > PAGE_WIDTH:
            x, top = 8, bottom + 10
        svg.text(root, XY(x + width / 2, top + 7), name, 12, text_anchor="middle", font_weight="bold")
        draw_plate(root, columns, Rect(x, top + 16, x + width, top + 16 + height))
        x, bottom = x + width + 10, max(bottom, top + 16 + height)
        widest = max(widest, x, PAGE_WIDTH)
    root.set("viewBox", f"0 0 {widest:.0f} {bottom + 8:.0f}")
    for key, size in (("width", widest), ("height", bottom + 8)):
        root.set(key, f"{size * PAGE_MILLIMETRES / PAGE_WIDTH:.0f}mm")
    return tostring(root, encoding="unicode", xml_declaration=True) + "\n"
