"""Tries every single wiring fault of Kruisdorp: on its loopback harness, and in the guided check."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator

from firmware_host.bench.setup import Setup
from firmware_host.emulation.harness import WiringFault
from firmware_host.iomap.first_map import Purpose
from interlocking.racktest.circuit_file import load_design
from tests.support.faults.wires import (
    MISSED,
    Findings,
    by_guide,
    by_loopback,
    harness_faults,
    panel_faults,
    verdict,
)


def _campaign(setup: Setup, check: Callable[[Setup, WiringFault | None], Findings], faults: list[WiringFault]) -> str:
    verdicts = {fault: verdict(fault, check(setup, fault)) for fault in faults}
    missed = [str(fault) for fault, each in verdicts.items() if each == MISSED]
    sound = "fails" if check(setup, None) else "passes"
    return f"{len(faults)} faults, {dict(Counter(verdicts.values()))}; without one it {sound} {missed[:20] or ''}"


def measure() -> Iterator[str]:
    harness, panel = (
        Setup.of(load_design("kruisdorp"), None, True, each) for each in (Purpose.HARNESS, Purpose.RUNNING)
    )
    yield f"loopback: {_campaign(harness, by_loopback, harness_faults(harness))}"
    yield f"guided: {_campaign(panel, by_guide, panel_faults(panel))}"
