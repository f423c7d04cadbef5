"""Which routes cannot be set together."""

from collections import defaultdict
from collections.abc import Sequence

from interlocking.plan.model import Position
from interlocking.routes.model import Route
from interlocking.text.mistakes import natural_order


def find_conflicts(routes: Sequence[Route]) -> dict[Route, tuple[Route, ...]]:
    """Gives each route's conflicts.

    Two routes conflict if they share a section, need a point opposite ways, or one fouls the other's overlap.
    """
    through: dict[str, set[Route]] = defaultdict(set)
    overlapping: dict[str, set[Route]] = defaultdict(set)
    needing: dict[tuple[str, Position], set[Route]] = defaultdict(set)
    for route in routes:
        for section in route.sections:
            through[section].add(route)
        if route.overlap:
            for section in route.overlap.sections:
                overlapping[section].add(route)
        for need in route.needs.items():
            needing[need].add(route)

    rank = {route: number for number, route in enumerate(sorted(routes, key=lambda each: natural_order(each.id)))}
    conflicts = {}
    for route in routes:
        found: set[Route] = set()
        for section in route.sections:
            found |= through[section]
            found |= {other for other in overlapping[section] if other.overlap and other.overlap.obstructs(route)}
        for point, position in route.needs.items():
            found |= needing[point, position.other]
        if overlap := route.overlap:
            for section in overlap.sections:
                found |= {other for other in through[section] if overlap.obstructs(other)}
                found |= {other for other in overlapping[section] if other.overlap and overlap.meets(other.overlap)}
        conflicts[route] = tuple(sorted(found - {route}, key=rank.__getitem__))
    return conflicts
