"""Builds the control table of a station."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import count

from interlocking.plan.model import NodeKind, Position
from interlocking.routes.conflicts import find_conflicts
from interlocking.routes.equipped import check_equipment, is_closed
from interlocking.routes.flank import Flank, derive_flank, flank_from_table
from interlocking.routes.limits import paths_within_limits
from interlocking.routes.model import ControlTable, Overlap, Route, Visit
from interlocking.routes.overlaps import find_overlaps
from interlocking.routes.paths import Path, runs_over
from interlocking.routes.suspicions import warn_of_suspicions
from interlocking.station.model import RouteRule, Station
from interlocking.text.mistakes import Findings, natural_order


def derive_table(station: Station, findings: Findings) -> ControlTable:
    overlaps = find_overlaps(station, findings)
    unused_rules = set(station.route_rules)
    routes: list[Route] = []
    for path in paths_within_limits(station, findings):
        rules = [rule for rule in station.route_rules if _matches(station, rule, path)]
        unused_rules -= set(rules)
        if not any(rule.barred for rule in rules) and not is_closed(station, path):
            routes.append(_route(station, path, rules, overlaps, findings))
    for rule in unused_rules:
        findings.mistake(rule.place, 'no route matches this; "seinhuis routes" lists them')
    findings.stop_if_wrong()

    routes = _named(sorted(routes, key=_preference))
    used = {route.overlap for route in routes}
    table = ControlTable(
        tuple(routes), tuple(each for each in overlaps.values() if each in used), find_conflicts(routes)
    )
    check_equipment(station, table, findings)
    warn_of_suspicions(station, table, findings)
    return table


def _matches(station: Station, rule: RouteRule, path: Path) -> bool:
    return (
        (not rule.begins or path.signal.name in rule.begins)
        and (not rule.ends or path.end in rule.ends)
        and set(rule.via_sections) <= {station.plan.section_of(passage.to) for passage in path.passages}
        and all(runs_over(path.lies, setting) for setting in rule.via_points)
    )


def _route(
    station: Station, path: Path, rules: list[RouteRule], overlaps: dict[str, Overlap], findings: Findings
) -> Route:
    plan = station.plan
    bolted = {point: Position.NORMAL for lock in station.equipment.locks.values() for point in lock.points}
    if station.flank_rules is None:
        flank = derive_flank(plan, path, bolted, findings)
    else:
        flank = flank_from_table(station.flank_rules, path, bolted, findings)
    visits, shunt_signals, opposing_signals = _walk(station, path, flank)

    speeds = [station.sections[visit.section].speed for visit in visits]
    speeds += [station.points[lie.point].speed for lie in path.lies if _is_curve(station, lie.machine, lie.position)]
    given = [rule.speed for rule in rules if rule.speed]
    route = Route(
        id="",
        begin=path.signal.name,
        end=path.end,
        next_signal=path.next_signal,
        line=path.line,
        headings=frozenset(passage.to for passage in path.passages),
        visits=visits,
        crossings=_crossings(station, path),
        requested=flank.requested,
        beyond=plan.section_beyond(path.passages[-1].to) if path.next_signal else None,
        shunt_signals=shunt_signals,
        opposing_signals=opposing_signals,
        speed=min(given or [speed for speed in speeds if speed], default=None),
        on_sight_only=station.signals[path.signal.name].on_sight_only
        or flank.lacking
        or any(rule.on_sight_only for rule in rules)
        or not (station.frame or all(station.detected(visit.section) for visit in visits)),
        preferred=any(rule.preferred for rule in rules),
        overlap=None,
        set_when=tuple(rule.set_when for rule in rules if rule.set_when),
        clear_when=tuple(rule.clear_when for rule in rules if rule.clear_when),
    )
    overlap = overlaps.get(path.next_signal or "")
    for point in (point for point in bolted if overlap and overlap.points.get(point) is Position.REVERSE):
        advice = "lead the overlap over its normal way, or end it before that point"
        place = station.signals[path.end].overlap_place
        findings.mistake(place, f"this overlap needs point {point} reverse, which its lock holds normal; {advice}")
    if not overlap or route.on_sight_only:
        return route
    for point, position in overlap.points.items():
        if route.needs.get(point, position) is not position:
            findings.warn(
                station.signals[overlap.signal].overlap_place,
                f"a route from {route.begin} to {route.end} needs point {point} {position.other} itself, "
                "so it lacks this overlap and is on sight only",
            )
            return replace(route, on_sight_only=True)
    return replace(
        route, overlap=overlap, requested={p: lie for p, lie in route.requested.items() if p not in overlap.points}
    )


def _crossings(station: Station, path: Path) -> dict[str, int]:
    found, sections = {}, [""]
    for heading, passage in path.steps:
        if (section := station.plan.section_of(passage.to)) and section != sections[-1]:
            sections.append(section)
        if (node := station.plan.node_ahead[heading]).kind is NodeKind.CROSSING:
            found[node.name] = len(sections) - 2
    return found


def _is_curve(station: Station, machine: str, position: Position) -> bool:
    return position is Position.REVERSE and station.plan.machines[machine].kind is not NodeKind.DERAILER


def _walk(station: Station, path: Path, flank: Flank) -> tuple[tuple[Visit, ...], dict[str, int], dict[str, int]]:
    plan = station.plan
    parts: list[tuple[str, dict[str, Position], dict[str, Position]]] = []
    shunt_signals, opposing_signals = {}, {}
    for index, (heading, passage) in enumerate(path.steps):
        if index and (passed := plan.signal_ahead.get(heading)):
            shunt_signals[passed.name] = len(parts)
        if parts and (opposing := plan.signal_ahead.get(passage.to.back)):
            opposing_signals[opposing.name] = len(parts)
        if section := plan.section_of(passage.to):
            if not parts or parts[-1][0] != section:
                parts.append((section, {}, {}))
            parts[-1][1].update({lie.point: lie.position for lie in passage.needs})
            parts[-1][2].update(flank.required.get(index, {}))
    for way in plan.passages[path.passages[-1].to] if parts else ():
        if back_to_back := plan.signal_ahead.get(way.to.back):
            opposing_signals[back_to_back.name] = len(parts)
    return tuple(Visit(*part) for part in parts), shunt_signals, opposing_signals


def _preference(route: Route) -> tuple[object, ...]:
    reversed_points = Counter(route.points.values())[Position.REVERSE]
    ends = natural_order(route.begin), natural_order(route.end)
    return *ends, not route.preferred, route.on_sight_only, reversed_points, len(route.visits)


def _named(routes: list[Route]) -> list[Route]:
    """The preferred route is begin-end, and its alternatives begin-end/2, begin-end/3."""
    named: dict[str, Route] = {}
    pairs = set()
    for route in routes:
        stem = f"{route.begin}-{route.end}"
        name = next(name for number in count(1) if (name := f"{stem}/{number}" if number > 1 else stem) not in named)
        named[name] = replace(route, id=name, preferred=(route.begin, route.end) not in pairs)
        pairs.add((route.begin, route.end))
    return list(named.values())
