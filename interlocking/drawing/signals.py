"""The symbols of signals in the diagram."""

from __future__ import annotations

from typing import NamedTuple
from xml.etree.ElementTree import Element

from interlocking.box import Box
from interlocking.circuits.model import Circuit, OutputRole
from interlocking.drawing import svg
from interlocking.drawing.geometry import BESIDE_TRACK, XY, Rect
from interlocking.drawing.interface import PanelDrawing
from interlocking.rules.contacts import SignalRelays

HEAD_AT = 24
"""How far from the track a colour light lies."""


class Site(NamedTuple):
    """Where a signal lies: on the driver's right, with its foot towards the train."""

    middle: XY
    """On the track."""
    ahead: int
    """1 for trains running right, and -1 for left."""
    length: float
    has_knob: bool = False

    def at(self, along: float, aside: float) -> XY:
        return self.middle.moved(self.ahead * along, self.ahead * aside)


def draw_symbol(box: Box, parent: Element, name: str, site: Site) -> Element:
    """Draws a semaphore, a board, or a head with the lamps that the panel has for it."""
    symbol = svg.asker(parent, "symbol", f"signal {name}", name, data_lit=SignalRelays(name).lit.name)
    is_distant, head = name in box.station.distants, site.at(site.length / 2 - 16, HEAD_AT)
    if site.has_knob:
        svg.touch(symbol, site.at(0, svg.TOUCH + 1), site.length - 2)
    else:
        svg.touch(symbol, site.middle, site.length - 2, 2 * BESIDE_TRACK)
    if arms := box.one(PanelDrawing).arms(box, name):
        kind = "distant" if is_distant else "shunt" if box.station.signals[name].shunt else "main"
        _draw_arms(box.circuit, symbol, arms, site, kind)
        if not is_distant and _has_lamps_of_its_own(box, name):
            _draw_head(box, symbol, name, site.at(-16, HEAD_AT + 3), site.ahead)
    else:
        _draw_mast(symbol, head.moved(-site.ahead * 18), head)
        if is_distant:
            corners = [head.moved(site.ahead * along, aside) for along, aside in ((-6, -8), (12, 0), (-6, 8))]
            svg.polygon(symbol, corners, "distant-head")
        elif box.station.signals[name].fixed:
            svg.rect(symbol, Rect.around(head.moved(site.ahead * 5), 13, 13), "stop-board")
        else:
            _draw_head(box, symbol, name, head, site.ahead)
    _draw_dark_mark(symbol, head)
    return symbol


def _has_lamps_of_its_own(box: Box, signal: str) -> bool:
    """Gives whether the symbol has panel lamps, which tell more than an arm does: that a route waits."""
    return box.circuit.outputs[box.one(PanelDrawing).symbol_lamps(signal).red].role is OutputRole.LAMP


def _draw_mast(parent: Element, foot: XY, top: XY) -> None:
    svg.path(parent, [foot.moved(0, -5), foot.moved(0, 5)], "mast")
    svg.path(parent, [foot, top], "mast")


def _draw_head(box: Box, parent: Element, name: str, centre: XY, ahead: int) -> None:
    """Draws a colour light. Stop is square and any other aspect round, for those who cannot tell the colours."""
    circuit, lamps = box.circuit, box.one(PanelDrawing).symbol_lamps(name)
    svg.rect(parent, Rect.around(centre.moved(ahead), 28, 16), "head", rx=6)
    svg.rect(parent, Rect.around(centre.moved(-ahead * 5.5), 9, 9), "lamp red", **svg.lit_by(circuit, lamps.red))
    present = [(colour, output) for colour, output in lamps.others.items() if output in circuit]
    for index, (colour, output) in enumerate(present):
        style = f"lamp {colour} shared" if index else f"lamp {colour}"
        svg.circle(parent, centre.moved(ahead * 7), 5.5, style, **svg.lit_by(circuit, output))


def _draw_arms(circuit: Circuit, parent: Element, arms: list[str], site: Site, kind: str) -> None:
    """Draws a semaphore. The mast lies along the track, and an arm at stop is square to it, away from the track."""
    group = svg.add(parent, "g", f"semaphore {kind}")
    aside = 17 if site.has_knob else 12
    reach, foot = BESIDE_TRACK - aside, 2 - site.length / 2
    top = site.length / 2 - min(0.7 * reach + 2, site.length / 4)
    _draw_mast(group, site.at(foot, aside), site.at(top + 6, aside))
    for index, arm in enumerate(arms):
        at = site.at(top - (top - foot) * index / (len(arms) + 0.5), aside)
        pivot = svg.add(group, "g", transform=f"translate({at.x:.1f} {at.y:.1f}) rotate({site.ahead * 90})")
        moving = svg.add(pivot, "g", "moving", **svg.lit_by(circuit, arm))
        svg.rect(moving, Rect(-2.7, -2.7, reach - 5, 2.7), "blade")
        if kind == "distant":
            svg.polygon(moving, [XY(reach - 8, -5), XY(reach, 0), XY(reach - 8, 5)], "blade")
        elif kind == "shunt":
            svg.rect(moving, Rect.around(XY(reach - 6, 0), 9, 9), "blade")
        else:
            svg.circle(moving, XY(reach - 5, 0), 4.6, "blade")
            svg.circle(moving, XY(reach - 5, 0), 1.7, "eye")
        svg.circle(pivot, XY(0, 0), 1.6, "pivot")


def _draw_dark_mark(symbol: Element, centre: XY) -> None:
    """Draws the cross that shows while the signal is dark."""
    strokes = f"M{centre.x - 9:.0f},{centre.y - 9:.0f} l18,18 m0,-18 l-18,18"
    mark = svg.add(symbol, "g", "dark-mark")
    svg.add(mark, "path", "edge", d=strokes)
    svg.add(mark, "path", d=strokes)
