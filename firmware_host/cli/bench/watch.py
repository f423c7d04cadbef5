"""`seinhuis bench watch` shows the inputs live."""

from __future__ import annotations

import sys
from typing import Annotated

from firmware_host.cli.arguments import Design, Emulate, Map
from firmware_host.cli.bench.arguments import For, Reports, names_argument, time_span
from interlocking.text.mistakes import Place, bad_input, suggest


def command(
    station: Design,
    names: Annotated[list[str] | None, names_argument("Only the inputs with this in their name.")] = None,
    io: Map = None,
    emulate: Emulate = False,
    duration: For = None,
    report: Reports = None,
) -> None:
    """Show every input live, by name."""
    from firmware_host.cli.bench.job import BenchJob
    from firmware_host.cli.bench.pin_states import print_changes, print_states, show_live

    span = time_span(duration)
    with BenchJob(station, io, emulate, report).by_hand() as (pins, _):
        watched = [name for name in pins.inputs if not names or any(part in name for part in names)]
        if not watched:
            advice = suggest(" ".join(names or []), pins.inputs)
            raise bad_input(Place("seinhuis bench watch"), f"no such input is wired; {advice}")
        if sys.stdout.isatty():
            show_live(pins, watched, span)
        else:
            print_states(pins, watched)
            print_changes(pins, watched, span)
