"""How long each track is."""

from __future__ import annotations

from collections import Counter

from interlocking.plan.model import NodeKind, Signal
from interlocking.station.model import Station

BERTH, PLAIN_SECTION, BETWEEN_POINTS, OUTSIDE = 250.0, 80.0, 20.0, 40.0
"""Metres, where the station file gives no length."""


def room_before(station: Station, signal: Signal) -> float:
    """Gives the length of the plain track on which a train can be put before a signal."""
    lengths = track_lengths(station)
    return sum(lengths[heading.track] for heading in station.plan.plain_way(signal.heading.back))


def track_lengths(station: Station) -> list[float]:
    plan = station.plan
    berths = {plan.section_before(signal) for signal in plan.signals.values()}
    berths |= {
        plan.section_of(leg) for node in plan.node_ahead.values() if node.kind is NodeKind.PLATFORM for leg in node.legs
    }
    pieces = Counter(track.section for track in plan.tracks)
    outside = {heading.track for heading in plan.ways_in.values()}

    def length(number: int, section: str | None) -> float:
        if section is None:
            return OUTSIDE if number in outside else 0
        if not plan.sections[section].plain:
            return BETWEEN_POINTS
        return (station.sections[section].length or (BERTH if section in berths else PLAIN_SECTION)) / pieces[section]

    return [length(number, track.section) for number, track in enumerate(plan.tracks)]
