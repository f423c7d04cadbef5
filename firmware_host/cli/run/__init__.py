"""`seinhuis run` runs a box, or a line of boxes, in real time."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from firmware_host.cli.arguments import (
    Authority,
    BoxName,
    BrokerAddress,
    Emulate,
    Host,
    Map,
    QuickStart,
    StationOrLine,
    port_option,
)
from firmware_host.web.defaults import LOOPBACK
from interlocking.station.files import find_line_file, find_station
from interlocking.text.mistakes import Place, bad_input

if TYPE_CHECKING:
    from firmware_host.cli.run.options import RunOptions


def command(
    station: StationOrLine,
    io: Map = None,
    emulate: Emulate = False,
    duration: Annotated[str | None, typer.Option("--for", metavar="TIME", help="Stop after this, such as 10s.")] = None,
    play: Annotated[str | None, typer.Option(metavar="SCENARIO", help="Play this one scenario in real time.")] = None,
    allow_unsafe: Annotated[
        bool, typer.Option("--allow-unsafe", help="Drive real hardware even if the proof finds it unsafe, or crashes.")
    ] = False,
    quick_start: QuickStart = False,
    state: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The file in which the box remembers locks, trains and line directions over a power cut; by default "
            "one in your home folder. Needs --io.",
        ),
    ] = None,
    port: Annotated[
        int | None, port_option("The number in the panel's web address; by default the first free one from 8470.")
    ] = None,
    host: Host = LOOPBACK,
    allow_viewing: Annotated[
        bool,
        typer.Option(
            "--allow-viewing", help="With --host: let those without the token see the panel, but not work it."
        ),
    ] = False,
    open_browser: Annotated[bool, typer.Option("--open", help="Open the panel in a browser.")] = False,
    traffic: Annotated[bool, typer.Option(help="Whether simulated trains arrive by themselves.")] = True,
    demo: Annotated[
        bool,
        typer.Option("--demo", help="Watch a demonstration: routes are set for the simulated trains by themselves."),
    ] = False,
    journal: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help='The file that records the run, for "replay" and "register"; by default one in your home folder.',
        ),
    ] = None,
    no_journal: Annotated[bool, typer.Option("--no-journal", help="Keep no journal.")] = False,
    speed: Annotated[int, typer.Option(metavar="N", help="Let simulated time run 2, 5, 10 or 30 times as fast.")] = 1,
    box: BoxName = None,
    broker: BrokerAddress = None,
    ca: Authority = None,
) -> None:
    """Run the box, with its panel in the browser. The track is simulated unless you give --io."""
    from firmware_host.cli.run.options import RunOptions

    if journal and no_journal:
        raise bad_input(Place("seinhuis run"), "--journal and --no-journal do not go together; choose one")
    options = RunOptions(
        io=io,
        emulate=emulate,
        run_for=duration,
        play=play,
        allow_unsafe=allow_unsafe,
        quick_start=quick_start,
        state=state,
        host=host,
        port=port,
        allow_viewing=allow_viewing,
        open_browser=open_browser,
        traffic=traffic,
        demonstration=demo,
        journal=journal,
        keep_journal=not no_journal,
        speed=speed,
        box=box,
        broker=broker,
        authority=ca,
    )
    raise typer.Exit(_start(station, options))


def _start(station: str, options: RunOptions) -> int:
    """Starts the web server before the box's code is imported, so that the two get ready side by side."""
    from firmware_host.cli.run.web_server import serve_panel

    if line_file := find_line_file(station):
        from firmware_host.cli.run.line_of_boxes import run_line_of_boxes

        return run_line_of_boxes(line_file, options)
    path = str(find_station(station))
    if options.box or options.broker or options.authority:
        raise bad_input(Place(path), "--box, --broker and --ca are for a line of boxes; name its file instead")
    with serve_panel(path, options) as (address, web):
        from firmware_host.cli.run.box import run_station

        return run_station(path, options, address, web)
