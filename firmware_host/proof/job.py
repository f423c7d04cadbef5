"""The proof as a process of its own: a station file on its input, and the circuit's hash and verdicts on its output."""

from __future__ import annotations

import gc
import pickle
import sys

from firmware_host.proof.cache import digest_of
from firmware_host.proof.limits import time_limit
from firmware_host.proof.progress import shown_progress
from interlocking.build import build_box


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
