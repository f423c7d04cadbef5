"""Runs the rack test on emulated racks that each have one faulty contact, and delays of their own."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from firmware_host.bench.rack import RackOptions
from firmware_host.bench.rack_run import RackRun
from firmware_host.bench.setup import Setup, rack_on
from firmware_host.emulation.rack import EmulatedRack
from firmware_host.iomap.first_map import Purpose
from firmware_host.iomap.model import PLAY, SENSE
from interlocking.circuits.faults import Fault
from interlocking.racktest.circuit_file import load_design
from interlocking.racktest.diagnosis import diagnose
from interlocking.racktest.reference import Reference
from interlocking.racktest.steps import Case, TimeAllowance


class BareRack:
    """Works an emulated rack without drivers and chips between, which would make this take days."""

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
        """Does nothing, as it has no devices that could fail."""


def reference_of(name: str) -> Reference:
    return rack_on(design := load_design(name), Setup.of(design, None, True, Purpose.RACK).io_map)


def run_on(reference: Reference, cases: Sequence[Case], fault: Fault | None, seed: int) -> RackRun:
    run = RackRun(reference, TimeAllowance())
    run.play(BareRack(EmulatedRack(reference, fault, seed)), cases, RackOptions.stop_after, lambda: None)
    return run


def suspects_of(reference: Reference, cases: Sequence[Case], faults: Sequence[Fault]) -> dict[Fault, tuple[Fault, ...]]:
    """Gives the suspects that are named for each fault that fails the test."""
    runs = {fault: run_on(reference, cases, fault, seed) for seed, fault in enumerate(faults)}
    failed = {fault: run.observed for fault, run in runs.items() if run.failed}
    explanations = diagnose(
        reference, TimeAllowance(), [step for case in cases for step in case.steps], [*failed.values()]
    )
    return {fault: explanation.faults for fault, explanation in zip(failed, explanations, strict=True)}
