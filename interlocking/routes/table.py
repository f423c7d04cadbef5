"""Builds the control table of a station."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import count

from interlocking.plan.model import NodeKind, Position
from interlocking.routes.conflicts import find_conflicts
from interlocking.routes.flank import Flank, derive_flank, flank_from_table
from interlocking.routes.limits import paths_within_limits
from interlocking.routes.model import ControlTable, Overlap, Route, Visit
from interlocking.routes.overlaps import find_overlaps
from interlocking.routes.paths import Path, runs_over
from interlocking.routes.warnings import warn_of_suspicions
from interlocking.station.choices import Way
from interlocking.station.model import Between, RouteRule, Station
from interlocking.text.mistakes import Findings, natural_order


def derive_table(station: Station, findings: Findings) -> ControlTable:
    overlaps = find_overlaps(station, findings)
    unused_rules = set(station.route_rules)
    routes: list[Route] = []
    for path in paths_within_limits(station, findings):
        rules = [rule for rule in station.route_rules if _matches(station, rule, path)]
        unused_rules -= set(rules)
        if not any(rule.barred for rule in rules) and not _is_closed(station, path):
            routes.append(_route(station, path, rules, overlaps, findings))
    for rule in unused_rules:
        findings.mistake(rule.place, 'no route matches this; "seinhuis routes" lists them')
    findings.stop_if_wrong()

    routes = _named(sorted(routes, key=_preference))
    used = {route.overlap for route in routes}
    table = ControlTable(
        tuple(routes), tuple(each for each in overlaps.values() if each in used), find_conflicts(routes)
    )
    _check_block_signals(station, table, findings)
    warn_of_suspicions(station, table, findings)
    return table


def check_matches(between: Between, table: ControlTable, findings: Findings) -> None:
    """Notes a mistake where a table names routes that do not exist."""
    for begin in between.begins or ("",):
        if not any(between.has(route.begin, route.end) for route in table.routes if begin in ("", route.begin)):
            which = f"route from {begin}" if begin else "route"
            findings.mistake(between.place, f'no {which} matches this; "seinhuis routes" lists them')


def _check_block_signals(station: Station, table: ControlTable, findings: Findings) -> None:
    for name, settings in station.signals.items():
        if settings.block and any(route.points or route.on_sight_only for route in table.starting_at(name)):
            findings.mistake(
                station.plan.signals[name].place,
                f"block signal {name} must lead over plain track with track circuits; make it a worked signal",
            )


def _is_closed(station: Station, path: Path) -> bool:
    """Gives whether a path leads over a hand-worked point that is unlocked, or against a one-way line."""
    headings = frozenset(passage.to for passage in path.passages)
    onto = [path.line, *(name for name, line in station.open_lines.items() if line.leads_out(headings))]
    unlocked = any(lie.position is Position.REVERSE and lie.point in station.locked_points for lie in path.lies)
    return unlocked or Way.IN in map(station.one_way, onto)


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
    bolted = dict.fromkeys(station.locked_points, Position.NORMAL)
    if station.flank_rules is None:
        flank = derive_flank(plan, path, bolted, findings)
    else:
        flank = flank_from_table(station.flank_rules, path, bolted, findings)
    visits, shunt_signals, opposing_signals = _walk(station, path, flank)

    speeds = [station.sections[visit.section].speed for visit in visits]
    speeds += [station.points[lie.point].speed for lie in path.lies if _is_curve(station, lie.machine, lie.position)]
    given = [rule.speed for rule in rules if rule.speed]
    by_lever = station.signals[path.signal.name].by_lever
    # Whoever pulls a lever looks at the track that has no track circuit.
    is_seen_clear = by_lever or all(station.detected(visit.section) for visit in visits)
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
        or not is_seen_clear,
        preferred=any(rule.preferred for rule in rules),
        by_lever=by_lever,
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
    for way in plan.passages[path.passages[-1].to]:
        if parts and (back_to_back := plan.signal_ahead.get(way.to.back)):
            opposing_signals[back_to_back.name] = len(parts)
    return tuple(Visit(*part) for part in parts), shunt_signals, opposing_signals


def _preference(route: Route) -> tuple[object, ...]:
    reversed_points = Counter(route.points.values())[Position.REVERSE]
    ends = natural_order(route.begin), natural_order(route.end)
    return *ends, not route.preferred, route.on_sight_only, reversed_points, len(route.visits)


def _named(routes: list[Route]) -> list[Route]:
    """Gives the routes their names. The preferred route is begin-end, and its alternatives begin-end/2, begin-end/3."""
    named: dict[str, Route] = {}
    pairs = set()
    for route in routes:
        stem = f"{route.begin}-{route.end}"
        name = next(name for number in count(1) if (name := f"{stem}/{number}" if number > 1 else stem) not in named)
        named[name] = replace(route, id=name, preferred=(route.begin, route.end) not in pairs)
        pairs.add((route.begin, route.end))
    return list(named.values())
