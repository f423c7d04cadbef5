"""The steps in which a route frees behind a train."""

from __future__ import annotations

from dataclasses import dataclass

from interlocking.routes.model import Positions, Route, Visit
from interlocking.station.model import Station


@dataclass(frozen=True)
class Stage:
    """Visits that free together: a section with a track circuit, and any without one that lead up to it."""

    visits: tuple[Visit, ...]
    berth: tuple[Visit, ...]
    """The plain track at the route's end. The train may stay there, so it frees with the stage before it."""
    last_visit: int
    """The index in the route of the last of `visits`."""
    detector: str | None
    exit: str | None
    """The section that must be occupied before the detector drops out; None where that cannot be seen."""
    way_back: str | None
    """The section that shows a train to have left the way it came."""
    frees_by_time: bool = False
    """Its points have no track circuit, and its detector is on plain track where the train may stay."""

    @property
    def sections(self) -> tuple[str, ...]:
        return tuple(visit.section for visit in self.visits + self.berth)

    @property
    def needs(self) -> Positions:
        return {point: lie for visit in self.visits for point, lie in {**visit.points, **visit.flank}.items()}

    @property
    def begins_unseen(self) -> bool:
        return bool(self.visits) and self.visits[0].section != self.detector


def find_stages(station: Station, route: Route) -> tuple[Stage, ...]:
    visits, sections = route.visits, route.sections
    if route.by_lever:
        return (Stage(visits, (), len(visits) - 1, None, None, None),)
    plain_from = len(visits)
    while plain_from and station.plan.sections[sections[plain_from - 1]].plain:
        plain_from -= 1
    berth_from = len(visits)
    if plain_from < berth_from and not station.sections[sections[-1]].remembers:
        berth_from -= 1
        while plain_from < berth_from and not station.detected(sections[berth_from - 1]):
            berth_from -= 1
        if berth_from and not station.detected(sections[berth_from - 1]) and station.detected(sections[-1]):
            berth_from = len(visits)  # Only this section can show that the train has left the points before it.

    def seen(section: str | None) -> str | None:
        return section if station.detected(section) else None

    neighbours = (station.plan.section_before(station.plan.signals[route.begin]), *sections, route.beyond)
    stages = []
    start = 0
    for index in range(berth_from):
        is_last = index == berth_from - 1
        if is_last or station.detected(sections[index]):
            may_reverse = index >= plain_from or index == len(visits) - 1
            way_back = seen(neighbours[index]) if may_reverse else None
            leaves_unseen = not seen(neighbours[index + 2]) and (index < len(visits) - 1 or _has_way_on(route))
            ends_seen = station.detected(sections[-1]) and not station.sections[sections[-1]].remembers
            stages.append(
                Stage(
                    visits=visits[start : index + 1],
                    berth=visits[berth_from:] if is_last else (),
                    last_visit=index,
                    detector=seen(sections[index]),
                    exit=seen(neighbours[index + 2]),
                    way_back=None if leaves_unseen else way_back,
                    frees_by_time=start < plain_from <= index and ends_seen,
                )
            )
            start = index + 1
    return tuple(stages) or (Stage((), visits, -1, None, None, None),)


def _has_way_on(route: Route) -> bool:
    return bool(route.next_signal or route.line)


def stage_of(stages: tuple[Stage, ...], visit: int) -> int:
    """Gives the index of the stage that holds the route's visit of this index."""
    for index, stage in enumerate(stages):
        visit -= len(stage.sections)
        if visit < 0:
            return index
    return len(stages) - 1
