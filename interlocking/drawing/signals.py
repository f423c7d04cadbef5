"""The symbols of signals in the diagram. `ahead` is 1 for trains running right, and -1 for left."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from interlocking.box import Box
from interlocking.circuits.model import Circuit, OutputRole
from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, Rect
from interlocking.drawing.interface import PanelDrawing
from interlocking.rules.contacts import SignalRelays


def draw_symbol(box: Box, parent: Element, name: str, centre: XY, ahead: int) -> None:
    """Draws a signal's symbol: a board, a semaphore, or a head with the lamps that the panel has for it."""
    circuit = box.circuit
    svg.rect(parent, Rect.around(centre, 40, 20), "touch")
    svg.path(parent, [centre.moved(-ahead * 18, -6), centre.moved(-ahead * 18, 6)], "mast")
    svg.path(parent, [centre.moved(-ahead * 18), centre], "mast")
    if box.station.signals[name].fixed:
        svg.rect(parent, Rect.around(centre.moved(ahead * 6), 13, 13), "stop-board")
    elif arms := arms_of(circuit, name):
        draw_arms(circuit, parent, arms, centre, ahead)
    else:
        svg.rect(parent, Rect.around(centre.moved(ahead * 4), 30, 16), "head", rx=8)
        lamps = box.one(PanelDrawing).symbol_lamps(name)
        svg.rect(parent, Rect.around(centre.moved(-ahead * 3), 9, 9), "lamp red", **svg.lit_by(circuit, lamps.red))
        present = [(colour, output) for colour, output in lamps.others.items() if output in circuit]
        for index, (colour, output) in enumerate(present):
            style = f"lamp {colour} shared" if index else f"lamp {colour}"
            svg.circle(parent, centre.moved(ahead * 10.5), 5.5, style, **svg.lit_by(circuit, output))


def arms_of(circuit: Circuit, signal: str) -> list[str]:
    return circuit.outputs_of(SignalRelays(signal).owner, OutputRole.ARM)


def draw_arms(circuit: Circuit, parent: Element, arms: list[str], centre: XY, ahead: int, style: str = "") -> None:
    """Draws a semaphore.

    The mast lies along the track, and an arm at stop is square to it, on the side away from the track.
    """
    group = svg.add(parent, "g", f"semaphore {style}".strip())
    svg.path(group, [centre.moved(-ahead * 18), centre.moved(ahead * 10)], "mast")
    for index, arm in enumerate(arms):
        at = centre.moved(ahead * (8 - 20 * index / len(arms)), -ahead * 3)
        pivot = svg.add(group, "g", transform=f"translate({at.x:.1f} {at.y:.1f}) rotate({ahead * 90})")
        moving = svg.add(pivot, "g", "moving", **svg.lit_by(circuit, arm))
        svg.rect(moving, Rect(-2, -2.5, 14, 2.5), "blade")
        svg.circle(moving, XY(15, 0), 3.8, "blade")
