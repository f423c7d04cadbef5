"""The stretches of track that a signal can lead onto, found by walking the plan."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from interlocking.plan.model import Heading, Lie, NodeKind, Plan, Position, Signal
from interlocking.station.model import RouteRule, Station


@dataclass(frozen=True)
class StretchPart:
    """Where a stretch runs through one section."""

    section: str
    lies: tuple[Lie, ...]
    unused_legs: tuple[Heading, ...]


@dataclass(frozen=True, eq=False)
class Stretch:
    signal: str
    parts: tuple[StretchPart, ...]
    way: tuple[Heading, ...]
    end_kind: NodeKind
    """A joint where it ends at a signal, or else a line or a buffer."""
    end: str
    backs: tuple[tuple[str, int], ...]
    """The signals that it passes or reaches from behind, each with the number of parts that lie before it."""

    @cached_property
    def tracks(self) -> frozenset[int]:
        return frozenset(heading.track for heading in self.way)

    @cached_property
    def sections(self) -> tuple[str, ...]:
        return tuple(part.section for part in self.parts)

    @cached_property
    def lies(self) -> tuple[Lie, ...]:
        return tuple(lie for part in self.parts for lie in part.lies)

    @cached_property
    def positions(self) -> dict[str, Position]:
        return {lie.point: lie.position for lie in self.lies}

    def __str__(self) -> str:
        return f"from signal {self.signal} to {self.end}"


def stretches_from(station: Station, signal: Signal) -> Iterator[Stretch]:
    """Gives one for each way that the points can lie and lead to a signal, a line or a buffer.

    A fixed signal has none, which forbids it to be off at all. Nothing limits the number of ways behind one.
    """
    if station.signals[signal.name].fixed:
        return
    plan, shunting = station.plan, station.signals[signal.name].shunt
    walks: list[tuple[tuple[Heading, ...], tuple[StretchPart, ...], dict[str, Position]]] = [
        ((signal.heading,), (), {})
    ]
    while walks:
        walked, parts, positions = walks.pop()
        here = walked[-1]
        node, ahead = plan.node_ahead[here], plan.signal_ahead.get(here) if len(walked) > 1 else None
        if ahead and (shunting or not station.signals[ahead.name].shunt):
            yield Stretch(signal.name, parts, walked[1:], NodeKind.JOINT, ahead.name, _backs(plan, walked))
            continue
        if node.kind is NodeKind.LINE or (node.kind is NodeKind.BUFFER and parts):
            yield Stretch(
                signal.name, parts, walked[1:], node.kind, node.name or parts[-1].section, _backs(plan, walked)
            )
        for passage in plan.passages[here]:
            onward = dict(positions)
            possible = all(onward.setdefault(lie.point, lie.position) is lie.position for lie in passage.needs)
            if possible and passage.to not in walked[1:]:
                unused = tuple(leg for leg in node.legs if leg not in (here.back, passage.to))
                longer = _extended(parts, plan.section_of(passage.to), passage.needs, unused)
                walks.append(((*walked, passage.to), longer, onward))


def _backs(plan: Plan, walked: tuple[Heading, ...]) -> tuple[tuple[str, int], ...]:
    found, sections = [], [""]
    for heading in walked[1:]:
        if (section := plan.section_of(heading)) and section != sections[-1]:
            sections.append(section)
        if len(sections) == 1:
            continue
        for way in plan.passages[heading]:
            if facing := plan.signal_ahead.get(way.to.back):
                found.append((facing.name, len(sections) - 1))
    return tuple(found)


def _extended(
    parts: tuple[StretchPart, ...], section: str | None, lies: tuple[Lie, ...], unused: tuple[Heading, ...]
) -> tuple[StretchPart, ...]:
    if section is None:
        return parts
    if parts and parts[-1].section == section:
        return (*parts[:-1], StretchPart(section, parts[-1].lies + lies, parts[-1].unused_legs + unused))
    return (*parts, StretchPart(section, lies, unused))


def speed_over(station: Station, stretch: Stretch) -> int | None:
    """Gives the speed that a stretch allows; None is line speed."""
    if stated := [rule.speed for rule in station.route_rules if rule.speed and _is_about(rule, stretch)]:
        return min(stated)
    limits = [speed for section in stretch.sections if (speed := station.sections[section].speed)]
    for lie in stretch.lies:
        if lie.position is Position.REVERSE and station.plan.machines[lie.machine].kind is not NodeKind.DERAILER:
            limits.append(station.points[lie.point].speed)
    return min(limits, default=None)


def _is_about(rule: RouteRule, stretch: Stretch) -> bool:
    machines = {lie.machine: lie.position for lie in stretch.lies}
    return (
        stretch.signal in (rule.begins or (stretch.signal,))
        and stretch.end in (rule.ends or (stretch.end,))
        and all(section in stretch.sections for section in rule.via_sections)
        and all(any(machines.get(name) is via.position for name in via.machines) for via in rule.via_points)
    )
