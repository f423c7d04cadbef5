"""The frame that a station gets if it lists no levers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from interlocking.equipment.crossing.table import Crossing
from interlocking.panels.frame.model import FrameSettings, FrameType, Lever, LeverKind, Mention, Side, Throw
from interlocking.plan.model import NodeKind
from interlocking.routes.model import ControlTable
from interlocking.station.model import Station

KNOBS_A_ROW = 10


def derive_levers(station: Station, settings: FrameSettings, table: ControlTable) -> dict[str, Lever]:
    levers = {}
    for index, lever in enumerate(_unnumbered(station, settings, table)):
        row, place = divmod(index, KNOBS_A_ROW)
        name = f"{row + 1}{place + 1:02}" if settings.kind is FrameType.MULTI_ROW else str(index + 1)
        levers[name] = replace(lever, name=name, throws=tuple(replace(each, lever=name) for each in lever.throws))
    return levers


def _unnumbered(station: Station, settings: FrameSettings, table: ControlTable) -> Iterator[Lever]:
    place, mechanical = settings.place, settings.kind is FrameType.MECHANICAL
    for point in station.plan.points:
        yield Lever("", LeverKind.POINT, (Throw("", Side.REVERSE, place),), point)
    for line in settings.consent_lines:
        yield Lever("", LeverKind.PERMISSION, (Throw("", Side.LEFT, place, gives=line),))
    for signal in station.plan.signals:
        routes = [Mention(route.id, place) for route in table.starting_at(signal)]
        kind = LeverKind.SHUNT if station.signals[signal].shunt else LeverKind.SIGNAL
        for first in range(0, len(routes), 2):
            sides = zip((Side.LEFT, Side.RIGHT), routes[first:], strict=False)
            throws = tuple(Throw("", side, place, (route,)) for side, route in sides)
            yield Lever("", LeverKind.ROUTE if mechanical else kind, throws)
        if mechanical and routes:
            yield Lever("", kind, (Throw("", Side.REVERSE, place, tuple(routes)),))
    for crossing in station.plan.marked(NodeKind.CROSSING):
        if crossing not in station.all(Crossing):
            yield Lever("", LeverKind.BARRIER, (Throw("", Side.LEFT, place),), crossing)
