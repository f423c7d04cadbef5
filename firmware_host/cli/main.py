"""The commands, their options and their help. Each imports its work only when it is called, so all start quickly."""

from __future__ import annotations

import gc
import io
import sys
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from firmware_host.cli import bench_options
from firmware_host.cli.arguments import Design, Emulate, Json, Map, RealMap, Station, StationOrLine
from firmware_host.cli.plain_help import PlainCommand
from firmware_host.web.defaults import LOOPBACK
from interlocking.station.files import find_line_file
from interlocking.text.mistakes import BadInput, Place, bad_input

BAD_INPUT = 2

app = typer.Typer(
    help="A relay interlocking for model railways and museum panels. Not certified for real trains.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
command = partial(app.command, cls=PlainCommand)

QuickStart = Annotated[
    bool,
    typer.Option(
        "--quick-start",
        help="After a crash or a power cut, do not wait before points may move and routes be set. Only if no train"
        " is on a route.",
    ),
]
Force = Annotated[bool, typer.Option("--force", help="Replace files that are there already.")]
BoxName = Annotated[
    str | None, typer.Option("--box", metavar="NAME", help="Of a line of boxes, run only this one. Needs --broker.")
]
Broker = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS",
        help="With --box: the MQTT server that joins it to the others, as HOST[:PORT] or mqtts://HOST.",
    ),
]
Authority = Annotated[Path | None, typer.Option(metavar="FILE", help="The certificate that vouches for the broker.")]
Host = Annotated[
    str,
    typer.Option(
        metavar="ADDRESS",
        help="Who can reach the panel. By default only this computer; with 0.0.0.0 your network too, by a link "
        "with a secret token.",
    ),
]


def _port(words: str) -> object:
    return typer.Option(metavar="N", min=0, max=65535, help=words)


def _line_file(station: str, **for_one_box: object) -> Path | None:
    if path := find_line_file(station):
        for name in (name for name, value in for_one_box.items() if value):
            raise bad_input(Place(f"--{name}"), "this is for one box of a line; leave it out, or name that station")
    return path


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"seinhuis {version('seinhuis')}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    pass


@command()
def new(
    target: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="A new folder, or a file name ending in .toml.")
    ] = Path("my-station"),
) -> None:
    """Start a station of your own from a copy of Kruisdorp."""
    from firmware_host.cli.new import new_station

    new_station(target)


@command()
def check(station: StationOrLine, io: Map = None) -> None:
    """Name each mistake in a station and its IO map. It touches no hardware, and takes a relay circuit too."""
    from firmware_host.cli.check import check_station

    if line_file := _line_file(station, io=io):
        from firmware_host.cli.railways import check_railway

        check_railway(line_file)
    else:
        check_station(station, io)


@command()
def routes(station: Station, json: Json = False) -> None:
    """Show the control table: each route and what it locks."""
    from firmware_host.cli.routes import show_routes

    show_routes(station, json)


@command("test")
def run_scenarios(
    station: StationOrLine,
    scenarios: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="SCENARIO", help="Files, folders or names; by default all in the station's folder scenarios."
        ),
    ] = None,
    io: Map = None,
    emulate: Emulate = False,
) -> None:
    """Run scenarios in simulated time. With --io and --emulate, they go through your wiring list too."""
    from firmware_host.cli.test import try_station

    if line_file := _line_file(station, io=io, emulate=emulate):
        from firmware_host.cli.railways import try_railway

        raise typer.Exit(try_railway(line_file, scenarios or []))
    raise typer.Exit(try_station(station, scenarios or [], io, emulate))


@command()
def prove(
    station: StationOrLine,
    json: Json = False,
    limit: Annotated[
        str,
        typer.Option(
            metavar="TIME", help="Give up after this long, such as 30s; what is not proved by then is called undecided."
        ),
    ] = "2min",
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help='The folder for scenarios that show what is unsafe; by default "violations" beside the station.',
        ),
    ] = None,
) -> None:
    """Prove that the circuit is safe. If it is not, a scenario is written that shows how."""
    from firmware_host.cli.prove import prove_station

    if line_file := _line_file(station, out=out):
        from firmware_host.cli.railways import prove_railway

        raise typer.Exit(prove_railway(line_file, json, limit))
    raise typer.Exit(prove_station(station, json, limit, out))


@command("import")
def import_layout(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A JMRI panel, railML 2, IMSpoor, a .bahn file or a TS2 simulation.")
    ],
    out: Annotated[Path, typer.Option(metavar="STATION.toml", help="The station file to write.")],
    panel: Annotated[
        str | None, typer.Option(metavar="NAME", help="The panel to take, if a JMRI file has several.")
    ] = None,
    force: Force = False,
) -> None:
    """Make a station of another tool's layout. It says what was assumed and left out."""
    from firmware_host.cli.import_ import import_station

    raise typer.Exit(import_station(file, out, panel, force))


