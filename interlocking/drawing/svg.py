"""SVG elements. Names go in as text and attribute values only, which the serialiser escapes."""

from __future__ import annotations

import json
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement

from interlocking.circuits.expression import Contact
from interlocking.circuits.model import Circuit
from interlocking.drawing.geometry import XY, Line, Rect
from interlocking.drawing.glossary import FaceWords, in_dutch
from interlocking.text.mistakes import printable

TEXT, TOUCH = 12, 32
"""The least size of a label, and of what a finger must hit. The page shows a unit as a pixel or more."""


def _written(value: object) -> str:
    return f"{value:.1f}".removesuffix(".0") if isinstance(value, float) else printable(str(value))


def add(parent: Element, tag: str, style: str = "", **attributes: object) -> Element:
    """Adds an element. `style` is the element's classes; an underscore in an attribute's name stands for a hyphen."""
    written = {name.replace("_", "-"): _written(value) for name, value in attributes.items() if value is not None}
    return SubElement(parent, tag, written | ({"class": style} if style else {}))


def _points(line: Line) -> str:
    return " ".join(f"{_written(x)},{_written(y)}" for x, y in line)


def path(parent: Element, line: Line, style: str = "", **attributes: object) -> Element:
    return add(parent, "polyline", style, points=_points(line), **attributes)


def polygon(parent: Element, corners: Line, style: str = "", **attributes: object) -> Element:
    return add(parent, "polygon", style, points=_points(corners), **attributes)


def circle(parent: Element, centre: XY, radius: float, style: str = "", **attributes: object) -> Element:
    return add(parent, "circle", style, cx=centre.x, cy=centre.y, r=radius, **attributes)


def rect(parent: Element, box: Rect, style: str = "", **attributes: object) -> Element:
    size = {"width": box.right - box.left, "height": box.bottom - box.top}
    return add(parent, "rect", style, x=box.left, y=box.top, **size, **attributes)


def text(
    parent: Element, centre: XY, words: FaceWords | str, size: float, style: str = "", **attributes: object
) -> Element:
    """Writes a name, or a phrase with its translation."""
    phrase = FaceWords(words) if isinstance(words, str) else words
    attributes |= {"data_english": phrase.english, "lang": phrase.english and "nl", "data_dutch": phrase.dutch}
    element = add(parent, "text", style, x=centre.x, y=centre.y + 0.35 * size, font_size=size, **attributes)
    element.text = printable(phrase.words)
    return element


def labelled(parent: Element, style: str, label: str, role: str, **attributes: object) -> Element:
    """Adds a group that a screen reader names."""
    attributes.setdefault("data_dutch_label", in_dutch(label))
    return add(parent, "g", style, role=role, aria_label=label, **attributes)


def control(
    parent: Element, style: str, label: str, name: str, about: str, role: str = "button", **attributes: object
) -> Element:
    """Adds a group that takes the keyboard's focus. `name` is typed to reach it, and `about` is its why-question."""
    return labelled(parent, style, label, role, tabindex=0, data_name=name, data_about=about, **attributes)


def slider(
    parent: Element, style: str, label: str, name: str, about: str, stops: Sequence[int], **attributes: object
) -> Element:
    """Adds a control with several positions. `stops` are their values, the one that it rests in first."""
    values = {"aria_valuemin": min(stops), "aria_valuemax": max(stops), "aria_valuenow": stops[0]}
    return control(parent, style, label, name, about, "slider", **values, **attributes)


def asker(parent: Element, style: str, question: str, name: str, label: str = "", **attributes: object) -> Element:
    """Adds a control that works nothing, and only asks why."""
    label = label or question
    attributes |= {"data_why": question, "data_dutch_label": f"{in_dutch(label) or label}: waarom?"}
    return control(parent, style, f"{label}: why?", name, question, "button", **attributes)


def touch(parent: Element, centre: XY, width: float = TOUCH, height: float = TOUCH) -> Rect:
    """Adds the unseen shape that a finger hits, and gives its box."""
    box = Rect.around(centre, max(width, TOUCH), max(height, TOUCH))
    rect(parent, box, "touch", rx=5)
    return box


def lit_by(circuit: Circuit, output: str) -> dict[str, object]:
    return {"data_lamp": output, "data_flasher": circuit.outputs[output].flasher}


def collar(parent: Element, circuit: Circuit, contact: Contact | None, box: Rect) -> None:
    """Draws the danger collar that can be hung on a control, if the station has them."""
    if contact is not None and contact.name in circuit:
        parent.set("data-collar", contact.name)
        group = add(parent, "g", "collar")
        rect(group, box, rx=6)
        path(group, [XY(box.left + 3, box.bottom - 3), XY(box.right - 3, box.top + 3)])


def marker(parent: Element, circuit: Circuit, contact: Contact | None, corner: XY) -> None:
    """Draws the marker that can be hung on a control: a tag at its upper left."""
    if contact is not None and contact.name in circuit:
        parent.set("data-marker", contact.name)
        tag = [corner.moved(9, 9), corner.moved(-6, 4), corner.moved(4, -6), corner.moved(9, 9)]
        path(parent, tag, "marker")


def seal(parent: Element, contact: Contact | None, at: XY, size: float = 1) -> None:
    if contact is not None:
        parent.set("data-seal", contact.name)
        group = add(parent, "g", "seal")
        path(group, [at.moved(-18 * size, -14 * size), lead := at.moved(17 * size, 14 * size)])
        circle(group, lead, 5 * size)


def button(parent: Element, contact: Contact, label: str, name: str, style: str = "", **attributes: object) -> Element:
    """Adds a control that closes one contact while it is pressed."""
    about = f"signal {contact.owner.name}" if contact.owner.kind == "signal" else f"relay {contact.name}"
    actions = json.dumps({"press": contact.name})
    return control(parent, f"button {style}".strip(), label, name, about, "button", data_actions=actions, **attributes)


def cap(button: Element, at: XY, radius: float) -> None:
    """Draws a round push button in its collar."""
    circle(button, at, max(radius + 3, TOUCH / 2), "touch")
    circle(button, at, radius + 2.5, "ring")
    circle(button, at, radius, "cap")


def lamp(parent: Element, at: XY, radius: float, colour: str, lit: dict[str, object], rim: str = "") -> None:
    """Draws a round lamp in its bezel."""
    circle(parent, at, radius + 2.5, f"bezel {rim}".strip())
    circle(parent, at, radius, f"lamp {colour}", **lit)


def window(parent: Element, at: XY, radius: float, colour: str, lit: dict[str, object]) -> None:
    """Draws a window that is white while its output is on, and otherwise coloured, with a bar across it."""
    group = add(parent, "g", f"window {colour}", **lit)
    circle(group, at, radius)
    path(group, [at.moved(-radius), at.moved(radius)], "bar")
