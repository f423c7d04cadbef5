"""What each pin did, and when."""

from __future__ import annotations

from bisect import bisect_right

Level = bool | None
"""None is unknown."""
Edges = list[tuple[float, Level]]


class PinTrace:
    def __init__(self) -> None:
        self.edges: dict[str, Edges] = {}

    def note(self, name: str, time: float, level: Level) -> None:
        edges = self.edges.setdefault(name, [])
        if not edges or edges[-1][1] != level:
            edges.append((time, level))

    def between(self, name: str, start: float, end: float) -> Edges:
        """Gives a pin's edges between two times, beginning with its level at the start."""
        edges = self.edges.get(name, [])
        first, last = (bisect_right(edges, time, key=lambda edge: edge[0]) for time in (start, end))
        return [(start, edges[first - 1][1] if first else None), *edges[first:last]]
