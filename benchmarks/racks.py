"""Tries a sample of the contact faults of Kruisdorp, each in an emulated rack with delays of its own."""

from __future__ import annotations

import random
import time
from collections.abc import Iterator
from statistics import median

from firmware_host.bench.rack import RackOptions, generated_test
from firmware_host.bench.reports.record import Record
from interlocking.racktest.steps import TimeAllowance, end_of
from tests.support.faults.racks import reference_of, run_on, suspects_of

SAMPLE = 100
SOUND_RACKS = 50


def measure() -> Iterator[str]:
    reference, began = reference_of("kruisdorp"), time.monotonic()
    test = generated_test(reference, RackOptions(), Record(""))
    hours = max(end_of(case, TimeAllowance()) for case in test.cases if case.steps) / 3_600_000
    yield f"{len(test.cases)} cases of {hours:.1f} h in all, made or recalled in {time.monotonic() - began:.0f} s"
    failed = sum(bool(run_on(reference, test.cases, None, seed).failed) for seed in range(SOUND_RACKS))
    yield f"{failed} of {SOUND_RACKS} sound racks fail"
    sample = random.Random(1).sample(reference.contact_faults, SAMPLE)
    suspects = suspects_of(reference, test.cases, sample)
    hidden = {"unseen": test.unseen, "undecided": test.undecided}
    yield f"{test.exposed} faults are exposed, {len(test.unseen)} unseen and {len(test.undecided)} undecided"
    exposed = [each for each in sample if not any(each in faults for faults in hidden.values())]
    for kind, faults in ({"exposed": exposed} | hidden).items():
        tried = [each for each in faults if each in sample]
        found = [each for each in tried if each in suspects]
        named = sum(each in suspects[each] for each in found)
        yield f"of the sample, {len(tried)} are {kind}: {len(found)} fail the test, and {named} are among those named"
    yield f"suspects named: median {median(map(len, suspects.values()))}, at most {max(map(len, suspects.values()))}"
    for fault in (each for each in exposed if each not in suspects.get(each, ())):
        yield f"  {'not named' if fault in suspects else 'missed'}: {fault.words(reference.design.circuit)}"
