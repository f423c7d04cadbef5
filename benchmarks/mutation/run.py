"""The mutation run: seeded samples of the mutants of Kruisdorp and Uitgeest."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from functools import cache
from multiprocessing import get_context

from benchmarks.mutation.reviewed import reason_for
from interlocking.box import Box
from interlocking.build import load_box
from tests.support.mutation.abc import ABC
from tests.support.mutation.fates import Fate, judge
from tests.support.mutation.mutants import Mutant, mutants_of

SAMPLES = {"kruisdorp": 600, "uitgeest": 10}
SEED = 1


@cache
def _mutants(station: str) -> tuple[Box, list[Mutant]]:
    box = load_box(station)
    mutants, size = mutants_of(box), SAMPLES[station]
    return box, random.Random(SEED).sample(mutants, size)


def _judge(job: tuple[str, int]) -> Fate:
    box, mutants = _mutants(job[0])
    return judge(box, mutants[job[1]])


def measure() -> Iterator[str]:
    if not ABC:
        raise SystemExit('the mutation run needs ABC; on Debian, run "apt install berkeley-abc"')
    unexplained: Counter[str] = Counter()
    for station in SAMPLES:
        box, mutants = _mutants(station)
        with get_context("fork").Pool(maxtasksperchild=20) as pool:
            fates = pool.map(_judge, [(station, number) for number in range(len(mutants))], chunksize=1)
        counts, reasons = Counter(fates), Counter[str]()
        yield f"{box.station.name}, {len(mutants)} of {len(mutants_of(box))} mutants:"
        yield from (f"{counts[fate]:6} {fate}" for fate in Fate)
        for mutant, fate in zip(mutants, fates, strict=True):
            reason = reason_for(mutant)
            if fate is Fate.STILL_SAFE and reason:
                reasons[reason] += 1
            elif fate in (Fate.STILL_SAFE, Fate.UNDECIDED) and not reason:
                unexplained[f"{mutant.kind} ({fate})"] += 1
        yield from (f"{count:12} {reason}" for reason, count in reasons.most_common())
    if unexplained:
        raise SystemExit("\n".join(["Look into these:", *(f"{n:6} {kind}" for kind, n in sorted(unexplained.items()))]))
