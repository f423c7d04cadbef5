"""Derives the locking from the plan and the routes, and adds what the station file asks for."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

from interlocking.panels.frame.default_levers import derive_levers
from interlocking.panels.frame.locking import Locking, entry_routes, last_points, last_to_protect, opposed
from interlocking.panels.frame.locking_checks import check_block_signals, check_locking
from interlocking.panels.frame.model import Block, FrameSettings, Lever, LeverKind, Mention, ReleasedBy, Side, Throw
from interlocking.plan.model import Plan, Position
from interlocking.routes.model import ControlTable, Route
from interlocking.station.model import Station
from interlocking.text.mistakes import Findings, unknown


def derive_locking(station: Station, settings: FrameSettings, whole_table: ControlTable, findings: Findings) -> Locking:
    check_block_signals(station, whole_table, findings)
    findings.stop_if_wrong()
    table = replace(whole_table, routes=tuple(route for route in whole_table.routes if route.by_lever))
    levers = settings.levers or derive_levers(station, settings, table)
    throws = [throw for lever in levers.values() for throw in lever.throws]
    serves = {throw: _routes_of(station, table, throw, findings) for throw in throws}
    own = _OwnLocking(dict(levers), findings)
    for one, other in combinations((throw for throw in throws if throw.gives), 2):
        if one.gives == other.gives:
            own.exclude(one, other)
    findings.stop_if_wrong()
    release: dict[Route, ReleasedBy] = {}
    locking = Locking(
        table=table,
        levers=levers,
        serves=serves,
        points=own.points,
        needs={throw: tuple(found) for throw, found in own.needs.items()},
        excludes={throw: tuple(found) for throw, found in own.excludes.items()},
        bars={throw: _barred(station.plan, table, levers[throw.lever], throw) for throw in throws},
        release=release,
    )
    check_locking(station, locking, settings.place, findings)
    findings.stop_if_wrong()
    release |= {route: _release(station, settings, locking, route, findings) for route in table.routes}
    for block in (block for block in settings.blocks.values() if block.line_in):
        _check_arrivals(station, table, block, findings)
    findings.stop_if_wrong()
    return locking


def _block_signal_named(station: Station, text: str) -> str | None:
    """Gives the block signal that a text names, or at which the route that it names would begin."""
    blocks = (name for name, signal in station.signals.items() if signal.block)
    return next((name for name in blocks if text == name or text.startswith(f"{name}-")), None)


def _routes_of(station: Station, table: ControlTable, throw: Throw, findings: Findings) -> tuple[Route, ...]:
    by_name = {signal: table.starting_at(signal) for signal in station.plan.signals if table.starting_at(signal)}
    by_name |= {route.id: [route] for route in table.routes}
    found: dict[Route, None] = {}
    for text, place in throw.routes:
        if text not in by_name and (block := _block_signal_named(station, text)):
            findings.mistake(place, f"signal {block} is a block signal, and gets no lever; take it off this one")
        elif text not in by_name:
            findings.mistake(place, unknown("route or signal", text, by_name))
        found |= dict.fromkeys(by_name.get(text, ()))
    if pair := next((pair for pair in combinations(found, 2) if not opposed(*pair)), None):
        text = f"no point chooses between routes {pair[0].id} and {pair[1].id}; give each its own lever or side"
        findings.mistake(throw.place, text)
    return tuple(found)


def _barred(plan: Plan, table: ControlTable, lever: Lever, throw: Throw) -> tuple[Route, ...]:
    if throw.gives:
        sections = set(plan.line_sections(throw.gives))
        return tuple(each for each in table.routes if each.line == throw.gives or sections & set(each.sections))
    return tuple(route for route in table.routes if lever.kind is LeverKind.LOCK and lever.works in route.needs)


class _OwnLocking:
    def __init__(self, levers: dict[str, Lever], findings: Findings) -> None:
        self._levers, self._findings = levers, findings
        throws = [throw for lever in levers.values() for throw in lever.throws]
        self.points: dict[Throw, dict[str, Position]] = {throw: {} for throw in throws}
        self.needs: dict[Throw, list[Throw]] = {throw: [] for throw in throws}
        self.excludes: dict[Throw, list[Throw]] = {throw: [] for throw in throws}
        for throw in throws:
            for mentions, wanted in ((throw.needs, True), (throw.excludes, False)):
                for mention in mentions:
                    try:
                        self._add(throw, mention, wanted)
                    except ValueError as error:
                        findings.mistake(mention.place, str(error))

    def exclude(self, one: Throw, other: Throw) -> None:
        self.excludes[one].append(other)
        self.excludes[other].append(one)

    def _add(self, throw: Throw, mention: Mention, wanted: bool) -> None:
        name, _, word = " ".join(mention.text.split()).partition(" ")
        if not (lever := self._levers.get(name)):
            raise ValueError(unknown("lever", name, self._levers))
        if name == throw.lever:
            raise ValueError(f"lever {name} cannot lock itself; name another")
        sides = [each for each in lever.throws if word.lower() in ("", "normal", each.side)]
        if word.lower() == "normal":
            wanted = not wanted
        if not sides or (wanted and len(sides) > 1):
            choices = " or ".join(f'"{name} {each.side}"' for each in lever.throws)
            raise ValueError(f'"{mention.text}" is not one position of lever {name}; write {choices}')
        if lever.kind is LeverKind.POINT:
            position = Position.REVERSE if wanted else Position.NORMAL
            if self.points[throw].setdefault(lever.works, position) is not position:
                raise ValueError(f"lever {throw} needs lever {name} both normal and reverse; keep one")
        elif wanted:
            self.needs[throw] += sides
        elif lever.kind in (LeverKind.KEY, LeverKind.BARRIER):
            raise ValueError(f"nothing may keep a {lever.kind} from being worked; list it under needs, or leave it out")
        else:
            for other in sides:
                self.exclude(throw, other)


def _release(
    station: Station, settings: FrameSettings, locking: Locking, route: Route, findings: Findings
) -> ReleasedBy:
    seen = any(map(station.detected, route.sections[max(last_to_protect(station, route), 0) :]))
    throws = [*locking.clearers(route), *locking.handles(route)]
    if not (given := next((throw for throw in throws if throw.released_by), None)):
        by_knob = locking.lever_of(throws[0]).kind is LeverKind.SIGNAL and throws[0].side is not Side.REVERSE
        if by_knob and not seen and settings.levers and any(map(station.detected, route.sections)):
            findings.warn(
                throws[0].place,
                f"no track circuit shows a train at the last points of {route.id}, so its knob can be put back "
                'under the train; give those one, or write released_by = "lever"',
            )
        if by_knob and seen and _ends_on_barriers(station, route):
            findings.warn(
                throws[0].place,
                f"the train on {route.id} stays in the section of its barriers, and so never frees the route; "
                'give the crossing a section of its own, or write released_by = "lever"',
            )
        return ReleasedBy.TRAIN if by_knob and seen else ReleasedBy.LEVER
    assert given.released_by
    if given.released_by is ReleasedBy.TRAIN and not seen:
        findings.mistake(given.place, f"no track circuit shows a train at or beyond the last points of {route.id}")
    elif given.released_by is ReleasedBy.NEIGHBOUR and route.line not in settings.consent_lines:
        findings.mistake(given.place, f'route {route.id} leads to no other box; list its line under "consent"')
    elif any(throw.released_by not in (None, given.released_by) for throw in throws):
        findings.mistake(given.place, f"its levers release route {route.id} in different ways; keep one")
    return given.released_by


def _ends_on_barriers(station: Station, route: Route) -> bool:
    at_buffer = not route.next_signal and not route.line
    return at_buffer and last_points(station, route) < last_to_protect(station, route) == len(route.sections) - 1


def _check_arrivals(station: Station, table: ControlTable, block: Block, findings: Findings) -> None:
    plan = station.plan
    seen = {route for arrival in block.arrivals for route in entry_routes(plan, table, block, arrival)}
    routes = entry_routes(plan, table, block)
    if not routes:
        findings.mistake(block.place, f"no home signal faces line {block.line_in}; put one before the points")
    for route in (route for route in routes if route not in seen):
        findings.mistake(block.place, f'route {route.id} passes none of these treadles; put a "treadle:" in its way')
    detected = (name for route in routes for name in route.sections if station.detected(name))
    if block.treadle_needs_signal and (section := next(detected, None)):
        text = (
            f"the track circuit of {section} lets a train put the home signal to stop; leave out treadle_needs_signal"
        )
        findings.mistake(block.place, text)
