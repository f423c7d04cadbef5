"""Running the real loop within a benchmark's own process. Needs Linux."""

from __future__ import annotations

import os
from pathlib import Path

from firmware_host.loop.main_loop import RunningBox
from firmware_host.loop.orders import Order
from interlocking.explain.events import Event


def resident_bytes() -> int:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def give_up_priority() -> None:
    """What is measured next would inherit it."""
    os.sched_setscheduler(0, os.SCHED_OTHER, os.sched_param(0))


class Quiet:
    """A listener with no console, journal or browser behind it."""

    def run(self, running: RunningBox, duration: int | None = None) -> None:
        running.make_outputs_safe()
        running.run(self, duration)
        give_up_priority()

    def before_scans(self, running: RunningBox) -> list[Order]:
        return []

    def scanned(self, running: RunningBox, changed: list[int]) -> None:
        pass

    def tell(self, event: Event) -> None:
        pass

    def after_scans(self, running: RunningBox, last: bool) -> None:
        pass
