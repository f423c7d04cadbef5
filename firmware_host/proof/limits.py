"""Whether the SAT solver is installed, and how long it may take."""

from __future__ import annotations

import importlib.util
import time
from collections.abc import Callable

NO_SOLVER = 'the solver python-sat is not installed here; run "seinhuis prove" on a PC or a 64-bit Pi'


def has_solver() -> bool:
    return importlib.util.find_spec("pysat") is not None


def time_limit(milliseconds: int) -> Callable[[], bool]:
    """Gives a function that tells whether that time has passed."""
    end = time.monotonic() + milliseconds / 1000
    return lambda: time.monotonic() >= end
