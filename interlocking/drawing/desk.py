"""The keys, buttons and lamps beneath the diagram, in groups that flow like words on a page."""

from __future__ import annotations

import json
import textwrap
from xml.etree.ElementTree import Element

from interlocking.box import Box
from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, Rect, text_width
from interlocking.rules.fittings import Button, Fitting, Lamp, Selector

HEIGHT, GAP, LEAST_WIDTH = 122, 12, 54
LABEL_SIZE, LEGEND_SIZE, LINE = 12, 11, 14


def draw_desk(box: Box, parent: Element, fittings: list[Fitting], top: float, left: float, right: float) -> float:
    """Gives how far down it reaches."""
    groups: dict[str, list[Fitting]] = {}
    for fitting in fittings:
        groups.setdefault(fitting.group, []).append(fitting)
    x, y = left, top
    for title, members in groups.items():
        whole = max(sum(map(_width, members)) + 8, text_width(title, LABEL_SIZE) + 16)
        while members:
            if x > left and x + min(whole, right - left) > right:
                x, y = left, y + HEIGHT + GAP
            row = _as_many_as_fit(members, right - x)
            members = members[len(row) :]
            x = _draw_group(box, parent, title, row, XY(x, y)) + GAP
    return y + HEIGHT if groups else top


def _lines(fitting: Fitting) -> list[str]:
    return textwrap.wrap(fitting.label, max(9, len(fitting.label) // 2 + 3), break_long_words=False)[:2] or [""]


def _width(fitting: Fitting) -> float:
    legends = [legend for legend, _ in fitting.positions] if isinstance(fitting, Selector) else []
    beside = max((2 * text_width(legend, LEGEND_SIZE) + 34 for legend in legends), default=0)
    return max(LEAST_WIDTH, beside, *(text_width(line, LABEL_SIZE) + 10 for line in _lines(fitting)))


def _as_many_as_fit(members: list[Fitting], room: float) -> list[Fitting]:
    count = 1
    while count < len(members) and sum(map(_width, members[: count + 1])) <= room:
        count += 1
    return members[:count]


def _draw_group(box: Box, parent: Element, title: str, members: list[Fitting], corner: XY) -> float:
    content = sum(map(_width, members))
    width = max(content + 8, text_width(title, LABEL_SIZE) + 16)
    group = svg.add(parent, "g", "group outside" if members[0].outside else "group", role="group", aria_label=title)
    svg.rect(group, Rect(corner.x, corner.y, corner.x + width, corner.y + HEIGHT), "plate", rx=4)
    svg.text(group, corner.moved(width / 2, 12), title, LABEL_SIZE, "note")
    x = corner.x + (width - content) / 2
    for fitting in members:
        centre = XY(x + _width(fitting) / 2, corner.y + 56)
        if isinstance(fitting, Button):
            _draw_button(box, group, fitting, centre)
        elif isinstance(fitting, Selector):
            _draw_selector(box, group, fitting, centre)
        elif isinstance(fitting, Lamp):
            _draw_lamp(box, group, fitting, centre)
        for number, line in enumerate(_lines(fitting)):
            svg.text(group, centre.moved(0, 42 + number * LINE), line, LABEL_SIZE, "legend")
        x += _width(fitting)
    return corner.x + width


def _draw_button(box: Box, parent: Element, button: Button, centre: XY) -> None:
    group = svg.button(parent, button.contact, button.label, centre, 15, data_grip=button.grip, data_key=button.key)
    if button.lamp is not None:
        svg.circle(group, centre, 8, f"lamp {button.colour}", **svg.lit_by(box.circuit, button.lamp.name))
    svg.seal(group, button.seal, centre)


def _draw_lamp(box: Box, parent: Element, lamp: Lamp, centre: XY) -> None:
    group = svg.control(parent, "indicator", f"{lamp.label}: why?", data_why=lamp.question)
    svg.circle(group, centre, 13, "bezel")
    svg.circle(
        group, centre, 9, f"lamp {lamp.colour}", data_sound=lamp.sound, **svg.lit_by(box.circuit, lamp.output.name)
    )
    if lamp.sound:
        for radius in (17, 21):
            svg.add(group, "path", "waves", d=f"M{centre.x + radius:.1f},{centre.y - 7:.1f} q3,7 0,14")


def _draw_selector(box: Box, parent: Element, selector: Selector, centre: XY) -> None:
    contacts = json.dumps([None if contact is None else contact.name for _, contact in selector.positions])
    legends = json.dumps([legend or "middle" for legend, _ in selector.positions])
    label = f"{selector.group}: {selector.label}"
    group = svg.control(parent, "selector", label, role="slider", data_positions=contacts, data_legends=legends)
    svg.rect(group, Rect.around(centre, 10, 54), "slot", rx=5)
    pitch = 66 / len(selector.positions)
    for index, (legend, _) in enumerate(selector.positions):
        at = centre.moved(0, (index - (len(selector.positions) - 1) / 2) * pitch)
        rests_here = selector.positions[index][1] is None
        position = svg.add(group, "g", "position at" if rests_here else "position", data_position=index)
        svg.rect(position, Rect.around(at, LEAST_WIDTH - 4, pitch), "touch")
        svg.rect(position, Rect.around(at, 24, 14), "cap", rx=4)
        svg.text(position, at.moved(15 + text_width(legend, LEGEND_SIZE) / 2), legend, LEGEND_SIZE, "note")
    svg.collar(group, box.circuit, selector.collar, Rect.around(centre, 34, 62))
    svg.marker(group, box.circuit, selector.marker, centre.moved(-20, -30))
    svg.seal(group, selector.seal, centre)
