"""Things that come after one another, and never after themselves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from typing import Generic, TypeVar

_T = TypeVar("_T", bound=Hashable)


class AcyclicGraph(Generic[_T]):
    def __init__(self) -> None:
        self.after: dict[_T, set[_T]] = defaultdict(set)
        self.before: dict[_T, set[_T]] = defaultdict(set)

    def link(self, first: _T, then: _T) -> bool:
        """Puts `then` after `first`. It gives False, and does nothing, if that would close a circle."""
        if first == then or (self.before[first] and self._reaches(then, first)):
            return False
        self.after[first].add(then)
        self.before[then].add(first)
        return True

    def _reaches(self, start: _T, goal: _T) -> bool:
        pending, seen = [start], {start}
        while pending and goal not in seen:
            fresh = self.after[pending.pop()] - seen
            pending += fresh
            seen |= fresh
        return goal in seen
