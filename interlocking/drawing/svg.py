"""SVG elements. Names go in as text and attribute values only, which the serialiser escapes."""

from __future__ import annotations

import json
from xml.etree.ElementTree import Element, SubElement

from interlocking.circuits.expression import Contact
from interlocking.circuits.model import Circuit
from interlocking.drawing.geometry import XY, Line, Rect
from interlocking.text.mistakes import printable


def _written(value: object) -> str:
    return f"{value:.1f}".removesuffix(".0") if isinstance(value, float) else printable(str(value))


def add(parent: Element, tag: str, style: str = "", **attributes: object) -> Element:
    """Adds an element. `style` is the element's classes; an underscore in an attribute's name stands for a hyphen."""
    written = {name.replace("_", "-"): _written(value) for name, value in attributes.items() if value is not None}
    return SubElement(parent, tag, written | ({"class": style} if style else {}))


def path(parent: Element, line: Line, style: str = "", **attributes: object) -> Element:
    return add(
        parent, "polyline", style, points=" ".join(f"{_written(x)},{_written(y)}" for x, y in line), **attributes
    )


def circle(parent: Element, centre: XY, radius: float, style: str = "", **attributes: object) -> Element:
    return add(parent, "circle", style, cx=centre.x, cy=centre.y, r=radius, **attributes)


def rect(parent: Element, box: Rect, style: str = "", **attributes: object) -> Element:
    size = {"width": box.right - box.left, "height": box.bottom - box.top}
    return add(parent, "rect", style, x=box.left, y=box.top, **size, **attributes)


def text(parent: Element, centre: XY, words: str, size: float, style: str = "", **attributes: object) -> Element:
    element = add(parent, "text", style, x=centre.x, y=centre.y + 0.35 * size, font_size=size, **attributes)
    element.text = printable(words)
    return element


def control(parent: Element, style: str, label: str, role: str = "button", **attributes: object) -> Element:
    """Adds a group that takes the keyboard's focus, and shows its label as a tip."""
    group = add(parent, "g", style, role=role, tabindex=0, aria_label=label, **attributes)
    add(group, "title").text = printable(label)
    return group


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


def button(
    parent: Element, contact: Contact, label: str, at: XY, radius: float, style: str = "", **attributes: object
) -> Element:
    actions = json.dumps({"press": contact.name})
    group = control(parent, f"button {style}".strip(), label, "button", data_actions=actions, **attributes)
    circle(group, at, radius * 1.6, "touch")
    circle(group, at, radius, "cap")
    return group


def window(parent: Element, at: XY, radius: float, colour: str, lit: dict[str, object]) -> None:
    """Draws a window that is white while its output is on, and otherwise coloured, with a bar across it."""
    group = add(parent, "g", f"window {colour}", **lit)
    circle(group, at, radius)
    path(group, [at.moved(-radius), at.moved(radius)], "bar")
