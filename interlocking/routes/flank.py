"""Flank protection: the points off a route that must turn other vehicles away from it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from interlocking.plan.model import Heading, Lie, Plan, Position
from interlocking.routes.paths import Path, runs_over
from interlocking.station.model import FlankRule
from interlocking.text.mistakes import Findings


@dataclass
class Flank:
    required: dict[int, dict[str, Position]] = field(default_factory=dict)
    """By the index of the passage that they protect."""
    requested: dict[str, Position] = field(default_factory=dict)
    lacking: bool = False
    """A point that the table requires cannot be had."""


def derive_flank(plan: Plan, path: Path, bolted: Mapping[str, Position], findings: Findings) -> Flank:
    """Derives a path's flank protection from the plan.

    A point that the route's flanks want both ways is kept normal, and the search for the other goes on.
    """
    fixed = {**bolted, **{lie.point: lie.position for lie in path.lies}}
    while True:
        found, passed = _search(plan, path, fixed)
        wishes = {(lie.point, lie.position) for _, lie in found}
        contested = {point for point, position in wishes if (point, position.other) in wishes}
        if not contested:
            break
        fixed |= dict.fromkeys(contested, Position.NORMAL)

    sections = {plan.section_of(passage.to) for passage in path.passages}
    for lie in passed:
        if plan.machines[lie.machine].section not in sections:
            findings.warn(
                plan.machines[lie.machine].place,
                f"point {lie.machine} cannot protect the flank of a route from {path.signal.name} "
                f"to {path.end}, {'as it is locked' if lie.point in bolted else 'which needs it'} {lie.position}; "
                "protection is sought beyond it",
            )
    flank = Flank()
    for index, lie in found:
        flank.required.setdefault(index, {})[lie.point] = lie.position.other
    return flank


def _search(plan: Plan, path: Path, fixed: dict[str, Position]) -> tuple[list[tuple[int, Lie]], list[Lie]]:
    """Gives the lies that would lead onto the route: those that can be undone, by passage, and those that are fixed."""
    found, passed = [], []
    on_route = {passage.to.track for passage in path.passages}
    for index, (heading, passage) in enumerate(path.steps):
        pending = [leg for leg in plan.node_ahead[heading].legs if leg not in (heading.back, passage.to)]
        seen: set[Heading] = set()
        while pending:
            outward = pending.pop()
            if outward in seen or outward.track in on_route or _faces_route(plan, outward):
                continue
            seen.add(outward)
            leading_in = _needed_by_every_passage(plan, outward)
            if undone := [lie for lie in leading_in if fixed.get(lie.point) is not lie.position]:
                found.append((index, undone[0]))
            else:
                passed += leading_in
                pending += [onward.to for onward in plan.passages[outward]]
    return found, passed


def _faces_route(plan: Plan, outward: Heading) -> bool:
    return any(onward.to.back in plan.signal_ahead for onward in plan.passages[outward])


def _needed_by_every_passage(plan: Plan, outward: Heading) -> list[Lie]:
    """Gives the lies that all ways through the node ahead need.

    With such a point the other way, no vehicle gets from the node ahead onto this track.
    """
    passages = plan.passages[outward]
    return [lie for lie in passages[0].needs if all(lie in each.needs for each in passages)] if passages else []


def flank_from_table(
    rules: tuple[FlankRule, ...], path: Path, bolted: Mapping[str, Position], findings: Findings
) -> Flank:
    flank = Flank()
    claimed = {lie.point: lie.position for lie in path.lies}
    on_path = [rule for rule in rules if runs_over(path.lies, rule.over)]
    for required in (True, False):
        for index, passage in enumerate(path.passages):
            for rule in (rule for rule in on_path if rule.required is required and runs_over(passage.needs, rule.over)):
                point, position = rule.wants.point, rule.wants.position
                is_new = point not in claimed
                if claimed.setdefault(point, bolted.get(point, position)) is not position:
                    flank.lacking |= required
                    findings.warn(
                        rule.place,
                        f"a route from {path.signal.name} to {path.end} needs point {point} {position.other} itself, "
                        + (
                            "so it lacks this protection and is on sight only" if required else "so this is passed over"
                        ),
                    )
                elif required:
                    flank.required.setdefault(index, {})[point] = position
                elif is_new:
                    flank.requested[point] = position
    return flank