@command()
def export(
    station: Station,
    form: Annotated[
        str,
        typer.Option(
            "--as",
            metavar="FORMAT",
            help="What to write: table (the control table), circuits (every relay's), wiring (each chip's pins; needs "
            "--io), svg (the panel's face), locking or plates (of a lever frame), or aiger (for other proof "
            "tools).",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write; tables as .csv or .html.")],
    io: Map = None,
) -> None:
    """Write tables, circuit diagrams or the panel's face to a file."""
    from firmware_host.cli.export import export_station

    export_station(station, form, out, io)


@command()
def wire(
    station: Design,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for io.toml and wiring.csv.")],
    force: Force = False,
    blank: Annotated[bool, typer.Option("--blank", help='Leave the pins open, for "bench learn" to fill in.')] = False,
    harness: Annotated[
        bool, typer.Option("--harness", help='Add pins for wiring outputs back to inputs, for "bench loopback".')
    ] = False,
    rack: Annotated[bool, typer.Option("--rack", help='Wire it for testing real relays with "bench rack".')] = False,
) -> None:
    """Write a first IO map and wiring list, on MCP23017 expanders."""
    from firmware_host.cli.wire import wire_station

    wire_station(station, out, force, blank=blank, harness=harness, rack=rack)


@command()
def run(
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
        int | None, _port("The number in the panel's web address; by default the first free one from 8470.")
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
    broker: Broker = None,
    ca: Authority = None,
) -> None:
    """Run the box, with its panel in the browser. The track is simulated unless you give --io."""
    from firmware_host.cli.starting import RunOptions, start_station

    if journal and no_journal:
        raise bad_input(Place("seinhuis run"), "--journal and --no-journal do not go together; choose one")
    chosen = RunOptions(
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
    raise typer.Exit(start_station(station, chosen))


@command()
def service(
    station: StationOrLine,
    io: RealMap,
    user: Annotated[str | None, typer.Option(metavar="NAME", help="Run as this user; by default as you.")] = None,
    quick_start: QuickStart = False,
    host: Host = LOOPBACK,
    box: BoxName = None,
    broker: Broker = None,
    ca: Authority = None,
) -> None:
    """Print a systemd unit that runs the box from boot."""
    from firmware_host.cli.service import print_unit
    from firmware_host.web.address import check_host

    check_host(host)
    print_unit(station, io, user, ["--no-traffic", "--host", host, *["--quick-start"] * quick_start], box, broker, ca)


@command()
def safe(station: Station, io: RealMap) -> None:
    """Put every real output in its safe state, as after a crash."""
    from firmware_host.cli.service import make_safe

    raise typer.Exit(make_safe(station, io))


@command()
def why(
    station: Station,
    question: Annotated[
        list[str], typer.Argument(metavar="QUESTION", help='Such as "signal 2", "point 1", "route 2-4" or "refused".')
    ],
    after: Annotated[Path | None, typer.Option(metavar="SCENARIO", help="Ask at the end of this scenario.")] = None,
    port: Annotated[int | None, _port("Ask the box that runs on this port.")] = None,
    relays: Annotated[
        bool, typer.Option("--relays", help="Also name the relays behind the answer, and what holds each up or down.")
    ] = False,
) -> None:
    """Say why a signal is at stop or a point will not move. It also says why something was refused."""
    from firmware_host.cli.why import ask_why

    ask_why(station, question, after, port, relays)


@command()
def replay(
    journal: Annotated[str, typer.Argument(metavar="STATION", help="A station that has run, or a journal's file.")],
    listing: Annotated[bool, typer.Option("--list", help="Only list the runs, with their numbers.")] = False,
    run: Annotated[
        int | None, typer.Option(metavar="N", help="The number of the run to replay; by default the last.")
    ] = None,
    since: Annotated[
        str | None,
        typer.Option("--from", metavar="TIME", help="Begin this long after the run's start, such as 90s or 0:01:30."),
    ] = None,
    until: Annotated[
        str | None,
        typer.Option("--to", metavar="TIME", help="End this long after the run's start; by default at its end."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write that stretch as a scenario.")] = None,
) -> None:
    """Show an earlier run again, from its journal. The same inputs must give the same outputs."""
    from firmware_host.cli.replay import replay_journal

    raise typer.Exit(replay_journal(journal, listing, run, since, until, out))


@command()
def register(
    journal: Annotated[str, typer.Argument(metavar="STATION", help="A station that has run, or a journal's file.")],
    add: Annotated[str | None, typer.Option(metavar="TEXT", help="Enter a remark, such as what was mended.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write it to this file, as CSV for a spreadsheet.")
    ] = None,
) -> None:
    """Read the register of broken seals, faults and remarks."""
    from firmware_host.cli.register import show_register

    show_register(journal, add, out)


app.add_typer(bench_options.app, name="bench")


def main() -> None:
    gc.set_threshold(100_000)  # Building a circuit makes many objects and no cycles.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="seinhuis")
    except BadInput as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
