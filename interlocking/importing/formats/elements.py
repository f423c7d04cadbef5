"""Values from XML elements."""

from __future__ import annotations

import math
from xml.etree.ElementTree import Element

from interlocking.importing.graph import Damaged


def value(element: Element, name: str) -> str:
    """Gives an attribute, or else a child's text: versions differ in that."""
    return (element.get(name) or element.findtext(name) or "").strip()


def title(element: Element) -> str:
    return f"<{element.tag}> {next(filter(None, map(element.get, ('name', 'ident', 'id', 'puic'))), '')}".strip()


def number(element: Element, name: str, default: float | None = None) -> float:
    text = value(element, name)
    try:
        if not text and default is not None:
            return default
        found = float(text)
        if math.isfinite(found):
            return found
    except ValueError:
        pass
    raise Damaged(f'{title(element)} has "{text[:20]}" for {name}, where a number must stand')
