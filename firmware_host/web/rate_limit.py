"""A limit on how often a browser or a program may ask."""

from __future__ import annotations

import time


class RateLimit:
    """Allows so many a second, and twice that at a stretch."""

    def __init__(self, a_second: int) -> None:
        self._rate, self._left, self._then = a_second, 2.0 * a_second, time.monotonic()

    def spend(self) -> bool:
        """Counts one, and tells whether it is allowed."""
        now = time.monotonic()
        self._left, self._then = min(self._left + (now - self._then) * self._rate, 2 * self._rate), now
        if self._left < 1:
            return False
        self._left -= 1
        return True
