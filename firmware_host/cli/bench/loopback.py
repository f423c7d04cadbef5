"""`seinhuis bench loopback` checks every wire through a harness."""

from __future__ import annotations

from typing import Annotated

from firmware_host.bench import defaults
from firmware_host.cli.arguments import Design, Emulate, Map
from firmware_host.cli.bench.arguments import Reports, Seed, time_option
from interlocking.text.durations import duration_option


def command(
    station: Design,
    io: Map = None,
    emulate: Emulate = False,
    within: Annotated[str, time_option("How long an input may take to follow its output.")] = defaults.LOOPBACK_WITHIN,
    seed: Seed = None,
    report: Reports = None,
) -> None:
    """Check every wire unattended, through a loopback harness."""
    from firmware_host.bench.loopback import check_loopback
    from firmware_host.cli.bench.job import BenchJob
    from firmware_host.emulation.harness import wiring_faults
    from firmware_host.iomap.first_map import Purpose

    job = BenchJob(station, io, emulate, report, seed)
    setup, settling = job.setup(Purpose.HARNESS), duration_option("--within", within)
    if seed is not None:
        setup.seed_fault(seed, list(wiring_faults(list(setup.io_map.loops))))
    with job.reporting(setup, "the loopback check") as record, setup.pins() as pins:
        check_loopback(pins, record, settling)
