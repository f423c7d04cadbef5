"""Things that are merged into groups, one pair at a time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

_T = TypeVar("_T", bound=Hashable)


class UnionFind(Generic[_T]):
    def __init__(self, things: Iterable[_T]) -> None:
        self._parent = {thing: thing for thing in things}

    def leader(self, thing: _T) -> _T:
        """Gives the one thing that stands for its whole group."""
        while self._parent[thing] != thing:
            parent = self._parent[thing]
            self._parent[thing] = self._parent[parent]
            thing = parent
        return thing

    def merge(self, first: _T, *others: _T) -> None:
        for other in others:
            self._parent[self.leader(other)] = self.leader(first)

    def all(self) -> list[list[_T]]:
        groups: dict[_T, list[_T]] = defaultdict(list)
        for thing in self._parent:
            groups[self.leader(thing)].append(thing)
        return list(groups.values())
