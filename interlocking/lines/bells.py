"""A block bell over the link. Messages tell how contacts stand, so a short ring could fall between two of them."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from interlocking.circuits.scan import Scan
from interlocking.lines.messages import BoundaryState
from interlocking.lines.model import Join

SHORTEST_RING = 250
"""By the link's clock, which is never hurried. It outlasts one lost message, and still lets beats be counted."""


class BellStretcher:
    """Makes each ring last long enough to be in a message."""

    def __init__(self, scan: Scan, joins: Iterable[Join]) -> None:
        self._scan = scan
        self._bells = {
            scan.index[f"{each.own.prefix}.out.bell"]: each.key for each in joins if each.own.kind == "block"
        }
        self._begun: set[str] = set()
        self.until: dict[str, int] = {}
        """By a join's key."""

    def scanned(self, changed: Collection[int]) -> None:
        self._begun |= {key for bell, key in self._bells.items() if bell in changed and self._scan.state[bell]}

    def lengthened(self, key: str, said: BoundaryState, now: int) -> BoundaryState:
        if key in self._begun:
            self._begun.remove(key)
            self.until[key] = now + SHORTEST_RING
        return replace(said, contacts=said.contacts | {"bell": True}) if now < self.until.get(key, 0) else said
