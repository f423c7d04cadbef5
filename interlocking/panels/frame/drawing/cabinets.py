"""A frame beneath its diagram: cabinets of fields, which flow like words on a page."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import mode
from typing import NamedTuple, Protocol
from xml.etree.ElementTree import Element

from interlocking.box import Box
from interlocking.circuits.model import Circuit
from interlocking.drawing import svg
from interlocking.drawing.geometry import XY, Rect
from interlocking.drawing.interface import PanelDrawing, SymbolLamps
from interlocking.panels.frame.drawing.instrument import instrument_parts
from interlocking.panels.frame.drawing.levers import Field
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import FrameType, LeverKind
from interlocking.rules.contacts import SignalRelays
from interlocking.station.choices import Signalling

GAP, EDGE, WIDEST = 12, 6, 2600
_NAMES = {"lever": "levers", "handle": "handles", "dial": "knobs", "plunger": "knobs", "instrument": "block instrument"}


class CabinetPart(Protocol):
    @property
    def style(self) -> str: ...

    @property
    def width(self) -> float: ...

    @property
    def heights(self) -> Sequence[float]: ...

    def draw(self, parent: Element, corner: XY, heights: list[float]) -> None: ...


class Cabinet(NamedTuple):
    style: str
    parts: Sequence[CabinetPart]
    begins_row: bool = True
    is_stacked: bool = False
    """It is a row of a two-row frame, and lines up with the other."""

    @property
    def width(self) -> float:
        return sum(part.width for part in self.parts) + 2 * EDGE

    @property
    def name(self) -> str:
        """What most of its parts are."""
        return mode(_NAMES[part.style] for part in self.parts)


class FrameDrawing(PanelDrawing):
    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def style(self, box: Box) -> str:
        return f"frame {self._frame.settings.kind}"

    def symbol_lamps(self, signal: str) -> SymbolLamps:
        """Gives the signal's own lamps, which a frame's diagram repeats."""
        relays = SignalRelays(signal)
        others = {colour: relays.lamp(colour).name for colour in ("white", "yellow", "green")}
        return SymbolLamps(relays.lamp("red").name, others)

    def arms(self, box: Box, signal: str) -> list[str]:
        """Gives a shunt signal among semaphores an arm too, which follows its white lamp."""
        settings = box.station.signals.get(signal)
        if settings and settings.shunt and not settings.fixed and settings.signalling is Signalling.SEMAPHORE:
            return [SignalRelays(signal).lamp("white").name]
        return super().arms(box, signal)

    def width_beneath(self, box: Box) -> float:
        return width_of(cabinets_of(self._frame, box.circuit))

    def draw_beneath(self, box: Box, parent: Element, top: float, middle: float) -> float:
        return draw_cabinets(parent, cabinets_of(self._frame, box.circuit), top, middle)


def cabinets_of(frame: Frame, circuit: Circuit) -> list[Cabinet]:
    panel, levers = frame.settings.kind, list(frame.locking.levers.values())
    if panel is FrameType.MULTI_ROW:
        levers.sort(key=lambda lever: 0 if lever.kind is LeverKind.KEY else int(lever.name))

    def row_of(index: int) -> object:
        lever = levers[index]
        if panel is FrameType.MECHANICAL:
            return lever.kind in (LeverKind.ROUTE, LeverKind.PERMISSION, LeverKind.BARRIER, LeverKind.KEY)
        if panel is FrameType.MULTI_ROW:
            return 0 if lever.kind is LeverKind.KEY else int(lever.name) // 100
        return panel is FrameType.TWO_ROW and 2 * index >= len(levers)

    rows: dict[str, list[CabinetPart]] = {}
    for index, lever in enumerate(levers):
        rows.setdefault(f"{row_of(index):>5}", []).append(Field(frame, circuit, lever))
    found = [cabinet for row in sorted(rows) for cabinet in _split("cabinet", rows[row])]
    found = [each._replace(is_stacked=panel is FrameType.TWO_ROW) for each in found]
    instrument = [
        each._replace(begins_row=False) for each in _split("cabinet instrument", instrument_parts(frame, circuit))
    ]
    return [*found[:1], *instrument, *found[1:]] if panel is FrameType.MECHANICAL else [*found, *instrument]


def _split(style: str, parts: Sequence[CabinetPart]) -> list[Cabinet]:
    found: list[Cabinet] = []
    for part in parts:
        if found and found[-1].width + part.width <= WIDEST:
            found[-1] = Cabinet(style, [*found[-1].parts, part])
        else:
            found.append(Cabinet(style, [part]))
    return found


def _rows(cabinets: list[Cabinet]) -> list[list[Cabinet]]:
    rows: list[list[Cabinet]] = []
    for cabinet in cabinets:
        if rows and not cabinet.begins_row and _width([*rows[-1], cabinet]) <= WIDEST:
            rows[-1].append(cabinet)
        else:
            rows.append([cabinet])
    return rows


def _width(row: list[Cabinet]) -> float:
    return sum(cabinet.width + GAP for cabinet in row) - GAP


def width_of(cabinets: list[Cabinet]) -> float:
    return max(map(_width, _rows(cabinets)), default=0)


def _label(cabinet: Cabinet, cabinets: list[Cabinet]) -> str:
    alike = [each for each in cabinets if each.name == cabinet.name]
    return f"{cabinet.name}, row {alike.index(cabinet) + 1}" if len(alike) > 1 else cabinet.name


def draw_cabinets(parent: Element, cabinets: list[Cabinet], top: float, middle: float) -> float:
    """Gives where the next thing can begin."""
    for row in _rows(cabinets):
        x, bottom = middle - (width_of(cabinets) if row[0].is_stacked else _width(row)) / 2, top
        for cabinet in row:
            heights = [max(each) for each in zip(*(part.heights for part in cabinet.parts), strict=True)]
            group = svg.labelled(parent, cabinet.style, _label(cabinet, cabinets), "group")
            box = Rect(x, top, x + cabinet.width, top + sum(heights) + EDGE)
            svg.rect(group, box, "case", rx=5)
            x += EDGE
            for part in cabinet.parts:
                part.draw(group, XY(x, top + EDGE / 2), heights)
                x += part.width
            x, bottom = box.right + GAP, max(bottom, box.bottom)
        top = bottom + GAP
    return top
