"""The proof as a process of its own: a station file on its input, and the circuit's hash and verdicts on its output."""

from __future__ import annotations

import gc
import importlib.util
import pickle
import sys
import time
from collections.abc import Callable

from firmware_host.proof.cache import digest_of
from firmware_host.proof.progress import shown_progress
from interlocking.build import build_box

NO_SOLVER = 'the solver python-sat is not installed here; run "seinhuis prove" on a PC or a 64-bit Pi'


def has_solver() -> bool:
    return importlib.util.find_spec("pysat") is not None


def time_limit(milliseconds: int) -> Callable[[], bool]:
    end = time.monotonic() + milliseconds / 1000
    return lambda: time.monotonic() >= end


def main() -> None:
    from interlocking.proof.prover import Prover

    gc.disable()
    source, limit = pickle.load(sys.stdin.buffer)
    box = build_box(source)
    with shown_progress() as progress:
        verdicts = Prover(box, time_limit(limit), progress).decide()
    pickle.dump((digest_of(box), verdicts), sys.stdout.buffer)


if __name__ == "__main__":
    main()
