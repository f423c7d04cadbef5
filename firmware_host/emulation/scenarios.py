"""Plays a scenario in simulated time, through the emulated chips of an IO map if there is one."""

from __future__ import annotations

from dataclasses import replace

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.model import IoMap
from interlocking.scenario.model import Failure, Need, Scenario
from interlocking.scenario.runner import run_observed
from interlocking.simulation.rig import Rig


def play_simulated(scenario: Scenario, io_map: IoMap | None) -> Failure | None:
    rig = EmulatedRig(scenario.box, io_map) if io_map and not is_bare(scenario) else Rig(scenario.box)
    rig.get_ready()
    failure = run_observed(scenario, rig)[0]
    if failure and isinstance(rig, EmulatedRig):
        faults = (f"{port.link.device} has failed: {port.fault}" for port in rig.controller.ports if port.fault)
        return replace(failure, reasons=(*failure.reasons, *faults))
    return failure


def is_bare(scenario: Scenario) -> bool:
    """Tells whether it needs single scans, and so must be played on the circuit without drivers."""
    return Need.SINGLE_SCANS in scenario.needs
