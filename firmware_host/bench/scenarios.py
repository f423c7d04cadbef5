"""A scenario on the bench's pins."""

from __future__ import annotations

from collections.abc import Iterator

from firmware_host.bench.box_runner import run_box
from firmware_host.bench.reports.record import CheckResult, Outcome, Record
from firmware_host.bench.setup import Setup
from interlocking.circuits.model import InputRole
from interlocking.scenario.model import Desk, Failure, Scenario

GROUP = "scenarios"


def play_scenario(setup: Setup, record: Record, scenario: Scenario) -> None:
    """Plays a scenario on the pins. One that works a real contact is not tested, as that cannot be done from here."""
    wired = [] if setup.emulated else [w.name for w in setup.maps.for_running().wires if w.role]
    by_hand = [name for name in wired if scenario.box.circuit.inputs[name].role is not InputRole.DETECTION]

    def script(desk: Desk) -> Iterator[int]:
        before = dict(desk.world.contacts)
        for request in scenario.play(desk):
            if moved := [name for name in by_hand if desk.world.contacts[name] != before[name]]:
                record.leave_out(GROUP, scenario.name, f"it works {moved[0]}, which is wired to real hardware")
                return
            if isinstance(request, Failure):
                record.add(CheckResult(GROUP, scenario.name, Outcome.FAIL, str(request.remark), request.reasons))
                return
            yield request
        record.judge(GROUP, scenario.name, None)

    record.plan(GROUP, [scenario.name])
    if scenario.needs:
        record.leave_out(GROUP, scenario.name, '"scan", "restart" and "expect safe" need the bare circuit')
    else:
        run_box(setup, scenario.box, record, script)
