"""Which signals' routes switch a crossing in, and the mistakes that show there."""

from __future__ import annotations

from interlocking.equipment.crossing.table import Crossing, line_approaches
from interlocking.equipment.line.table import Line
from interlocking.plan.model import Heading, NodeKind
from interlocking.routes.model import ControlTable
from interlocking.routes.table import check_matches
from interlocking.station.choices import Way
from interlocking.station.model import Station
from interlocking.text.mistakes import Findings, bad_input

MOST_SWITCHING_IN = 60


MOST_WAYS_TO_A_CROSSING = 20_000


def leading_to(table: ControlTable, crossing: Crossing) -> list[str]:
    """Gives the signals whose routes switch a crossing in, the nearest first."""
    found = list(dict.fromkeys(route.begin for route in table.routes if crossing.name in route.crossings))
    for signal in found:
        before = (route.begin for route in table.routes if route.next_signal == signal)
        found += [each for each in dict.fromkeys(before) if each in crossing.switched_in_by and each not in found]
    return found


def check_crossings(station: Station, table: ControlTable, findings: Findings) -> None:
    for crossing in station.all(Crossing).values():
        for delay in crossing.delays:
            check_matches(delay.routes, table, findings)
        _limit_approach(table, crossing)
        for signal in sorted(set(crossing.switched_in_by) - set(leading_to(table, crossing))):
            findings.mistake(
                crossing.place,
                f"no route from signal {signal} leads over this crossing or to a signal that switches it in; "
                "take it off the list, or add the signals between",
            )
    _warn_of_sudden_trains(station, table, findings)
    _warn_of_unannounced_trains(station, table, findings)


def _limit_approach(table: ControlTable, crossing: Crossing) -> None:
    """Refuses an approach that is too large to build.

    A delayed signal's coil has a branch for each chain of routes from it to the crossing.
    """
    advice = "keep only the nearest signals in switched_in_by"
    too_long = bad_input(crossing.place, f"more than {MOST_SWITCHING_IN} signals switch this crossing in; {advice}")
    if len(set(crossing.switched_in_by)) > MOST_SWITCHING_IN:
        raise too_long
    signals = set(leading_to(table, crossing))
    pending = [
        (route, frozenset[str]())
        for route in table.routes
        if route.begin in signals and crossing.delay_for(route.begin, route.end)
    ]
    for _ in range(MOST_WAYS_TO_A_CROSSING):
        if not pending:
            return
        route, passed = pending.pop()
        if len(passed) > MOST_SWITCHING_IN:
            raise too_long
        if crossing.name not in route.crossings and (signal := route.next_signal) and signal in signals - passed:
            pending += ((onward, passed | {signal}) for onward in table.starting_at(signal))
    raise bad_input(crossing.place, f"there are too many ways to this crossing from its delayed signals; {advice}")


def _warn_of_sudden_trains(station: Station, table: ControlTable, findings: Findings) -> None:
    for crossing in station.all(Crossing).values():
        for route in (route for route in table.routes if route.crossings.get(crossing.name) == 0):
            if not crossing.delay_for(route.begin, route.end):
                findings.warn(
                    crossing.place,
                    f"a train that waits at signal {route.begin} can be on this crossing as soon as it begins to warn; "
                    f'add {{ begin = "{route.begin}", time = "20s" }} to its delays',
                )


def _warn_of_unannounced_trains(station: Station, table: ControlTable, findings: Findings) -> None:
    """Warns of each way by which a train can come unannounced.

    A coil of the station's own is trusted to cover every way.
    """
    for crossing in (crossing for crossing in station.all(Crossing).values() if not crossing.warn_when):
        covered = {heading for route in table.routes if crossing.name in route.crossings for heading in route.headings}
        covered |= {
            heading.back
            for name, line in station.all(Line).items()
            if station.one_way(name) is Way.IN
            for heading in line.inward
        }
        warning = {*crossing.sections, *(section for _, section in line_approaches(station, crossing))}
        for node in station.plan.nodes_named(NodeKind.CROSSING, crossing.name):
            for away in (leg for leg in node.legs if leg.back not in covered):
                for section in _unwatched_before(station, away, warning):
                    findings.warn(
                        crossing.place,
                        f"a train that comes by section {section} does not make this crossing warn, as no route leads "
                        f"over it from there; {_how_to_announce(station, section)}",
                    )


def _how_to_announce(station: Station, section: str) -> str:
    line = 'its "runs"' if station.panel.has_levers else "a direction"
    advice = f"add {section} to its approach, put a signal before it, or give the line there {line} under [lines]"
    return advice if station.detected(section) else f"give {section} a track circuit, and then {advice}"


def _unwatched_before(station: Station, away: Heading, warning: set[str]) -> list[str]:
    """Gives the sections beside a crossing's own that a train can come by, from a line or buffer, past no signal."""
    plan, own = station.plan, station.plan.section_of(away)
    at_signals = {plan.passages[heading][0].to.back for heading in plan.signal_ahead}
    outside = {heading for heading in plan.node_ahead if plan.section_of(heading) not in (own, None)}

    def lets_trains_in(heading: Heading) -> bool:
        node = plan.node_ahead[heading]
        return node.kind is NodeKind.BUFFER or (
            node.kind is NodeKind.LINE and station.one_way(node.name) is not Way.OUT
        )

    return [
        section
        for heading in plan.reach(away, at_signals | outside)
        if (section := plan.section_of(heading))
        and section not in warning
        and any(map(lets_trains_in, plan.reach(heading, at_signals)))
    ]
