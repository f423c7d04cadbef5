"""`seinhuis bench guide` checks every wire with the user's help."""

from __future__ import annotations

from typing import Annotated

import typer

from firmware_host.cli.arguments import Design, Emulate, Map
from firmware_host.cli.bench.arguments import Reports, Seed


def command(
    station: Design,
    io: Map = None,
    emulate: Emulate = False,
    afresh: Annotated[bool, typer.Option("--afresh", help="Ask again for what has passed before.")] = False,
    seed: Seed = None,
    report: Reports = None,
) -> None:
    """Check every wire with your help: press this, and is that lit?"""
    from firmware_host.bench.emulated_operator import EmulatedOperator
    from firmware_host.bench.guide import GuidedCheck
    from firmware_host.bench.operator import TerminalOperator
    from firmware_host.bench.passed_wires import PassedWires
    from firmware_host.cli.bench.job import BenchJob
    from firmware_host.emulation.harness import wiring_faults
    from firmware_host.iomap.model import HEARTBEAT
    from firmware_host.storage.paths import guided_check_file

    job = BenchJob(station, io, emulate, report, seed)
    setup = job.setup()
    if seed is not None:
        wires = [wire for wire in setup.io_map.wires if not wire.is_for_bench and wire.name != HEARTBEAT]
        inputs = list(dict.fromkeys(wire.name for wire in wires if wire.role))
        outputs = list(dict.fromkeys(wire.name for wire in wires if not wire.role))
        setup.seed_fault(seed, [*wiring_faults(inputs), *wiring_faults(outputs)])
    io_map = setup.io_map.without_harness
    passed = PassedWires(io_map, None if setup.emulated else guided_check_file(str(io_map.path)), afresh)
    with job.reporting(setup, "the guided check", with_progress=False) as record, setup.pins(io_map) as pins:
        record.trace = pins.trace
        operator = EmulatedOperator(setup.harness, pins.clock, print) if setup.harness else TerminalOperator()
        GuidedCheck(setup.design, pins, operator, record, passed).run()
