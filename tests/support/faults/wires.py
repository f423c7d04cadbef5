"""Runs the loopback test and the guided check on faulty wiring, and judges what they find."""

from __future__ import annotations

from dataclasses import replace

from firmware_host.bench.diagnosis import Finding, Flaw, WireDiagnosis
from firmware_host.bench.emulated_operator import EmulatedOperator
from firmware_host.bench.guide import GuidedCheck
from firmware_host.bench.loopback import check_loopback
from firmware_host.bench.passed_wires import PassedWires
from firmware_host.bench.reports.record import Record
from firmware_host.bench.setup import Setup
from firmware_host.emulation.harness import Damage, WiringFault, wiring_faults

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
    """Says how well a fault was found. The faulty wires must be blamed, and no others."""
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
