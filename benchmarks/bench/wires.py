"""Every single wiring fault of Kruisdorp, through the drivers: on its loopback harness, and in the guided check."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from firmware_host.bench.diagnosis import Finding, Flaw, WireDiagnosis
from firmware_host.bench.emulated_operator import EmulatedOperator
from firmware_host.bench.guide import GuidedCheck
from firmware_host.bench.loopback import check_loopback
from firmware_host.bench.passed_wires import PassedWires
from firmware_host.bench.reports.record import Record
from firmware_host.bench.setup import Setup
from firmware_host.emulation.harness import Damage, WiringFault, wiring_faults
from firmware_host.iomap.first_map import Purpose
from interlocking.racktest.circuit_file import load_design

Findings = dict[str, Finding]
EXACT, AMONG_OTHERS, MISSED = "told exactly", "told as one of two or three causes", "missed"
_FLAWS = {Damage.INVERTED: Flaw.INVERTED, Damage.SWAPPED: Flaw.SWAPPED}
_FLAWS |= dict.fromkeys((Damage.SHORTED_LOW, Damage.SHORTED_HIGH), Flaw.BRIDGED)
_WORDS = {Damage.OPEN: "it is open", Damage.LOW: "shorted to ground", Damage.HIGH: "shorted to plus"}


def _findings(*diagnoses: WireDiagnosis) -> Findings:
    return {name: finding for each in diagnoses for name in each.responses if (finding := each.finding(name))}


def by_loopback(setup: Setup, fault: WiringFault | None) -> Findings:
    with replace(setup, fault=fault).pins() as pins:
        return _findings(check_loopback(pins, Record("")))


def by_guide(setup: Setup, fault: WiringFault | None) -> Findings:
    with (faulty := replace(setup, fault=fault)).pins() as pins:
        assert faulty.harness
        operator = EmulatedOperator(faulty.harness, pins.clock, lambda _: None)
        (check := GuidedCheck(setup.design, pins, operator, Record(""), PassedWires(setup.io_map, None))).run()
        return _findings(*check.diagnoses.values())


def verdict(fault: WiringFault, findings: Findings) -> str:
    """The faulty wires must be blamed, and no others."""
    if findings.keys() != set(fault.names):
        return MISSED
    finding = findings[fault.names[0]]
    if finding.others != fault.names[1:] or _WORDS.get(fault.damage, "") not in finding.words:
        return MISSED
    if finding.flaw is _FLAWS.get(fault.damage) or (finding.flaw is Flaw.STUCK and fault.damage in _WORDS):
        return EXACT
    return AMONG_OTHERS if finding.flaw in (Flaw.OPEN, Flaw.STUCK) and fault.damage is not Damage.INVERTED else MISSED


def harness_faults(setup: Setup) -> list[WiringFault]:
    return list(wiring_faults(list(setup.io_map.loops)))


def panel_faults(setup: Setup) -> list[WiringFault]:
    sides = ([wire.name for wire in setup.io_map.wires if bool(wire.role) is side] for side in (True, False))
    return [fault for names in sides for fault in wiring_faults(names)]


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
