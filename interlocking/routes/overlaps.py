"""Overlaps: from the sections that a signal lists to the points that lead through them."""

from interlocking.plan.model import Heading, Lie, Plan, Position, Signal
from interlocking.routes.model import Overlap
from interlocking.station.model import Station
from interlocking.text.mistakes import Findings


def find_overlaps(station: Station, findings: Findings) -> dict[str, Overlap]:
    overlaps = {}
    for name, settings in station.signals.items():
        if not settings.overlap:
            continue
        points = _way_through(station.plan, station.plan.signals[name], settings.overlap)
        if points is None:
            findings.mistake(
                settings.overlap_place,
                f"this is no stretch of track behind signal {name}; "
                "list the sections in running order, from the signal on and short of the next one",
            )
        else:
            overlaps[name] = Overlap(name, settings.overlap, points)
    return overlaps


def _way_through(plan: Plan, signal: Signal, sections: tuple[str, ...]) -> dict[str, Position] | None:
    """Finds the most normal way through the sections. In the last one, any way that a facing point leads will do."""
    pending: list[tuple[Heading, int, tuple[Lie, ...]]] = [(plan.passages[signal.heading][0].to, -1, ())]
    seen = set()
    while pending:
        heading, reached, lies = pending.pop()
        section = plan.section_of(heading)
        if section and (reached < 0 or section != sections[reached]):
            reached += 1
            if section != sections[reached]:
                continue
        if (heading, reached) in seen:
            continue
        seen.add((heading, reached))
        if reached == len(sections) - 1:
            points: dict[str, Position] = {}
            lies += _trailed_in_section(plan, heading)
            if all(points.setdefault(lie.point, lie.position) is lie.position for lie in lies):
                return points
        elif heading not in plan.signal_ahead:
            pending += [(way.to, reached, lies + way.needs) for way in reversed(plan.passages[heading])]
    return None


def _trailed_in_section(plan: Plan, heading: Heading) -> tuple[Lie, ...]:
    """Gives what a train needs up to the section's end, or to the first choice after which nothing more is needed."""
    section, seen = plan.section_of(heading), {heading}
    lies: tuple[Lie, ...] = ()
    needed = 0
    while (ways := plan.passages[heading]) and plan.section_of(ways[0].to) == section and ways[0].to not in seen:
        lies += ways[0].needs
        if len(ways) == 1 and ways[0].needs:
            needed = len(lies)
        seen.add(heading := ways[0].to)
    return lies[:needed]
