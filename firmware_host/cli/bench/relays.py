"""`seinhuis bench relays` times real relays."""

from __future__ import annotations

from typing import Annotated

import typer

from firmware_host.bench import defaults
from firmware_host.cli.arguments import Design, Emulate, Map
from firmware_host.cli.bench.arguments import Reports, Seed, names_argument, time_option
from interlocking.text.durations import duration_option


def command(
    station: Design,
    names: Annotated[list[str] | None, names_argument("Coils or contacts; by default all that are wired back.")] = None,
    io: Map = None,
    emulate: Emulate = False,
    pick_up: Annotated[str, time_option("The longest a relay may take to pick up.")] = defaults.PICK_UP,
    drop: Annotated[str, time_option("The longest a relay may take to drop.")] = defaults.DROP,
    bounce: Annotated[
        str, time_option("The longest a contact may go on bouncing after it has moved.")
    ] = defaults.BOUNCE,
    repeats: Annotated[
        int, typer.Option(metavar="N", min=1, max=1000, help="How often each relay is worked; its worst time counts.")
    ] = defaults.REPEATS,
    seed: Seed = None,
    report: Reports = None,
) -> None:
    """Time relays that have a contact wired back. It finds welded ones too."""
    from firmware_host.bench.relay_times import Limits, time_relays
    from firmware_host.cli.bench.job import BenchJob
    from firmware_host.emulation.harness import OF_A_RELAY, WiringFault
    from firmware_host.iomap.first_map import Purpose

    job = BenchJob(station, io, emulate, report, seed)
    setup = job.setup(Purpose.HARNESS)
    limits = Limits(
        duration_option("--pick-up", pick_up),
        duration_option("--drop", drop),
        duration_option("--bounce", bounce),
        repeats,
    )
    if seed is not None:
        loops = [name for name, coil in setup.io_map.loops.items() if not names or name in names or coil in names]
        setup.seed_fault(seed, [WiringFault(damage, (name,)) for name in loops for damage in OF_A_RELAY])
    with job.reporting(setup, "relay times") as record, setup.pins(through_relays=True) as pins:
        time_relays(pins, record, limits, names or [])
