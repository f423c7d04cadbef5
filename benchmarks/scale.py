"""What ten Uitgeests on one panel cost, beside one. Each is measured in a fresh process."""

from __future__ import annotations

import gc
import multiprocessing
import statistics
import time
from collections.abc import Iterator

from benchmarks.quiet import resident_bytes
from benchmarks.scan import answers
from interlocking.build import build_box
from interlocking.circuits.scan import Scan
from interlocking.text.source import Source
from tests.support.large_station import multiplied

WHAT = ("ms to compile", "MB", "µs an event, the median", "µs an event, p99")


def _costs(copies: int) -> tuple[float, ...]:
    gc.set_threshold(100_000)  # As the command does.
    source, before, start = Source("copies", multiplied(copies)), resident_bytes(), time.perf_counter()
    Scan((box := build_box(source)).program)
    compiled, memory = time.perf_counter() - start, resident_bytes() - before
    gc.freeze()
    times = answers(box, rounds=1)
    return compiled * 1000, memory / 1e6, statistics.median(times), statistics.quantiles(times, n=100)[98]


def measure() -> Iterator[str]:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        one, ten = pool.map(_costs, [1, 10], chunksize=1)
    for what, small, large in zip(WHAT, one, ten, strict=True):
        yield f"One Uitgeest and ten: {small:.0f} and {large:.0f} {what}, which is {large / small:.1f} times"
