"""Locking that leaves a route without a signal, a lever unable to move, or a road unguarded."""

from __future__ import annotations

from itertools import permutations

from interlocking.frames.locking import Locking, disagree, opposed
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Route
from interlocking.station.choices import LeverKind
from interlocking.station.frame import Throw
from interlocking.station.model import Station
from interlocking.text.mistakes import Findings, Place


def check_locking(station: Station, locking: Locking, place: Place, findings: Findings) -> None:
    for route in locking.table.routes:
        _check_route(station, locking, route, findings)
    findings.stop_if_wrong()
    for throw in locking.serves:
        _check_it_can_move(locking, throw, findings)
        main = [route.begin for route in locking.serves[throw] if not station.signals[route.begin].shunt]
        if main and locking.lever_of(throw).kind is LeverKind.SHUNT:
            advice = f'write kind = "signal", or signals.{main[0]}.shunt = true'
            findings.warn(throw.place, f"this shunt lever clears main signal {main[0]}; {advice}")
    worked = {lever.works for lever in locking.of_kind(LeverKind.BARRIER)}
    for name in (name for name in station.plan.marked(NodeKind.CROSSING) if name not in worked):
        text = f"no lever works crossing {name}, so signals clear with the road open"
        findings.warn(place, f'{text}; add one of kind "barrier" here')


def _check_route(station: Station, locking: Locking, route: Route, findings: Findings) -> None:
    if not locking.clearers(route):
        findings.mistake(
            station.plan.signals[route.begin].place,
            f"no signal lever serves route {route.id}; add it to [levers], or bar it under [[routes]]",
        )
    for throw in (*locking.handles(route), *locking.clearers(route)):
        for point, position in locking.points[throw].items():
            if route.needs.get(point) is position.other:
                findings.mistake(throw.place, f"route {route.id} needs point {point} {position.other}; mend its needs")


def _check_it_can_move(locking: Locking, throw: Throw, findings: Findings) -> None:
    together = locking.with_all_it_needs(throw)
    if any(throw in locking.needs[each] for each in together):
        findings.mistake(throw.place, f"lever {throw} can never move, as it waits for itself; mend its needs")
    elif pair := next((pair for pair in permutations(together, 2) if _keeps_out(locking, *pair)), None):
        reason = f"{pair[0]} and {pair[1]} cannot be thrown together"
        findings.mistake(throw.place, f"lever {throw} can never move, as {reason}; mend its needs")


def _keeps_out(locking: Locking, one: Throw, other: Throw) -> bool:
    def bars(route: Route) -> bool:
        clashes = (each in locking.table.conflicts[route] or opposed(each, route) for each in locking.serves[one])
        if locking.serves[one] and all(clashes):
            return True
        return route in locking.bars[one] or disagree(locking.points[one], route.needs)

    if one.lever == other.lever or other in locking.excludes[one]:
        return True
    routes = locking.serves[other]
    return disagree(locking.points[one], locking.points[other]) or bool(routes and all(map(bars, routes)))
