"""The source's names, made fit for a plan and unique."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import count

from interlocking.importing.graph import GraphNode, GraphNodeKind, ImportedLayout, ImportedSignal
from interlocking.importing.union_find import UnionFind

LONGEST = 40
_MACHINES = (GraphNodeKind.POINT, GraphNodeKind.SLIP, GraphNodeKind.DERAILER)


def plan_name(name: str) -> str:
    """Gives a name without what cannot stand in a plan."""
    return re.sub(r"[^\w.+-]+", "_", name.replace(",", ".")).strip("_.")[:LONGEST]


def claim_unique(name: str, taken: set[str]) -> str:
    """Gives the name, with a number after it if need be, and adds that to `taken`."""
    tries = (name if number == 1 else f"{name}_{number}" for number in count(1))
    free = next(each for each in tries if each not in taken)
    taken.add(free)
    return free


def give_names(layout: ImportedLayout) -> list[str]:
    """Names everything in the layout, and gives the couples as the station file lists them."""
    place = {node: number for number, node in enumerate(layout.nodes)}
    firsts = [node for node in layout.nodes if not node.partner or place[node] < place[node.partner]]
    ends: set[str] = set()
    taken: set[str] = set()
    _name_all(layout, list(layout.signals), "signal", ends)
    _name_all(layout, [node for node in firsts if node.kind is GraphNodeKind.LINE], "line", ends)
    _name_all(layout, [node for node in firsts if node.kind in (*_MACHINES, GraphNodeKind.DIAMOND)], "point", taken)
    for node in firsts:
        if node.kind in (GraphNodeKind.ROAD, GraphNodeKind.PLATFORM):
            node.name = plan_name(node.name) or plan_name(node.key) or node.kind.value
    couples = _couple(layout, [node for node in firsts if node.kind in _MACHINES], taken)
    for node in firsts:
        if node.partner:
            node.partner.name = node.name
    return couples


def _name_all(layout: ImportedLayout, things: Sequence[GraphNode | ImportedSignal], what: str, taken: set[str]) -> None:
    """Gives each thing a name of its own. A name that most of them share says nothing, so those go by their ids."""
    counts = Counter(plan_name(each.name) for each in things)
    for thing in sorted(things, key=lambda each: counts[plan_name(each.name)] > 1 or not plan_name(each.name)):
        given = plan_name(thing.name)
        if not given or (counts[given] > 2 and len(thing.key) < 12):
            key = plan_name(thing.key)
            given = key[:8] if len(thing.key) > 30 else key
        name = claim_unique(given or what, taken)
        if thing.name and name != thing.name.replace(" ", "_"):
            layout.assume(
                f"a new name for a {what} whose own is shared or cannot stand in a plan", f"{name} for {thing.name}"
            )
        thing.name = name


def _couple(layout: ImportedLayout, machines: list[GraphNode], taken: set[str]) -> list[str]:
    """Gives the couples that the file must list.

    The plan couples 3A with 3B by their names, so a pair that the source does not couple gets small letters.
    """
    groups = UnionFind(machines)
    for couple in layout.couples:
        groups.merge(*couple)
    by_name, listed = {node.name: node for node in machines}, []
    for name, node in list(by_name.items()):
        other = by_name.get(f"{name[:-1]}B") if name.endswith("A") and name != "A" else None
        if other and groups.leader(node) is not groups.leader(other):
            node.name, other.name = (claim_unique(name[:-1] + letter, taken) for letter in "ab")
            layout.assume("small letters for an A and a B that are not coupled", f"{node.name} and {other.name}")
    for group in groups.all():
        if len(group) > 1:
            names = sorted(node.name for node in group)
            if names != [f"{names[0][:-1]}{letter}" for letter in "AB"] or names[0][:-1] in (*taken, ""):
                listed.append("/".join(names))
    return listed
