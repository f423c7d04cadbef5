"""Every single contact fault of Kruisdorp, each in an emulated rack with delays of its own."""

from __future__ import annotations

import random
import time
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from firmware_host.bench.rack import RackOptions, generated_test
from firmware_host.bench.rack_run import RackRun
from firmware_host.bench.reports.record import Record
from firmware_host.bench.setup import Setup, rack_on
from firmware_host.emulation.rack import EmulatedRack
from firmware_host.iomap.first_map import Purpose
from firmware_host.iomap.model import PLAY, SENSE
from interlocking.circuits.faults import Fault
from interlocking.racktest.circuit_file import load_design
from interlocking.racktest.diagnosis import diagnose
from interlocking.racktest.reference import Reference
from interlocking.racktest.steps import Case, TimeAllowance, end_of

SAMPLE = 100
SOUND_RACKS = 50


class BareRack:
    """Without drivers and chips between, which would make this take days."""

    def __init__(self, rack: EmulatedRack) -> None:
        self._rack, self.now = rack, 0.0
        self.readings = {SENSE + name: False for name in rack.shown}

    def switch(self, name: str, on: bool) -> None:
        self._rack.feed(name.removeprefix(PLAY), on, self.now)

    def wait(self, duration: float) -> set[str]:
        rack, end, changed = self._rack, self.now + duration, set()
        while rack.next_event <= end:
            for name in rack.advance(rack.next_event):
                self.readings[SENSE + name] = rack.shown[name]
                changed.add(SENSE + name)
        self.now = end
        return changed

    def need(self, names: Iterable[str]) -> None:
        """It has no devices that could fail."""


def reference_of(name: str) -> Reference:
    return rack_on(design := load_design(name), Setup.of(design, None, True, Purpose.RACK).io_map)


def run_on(reference: Reference, cases: Sequence[Case], fault: Fault | None, seed: int) -> RackRun:
    run = RackRun(reference, TimeAllowance())
    run.play(BareRack(EmulatedRack(reference, fault, seed)), cases, RackOptions.stop_after, lambda: None)
    return run


def suspects_of(reference: Reference, cases: Sequence[Case], faults: Sequence[Fault]) -> dict[Fault, tuple[Fault, ...]]:
    """For each fault that fails the test."""
    runs = {fault: run_on(reference, cases, fault, seed) for seed, fault in enumerate(faults)}
    failed = {fault: run.observed for fault, run in runs.items() if run.failed}
    explanations = diagnose(
        reference, TimeAllowance(), [step for case in cases for step in case.steps], [*failed.values()]
    )
    return {fault: explanation.faults for fault, explanation in zip(failed, explanations, strict=True)}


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
