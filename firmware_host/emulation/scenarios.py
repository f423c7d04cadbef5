"""Plays a scenario in simulated time, through the emulated chips of an IO map if there is one."""

from __future__ import annotations

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.model import IoMap
from interlocking.scenario.model import Failure, Need, Scenario
from interlocking.scenario.runner import run_observed
from interlocking.simulation.rig import Rig


def play_simulated(scenario: Scenario, io_map: IoMap | None) -> Failure | None:
    rig = EmulatedRig(scenario.box, io_map) if io_map and not is_bare(scenario) else Rig(scenario.box)
    rig.get_ready()
    return run_observed(scenario, rig)[0]


def is_bare(scenario: Scenario) -> bool:
    """Tells whether it needs single scans, and so must be played on the circuit without drivers."""
    return Need.SINGLE_SCANS in scenario.needs
