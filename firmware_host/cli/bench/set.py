"""`seinhuis bench set` sets one output."""

from __future__ import annotations

from typing import Annotated

import typer

from firmware_host.cli.arguments import Design, Emulate, Map
from firmware_host.cli.bench.arguments import For, time_span
from interlocking.text.mistakes import printable


def command(
    station: Design,
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="An output of the wiring list, such as signal.2.lamp.red.")
    ],
    state: Annotated[str, typer.Argument(metavar="STATE", help="on, off or an aspect.")] = "on",
    io: Map = None,
    emulate: Emulate = False,
    duration: For = None,
) -> None:
    """Set one output by hand. A solenoid gets one pulse."""
    from firmware_host.cli.bench.job import BenchJob
    from firmware_host.cli.bench.pin_states import print_changes

    span = time_span(duration)
    with BenchJob(station, io, emulate).by_hand() as (pins, _):
        on = pins.state_named(name, state)
        pins.need([name])
        is_pulse = pins.has_coil(name)
        if is_pulse and on:
            doing = "gets one pulse"
        elif duration:
            doing = f"is {state}"
        else:
            doing = f"is {state} until Ctrl-C"
        print(printable(f"{name} ({pins.where(name)}) {doing}"), flush=True)
        pins.switch(name, on)
        print_changes(pins, list(pins.inputs), 0 if is_pulse and not duration else span)
        pins.need([name])
