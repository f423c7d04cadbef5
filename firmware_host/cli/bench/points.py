"""`seinhuis bench points` tests points with the interlocking running."""

from __future__ import annotations

from typing import Annotated

import typer

from firmware_host.cli.arguments import Design, Emulate, Map
from firmware_host.cli.bench.arguments import Reports, names_argument


def command(
    station: Design,
    names: Annotated[list[str] | None, names_argument("Points; by default all.")] = None,
    io: Map = None,
    emulate: Emulate = False,
    unattended: Annotated[bool, typer.Option("--unattended", help="Leave out what needs a person.")] = False,
    free_by: Annotated[
        str | None,
        typer.Option(metavar="SCENARIO", help="A scenario that frees the points, to be played if one is locked."),
    ] = None,
    report: Reports = None,
) -> None:
    """Test points after maintenance, with the interlocking running."""
    from firmware_host.bench.box_runner import box_of
    from firmware_host.bench.operator import TerminalOperator
    from firmware_host.bench.points import check_points
    from firmware_host.cli.bench.job import BenchJob
    from interlocking.scenario.files import load_script

    job = BenchJob(station, io, emulate, report)
    setup = job.setup()
    scenario = load_script(box_of(setup), free_by)
    operator = None if unattended or setup.emulated else TerminalOperator()
    with job.reporting(setup, "points after maintenance", with_progress=not operator) as record:
        check_points(setup, record, operator, names or [], scenario)
