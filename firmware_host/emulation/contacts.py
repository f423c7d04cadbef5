"""Emulates the contact of a real relay, which follows its coil late, and bounces."""

from __future__ import annotations

import math
from collections import deque
from typing import Protocol


class Outside(Protocol):
    """Stands for whatever is wired to emulated pins. Times are in milliseconds."""

    def advance(self, now: float) -> None: ...

    @property
    def next_event(self) -> float:
        """Gives when it next moves by itself, or infinity."""


class RelayContact:
    def __init__(self, pick_up: float, drop: float, bounce: float) -> None:
        self.closed = self._fed = False
        self._delays, self._bounce = {True: pick_up, False: drop}, bounce
        self._moves: deque[tuple[float, bool]] = deque()

    def follow(self, fed: bool, now: float) -> bool:
        if fed != self._fed:
            self._fed, arrival = fed, now + self._delays[fed]
            self._moves = deque([(arrival, fed)])
            if fed and self._bounce:
                self._moves += (arrival + self._bounce / 2, False), (arrival + self._bounce, True)
        while self._moves and self._moves[0][0] <= now:
            self.closed = self._moves.popleft()[1]
        return self.closed

    @property
    def next_event(self) -> float:
        return self._moves[0][0] if self._moves else math.inf
