"""What is allowed in a station, but is more often a slip of the pen."""

from interlocking.plan.model import Heading, Plan
from interlocking.routes.model import ControlTable
from interlocking.routes.paths import runs_over
from interlocking.station.model import Station
from interlocking.text.mistakes import Findings


def warn_of_suspicions(station: Station, table: ControlTable, findings: Findings) -> None:
    _warn_of_idle_settings(station, table, findings)
    _warn_of_lanterns(station.plan, table, findings)
    plan = station.plan
    used = {point for route in table.routes for point in route.points}
    for point in plan.points.values():
        if point.name not in used:
            findings.warn(point.place, f"no route runs over point {point.name}; is a signal missing before it?")

    for section in (section for section in plan.sections.values() if not _hangs_together(plan, section.name)):
        findings.warn(section.place, f"section {section.name} lies in pieces that do not touch; is a name used twice?")
    for line in station.unguarded_lines:
        findings.warn(
            plan.sections[plan.section_beyond(plan.ways_in[line]) or ""].place,
            f"no signal stands between line {line} and the first points; add one if trains come in from there, "
            f"or else {station.panel.one_way_advice}",
        )
    for signal in (signal for signal in plan.signals.values() if not station.signals[signal.name].fixed):
        routes = table.starting_at(signal.name)
        if not routes:
            findings.warn(signal.place, f"signal {signal.name} has no route; does it face the right way?")
        elif not routes[0].sections and station.detected(plan.section_before(signal)):
            findings.warn(
                signal.place,
                f"no section lies behind signal {signal.name}, so it returns to stop only when the train has left "
                "the section before it; add a section between the signal and the line",
            )
        kinds_of_end = {(route.end, bool(route.next_signal), bool(route.line)) for route in routes}
        for end in {route.end for route in routes}:
            if sum(name == end for name, *_ in kinds_of_end) > 1:
                findings.warn(
                    signal.place,
                    f'routes from signal {signal.name} end at two things called "{end}", '
                    "and count as alternatives; rename the signal, line or section",
                )


def _warn_of_idle_settings(station: Station, table: ControlTable, findings: Findings) -> None:
    plan = station.plan
    run_up_to = {route.next_signal for route in table.routes if not station.signals[route.begin].on_sight_only}
    for name, settings in station.signals.items():
        if settings.overlap and name not in run_up_to:
            reason = "trains run past shunt signal" if settings.shunt else "no normal route ends at signal"
            findings.warn(settings.overlap_place, f"this overlap does nothing, as {reason} {name}; leave it out")

    last = {section for route in table.routes for section in route.sections[-1:]}
    for name, section in plan.sections.items():
        if station.sections[name].remembers and not (section.plain and name in last):
            reason = f"no route ends in section {name}" if section.plain else f"section {name} is not plain track"
            findings.warn(station.sections[name].place, f'"remembers" does nothing, as {reason}; leave it out')

    if station.flank_rules:
        ways = ((route, way) for route in table.routes for heading in route.headings for way in plan.passages[heading])
        lies = tuple({lie for route, way in ways if way.to in route.headings for lie in way.needs})
        for rule in (rule for rule in station.flank_rules if not runs_over(lies, rule.over)):
            findings.warn(
                rule.over_place,
                f"this row does nothing, as no route runs over point {rule.over.point} {rule.over.position}; "
                'mend "over", or leave the row out',
            )


def _warn_of_lanterns(plan: Plan, table: ControlTable, findings: Findings) -> None:
    leading_on = [route for route in table.routes if route.next_signal or route.line]
    for heading, lantern in plan.lantern_ahead.items():
        if route := next((each for each in leading_on if heading in each.headings), None):
            findings.warn(
                lantern.place,
                f"simulated trains stop and turn back at {lantern}, though route {route.id} leads on; "
                'for a sign that they pass, write "board:"',
            )


def _hangs_together(plan: Plan, section: str) -> bool:
    tracks = {number for number, track in enumerate(plan.tracks) if track.section == section}
    reached = sorted(tracks)[:1]
    for track in reached:
        legs = (leg.track for way in (True, False) for leg in plan.node_ahead[Heading(track, way)].legs)
        reached += [
            each for each in dict.fromkeys(legs) if each not in reached and plan.tracks[each].section in (section, None)
        ]
    return tracks <= set(reached)
