"""`seinhuis bench scan` finds the devices that answer."""

from __future__ import annotations

from firmware_host.cli.arguments import Design, Emulate, Map
from firmware_host.cli.bench.arguments import Reports


def command(station: Design, io: Map = None, emulate: Emulate = False, report: Reports = None) -> None:
    """Find which devices answer, and compare that with the map."""
    from firmware_host.bench.bus_scan import scan_buses
    from firmware_host.cli.bench.job import BenchJob

    job = BenchJob(station, io, emulate, report)
    setup = job.setup()
    with job.reporting(setup, "the buses") as record, setup.pins() as pins:
        scan_buses(pins, record)
