"""Refuses a plan with more routes than can be built, before the work on them begins."""

from __future__ import annotations

from collections import Counter

from interlocking.routes.paths import Path, find_paths
from interlocking.station.model import Station
from interlocking.text.mistakes import Findings, bad_input

MOST_ROUTES = 5000
MOST_OVER_A_SECTION = 500
"""They all conflict, so the circuit grows with the square of this."""
MOST_SECTIONS_OF_ROUTES = 50_000
MOST_STEPS = 1_000_000


def paths_within_limits(station: Station, findings: Findings) -> list[Path]:
    plan, steps = station.plan, iter(range(MOST_STEPS))
    paths: list[Path] = []
    over, passed = Counter[str](), 0
    for signal in (signal for signal in plan.signals.values() if not station.signals[signal.name].fixed):
        for path in find_paths(station, signal, findings, steps):
            paths.append(path)
            over.update(sections := {section for way in path.passages if (section := plan.section_of(way.to))})
            passed += len(sections)
            if crowded := min((section for section in sections if over[section] > MOST_OVER_A_SECTION), default=None):
                text = f"more than {MOST_OVER_A_SECTION} routes run over section {crowded}"
                raise bad_input(plan.sections[crowded].place, f"{text}; put signals between the points")
        if len(paths) > MOST_ROUTES or passed > MOST_SECTIONS_OF_ROUTES:
            limits = f"{MOST_ROUTES} routes, or {MOST_SECTIONS_OF_ROUTES} sections in all its routes"
            raise bad_input(signal.place, f"from here on the station has more than {limits}; divide it into boxes")
    return paths
