"""Positions along one axis that keep to demands such as "b lies at least 40 beyond a"."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Hashable


class Spacing:
    def __init__(self) -> None:
        self.position: dict[Hashable, int] = defaultdict(int)
        self._beyond: dict[Hashable, dict[Hashable, int]] = defaultdict(dict)

    def at_least(self, a: Hashable, b: Hashable, distance: int) -> bool:
        """Adds a demand. A demand that contradicts the earlier ones is turned down, and changes nothing."""
        if (raised := self._raised_by(a, b, distance)) is None:
            return False
        self.position.update(raised)
        self._beyond[a][b] = max(distance, self._beyond[a].get(b, distance))
        return True

    def allows(self, a: Hashable, b: Hashable, distance: int) -> bool:
        """Gives whether `at_least` would take this demand."""
        return self._raised_by(a, b, distance) is not None

    def _raised_by(self, a: Hashable, b: Hashable, distance: int) -> dict[Hashable, int] | None:
        raised: dict[Hashable, int] = {}
        pending = deque([(b, self.position[a] + distance)])
        while pending:
            item, least = pending.popleft()
            if least > raised.get(item, self.position[item]):
                if item == a:
                    return None
                raised[item] = least
                pending += ((other, least + gap) for other, gap in self._beyond[item].items())
        return raised

    def at_most(self, a: Hashable, b: Hashable, distance: int) -> bool:
        return self.at_least(b, a, -distance)
