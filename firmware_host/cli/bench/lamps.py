"""`seinhuis bench lamps` lights the lamps."""

from __future__ import annotations

from typing import Annotated

import typer

from firmware_host.cli.arguments import Design, Emulate, Map
from firmware_host.cli.bench.arguments import time_option
from interlocking.text.durations import duration_option
from interlocking.text.mistakes import Place, bad_input, printable


def command(
    station: Design,
    io: Map = None,
    emulate: Emulate = False,
    each: Annotated[str, time_option("How long each is lit.")] = "1s",
    together: Annotated[bool, typer.Option("--together", help="Light all at once, if your supply can.")] = False,
) -> None:
    """Light each lamp in turn."""
    from firmware_host.cli.bench.job import BenchJob
    from firmware_host.iomap.drives import Steady

    lit_for = duration_option("--each", each)
    with BenchJob(station, io, emulate).by_hand() as (pins, wording):
        lamps = [
            name
            for name, wires in pins.outputs.items()
            if wording.is_lamp(name) and all(isinstance(wire.drive, Steady) for wire in wires)
        ]
        if not lamps:
            raise bad_input(Place(str(pins.io_map.wiring)), 'no lamp is wired; "bench set" works any output')
        pins.darken()
        turns = [lamps] if together else [[name] for name in lamps]
        for turn in turns:
            told = f"{len(turn)} lamps" if together else f"{wording.label(turn[0])}: {pins.where(turn[0])}"
            print(printable(told), flush=True)
            pins.hold(turn, lit_for)
            pins.need(turn)
