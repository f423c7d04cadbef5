"""The loop's fixed period, and how well it is kept."""

from __future__ import annotations

import os
import time
from collections import Counter
from dataclasses import dataclass

PRIORITY = 50
BUCKET_US, BUCKETS = 10, 5000


def ask_real_time_priority() -> bool:
    """Asks for real-time priority for this thread and those that it starts afterwards, and tells if it got it.

    Without the permission, the loop runs as it is.
    """
    try:
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(PRIORITY))
    except (AttributeError, OSError):
        return False
    return True


@dataclass(frozen=True)
class Timing:
    scans: int = 0
    overruns: int = 0
    """Scans that were left out, because the one before ended a whole period late."""
    p99_lateness_us: int = 0
    worst_lateness_us: int = 0
    real_time: bool = False


class Pace:
    """Keeps the period. Deadlines are multiples of it on the monotonic clock, so lateness never adds up."""

    def __init__(self, period_ms: int) -> None:
        self.real_time = False
        self._scans = self._overruns = self._worst_us = 0
        self._lateness: Counter[int] = Counter()
        self._period = period_ms * 1_000_000
        self._origin = time.monotonic_ns()
        self._deadline: int | None = None

    def now(self) -> int:
        return (time.monotonic_ns() - self._origin) // 1_000_000

    def seconds_to_next(self) -> float:
        return ((self._deadline or 0) - time.monotonic_ns()) / 1e9

    def wait_for_next(self) -> int:
        """Sleeps until the next deadline, and gives the time in milliseconds."""
        if self._deadline is None:
            self._deadline = time.monotonic_ns()
        early = self._deadline - time.monotonic_ns()
        if early > 0:
            time.sleep(early / 1e9)
        late = max(time.monotonic_ns() - self._deadline, 0)
        missed = late // self._period
        self._deadline += (1 + missed) * self._period
        self._scans += 1
        self._overruns += missed
        self._worst_us = max(self._worst_us, late // 1000)
        self._lateness[min(late // 1000 // BUCKET_US, BUCKETS)] += 1
        return self.now()

    def timing(self) -> Timing:
        later, p99 = 0, 0
        for p99 in sorted(self._lateness, reverse=True):
            later += self._lateness[p99]
            if later > self._scans // 100:
                break
        return Timing(self._scans, self._overruns, (p99 + 1) * BUCKET_US, self._worst_us, self.real_time)
