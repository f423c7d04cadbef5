"""Locking that leaves a route without a signal, a lever unable to move, or a road unguarded."""

from __future__ import annotations

from itertools import permutations

from interlocking.equipment.crossing.table import Crossing
from interlocking.panels.frame.locking import Locking, disagree, opposed
from interlocking.panels.frame.model import LeverKind, Throw
from interlocking.plan.model import NodeKind
from interlocking.routes.model import ControlTable, Route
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
    for name in (
        name for name in station.plan.marked(NodeKind.CROSSING) if name not in {*worked, *station.all(Crossing)}
    ):
        text = f"no lever works crossing {name}, so signals clear with the road open"
        findings.warn(place, f'{text}; add one of kind "barrier" here')


def check_block_signals(station: Station, table: ControlTable, findings: Findings) -> None:
    """Checks that no block signal needs what a lever works, as nothing would lock the one against the other."""
    to_other_boxes = [line for line in station.lines_with_neighbours if line not in station.open_lines]
    for line in to_other_boxes:
        first = station.plan.guarding_signal(station.plan.ways_in[line])
        if first and station.signals[first.name].block:
            text = f"block signal {first.name} is the first after line {line}, where another box sends its trains"
            findings.mistake(first.place, f"{text}; make it a worked signal")
    for route in table.routes:
        if route.by_lever:
            continue
        place, begins = station.plan.signals[route.begin].place, f"block signal {route.begin}"
        rivals = [other.id for other in table.conflicts[route] if other.by_lever]
        barriers = [name for name in route.crossings if name not in station.all(Crossing)]
        if rivals:
            advice = 'bar that route, give the line a direction with "runs", or make this a worked signal'
            findings.mistake(place, f"{begins} leads over track that route {rivals[0]} needs too; {advice}")
        if route.needs or route.requested:
            advice = "end its overlap before that point, or make it a worked signal"
            findings.mistake(place, f"{begins} needs point {[*route.needs, *route.requested][0]}; {advice}")
        if barriers:
            advice = f"add [crossings.{barriers[0]}] to make that automatic, or make this a worked signal"
            findings.mistake(place, f"{begins} cannot wait for the barriers of crossing {barriers[0]}; {advice}")
        if route.line in to_other_boxes:
            text = f"{begins} leads onto line {route.line}, for which another box must give leave"
            findings.mistake(place, f"{text}; make it a worked signal")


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
