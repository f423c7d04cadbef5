"""The plate of a knob or handle, after the manual of the electric frames, I(2) and I(3)."""

from __future__ import annotations

import textwrap
from typing import NamedTuple
from xml.etree.ElementTree import Element, tostring

from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, Rect, text_width
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.locking import Plate
from interlocking.panels.frame.model import Lever, LeverKind, Side, Throw
from interlocking.plan.model import Position

SIZE, LINE, PADDING, LETTERS_A_LINE = 11, 13, 5, 12
INK = {
    "title": "#111",
    "reverse": "#c01818",
    "normal": "#111",
    "thrown": "#0a7a2f",
    "keys": "#111",
    "unwired": "#1656c8",
}
PAGE_WIDTH, PAGE_MILLIMETRES = 720, 190


class Inscription(NamedTuple):
    words: str
    ink: str


def _title(frame: Frame, throw: Throw) -> str:
    lever, routes = frame.locking.lever_of(throw), frame.locking.serves[throw]
    begins, ends = ("/".join(dict.fromkeys(getattr(each, end) for each in routes)) for end in ("begin", "end"))
    if routes:
        return throw.label or (begins if lever.is_signal_lever else f"{begins} \N{RIGHTWARDS ARROW} {ends}")
    nouns = {LeverKind.POINT: "wissel", LeverKind.LOCK: "grendel", LeverKind.BARRIER: "bomen"}
    words = f"toest. {throw.gives}" if throw.gives else f"{nouns.get(lever.kind, '')} {lever.works}".strip()
    return throw.label or words or throw.distant or "sleutel"


def _leads_to_unwired(frame: Frame, throw: Throw) -> str:
    """Gives the warning that a lever leads onto track without overhead wire, if it does.

    For a point, that is the position in which every route over it does, or in which it turns a signal's routes there.
    """
    lever, table = frame.locking.lever_of(throw), frame.locking.table
    unwired = [route for route in table.routes if frame.settings.unwired & set(route.sections)]
    if lever.kind is not LeverKind.POINT:
        return "geen draad" if set(frame.locking.serves[throw]) & set(unwired) else ""
    for position, sign in ((Position.NORMAL, "+"), (Position.REVERSE, "\N{EN DASH}")):
        over = {route for route in table.routes if route.points.get(lever.works) is position}
        wired_way = (each for each in table.routes if each.points.get(lever.works) is position.other)
        choices = [over.intersection(table.starting_at(each.begin)) for each in wired_way if each not in unwired]
        if any(routes and routes <= set(unwired) for routes in (over, *choices)):
            return f"{sign} geen draad"
    return ""


def inscriptions(frame: Frame, lever: Lever, with_locking: bool) -> list[list[Inscription]]:
    """Gives a column for each side. A side with several routes lists what they all need."""
    columns, plates = [], frame.locking.plates(lever)
    for throw in lever.throws:
        own = [plate for plate in plates if plate.throw is throw]
        arrow = {Side.LEFT: "\N{BLACK LEFT-POINTING POINTER} ", Side.RIGHT: "\N{BLACK RIGHT-POINTING POINTER} "}
        pointer = "" if lever.kind is LeverKind.BARRIER else arrow.get(throw.side, "")
        parts = {"title": pointer + _title(frame, throw)}
        for ink, sign in {"reverse": "\N{EN DASH} ", "normal": "+ ", "thrown": "", "keys": "sl. "}.items():
            if with_locking and (common := _common(own, ink)):
                parts[ink] = sign + ", ".join(common).replace(" left", "L").replace(" right", "R")
        parts["unwired"] = _leads_to_unwired(frame, throw)
        wrapped = (
            (line, ink)
            for ink, words in parts.items()
            for line in textwrap.wrap(words, LETTERS_A_LINE, break_long_words=False, break_on_hyphens=False)
        )
        columns.append([Inscription(*each) for each in wrapped])
    return columns


def _common(plates: list[Plate], part: str) -> list[str]:
    return [name for name in getattr(plates[0], part) if all(name in getattr(plate, part) for plate in plates)]


def _column_width(column: list[Inscription]) -> float:
    return max(text_width(line.words, SIZE) for line in column) + 2 * PADDING


def plate_size(columns: list[list[Inscription]]) -> XY:
    return XY(sum(map(_column_width, columns)), max(map(len, columns), default=0) * LINE + 2 * PADDING)


def draw_plate(parent: Element, columns: list[list[Inscription]], box: Rect) -> None:
    group = svg.add(parent, "g", "inscription")
    svg.rect(group, box, fill="#f6f3e8", stroke="#555", rx=2)
    stretch, left = (box.right - box.left) / plate_size(columns).x, box.left
    for column in columns:
        width = _column_width(column) * stretch
        for number, line in enumerate(column):
            at = XY(left + width / 2, box.top + PADDING + (number + 0.5) * LINE)
            svg.text(group, at, line.words, SIZE, line.ink, fill=INK[line.ink], text_anchor="middle")
        left += width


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
