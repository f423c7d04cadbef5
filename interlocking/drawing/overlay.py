"""Which relays lock each track, so that a route can be shown where it runs."""

from __future__ import annotations

from collections import defaultdict

from interlocking.box import Box
from interlocking.rules.stages import stage_of


def locks_by_track(box: Box) -> dict[int, list[str]]:
    plan, locks = box.station.plan, defaultdict(list)
    for route, relays in box.routes.items():
        if box.station.signals[route.begin].block:
            continue
        for heading in route.headings:
            section = plan.section_of(heading)
            visit = route.sections.index(section) if section in route.sections else len(route.sections)
            locks[heading.track].append(relays.lock(stage_of(box.stages[route], visit)).name)
            if not route.by_lever:
                locks[heading.track].append(relays.stranded.name)
    return locks
