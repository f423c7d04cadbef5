"""The time by which a box runs. The boxes of a line on one machine share one such clock."""

from __future__ import annotations

import contextlib
import gc
import sys
from collections.abc import Iterator

from firmware_host.loop.timing import Pace, ask_real_time_priority

GIVE_WAY_AFTER = 0.0005
"""Seconds for which another thread may keep the interpreter while the scan is due."""


class RailwayClock:
    """Follows real time, unless it is hurried or paused. Times are in milliseconds."""

    def __init__(self, period: int, longest_step: int = sys.maxsize) -> None:
        self.pace = Pace(period)
        self.longest_step = longest_step
        """The most time that may pass between two scans."""
        self.speed = 1
        self.now = 0
        self.real_now = 0
        """When this period began."""
        self._paused_for = 0

    @property
    def unpaused_now(self) -> int:
        """The time for timeouts. It is hurried with the railway, and goes on while that is paused."""
        return self.now + self._paused_for

    @contextlib.contextmanager
    def ticking(self) -> Iterator[None]:
        """Starts the clock, and sets this thread and those that it starts up for keeping time."""
        gc.freeze()  # A collection would otherwise walk the whole circuit in the middle of a period.
        sys.setswitchinterval(GIVE_WAY_AFTER)
        self.pace.real_time = ask_real_time_priority()
        self.now = self.real_now = self.pace.now()
        try:
            yield
        finally:
            gc.unfreeze()

    def wait_for_period(self) -> int:
        """Sleeps until the next period, and gives the real time that has passed since the last."""
        before, self.real_now = self.real_now, self.pace.wait_for_next()
        if not self.speed:
            self._paused_for += min(self.real_now - before, self.longest_step)
        return self.real_now - before
