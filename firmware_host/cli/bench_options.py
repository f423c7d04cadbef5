"""The options and help of `seinhuis bench`. The work is in `benching` and `by_hand`, which are slow to import."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from firmware_host.bench import defaults
from firmware_host.cli.arguments import Design, Emulate, Map, RealMap
from firmware_host.cli.plain_help import PlainCommand

app = typer.Typer(
    help="Check wiring, relays, points and relay racks. No interlocking guards the outputs, so run no trains.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
command = partial(app.command, cls=PlainCommand)

Reports = Annotated[
    list[Path] | None,
    typer.Option(
        "--report",
        metavar="FILE",
        help="Write the results to a file: .html, .txt, .xml (JUnit) or .vcd (waveforms). May be given again.",
    ),
]
Seed = Annotated[
    int | None,
    typer.Option(metavar="N", help="With --emulate: build in a fault, to see it found. Each number picks one."),
]
For = Annotated[
    str | None, typer.Option("--for", metavar="TIME", help="Stop after this, such as 10s; by default at Ctrl-C.")
]


def _time(words: str) -> object:
    return typer.Option(metavar="TIME", help=words)


def _names(words: str) -> object:
    return typer.Argument(metavar="NAME", help=words, show_default=False)


@command()
def scan(station: Design, io: Map = None, emulate: Emulate = False, report: Reports = None) -> None:
    """Find which devices answer, and compare that with the map."""
    from firmware_host.cli import benching

    benching.scan(benching.Given(station, io, emulate, report))


@command()
def watch(
    station: Design,
    names: Annotated[list[str] | None, _names("Only the inputs with this in their name.")] = None,
    io: Map = None,
    emulate: Emulate = False,
    duration: For = None,
    report: Reports = None,
) -> None:
    """Show every input live, by name."""
    from firmware_host.cli import benching, by_hand

    by_hand.watch(benching.Given(station, io, emulate, report), names or [], duration)


@command("set")
def set_output(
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
    from firmware_host.cli import benching, by_hand

    by_hand.set_output(benching.Given(station, io, emulate), name, state, duration)


@command()
def lamps(
    station: Design,
    io: Map = None,
    emulate: Emulate = False,
    each: Annotated[str, _time("How long each is lit.")] = "1s",
    together: Annotated[bool, typer.Option("--together", help="Light all at once, if your supply can.")] = False,
) -> None:
    """Light each lamp in turn."""
    from firmware_host.cli import benching, by_hand

    by_hand.light_lamps(benching.Given(station, io, emulate), each, together)


@command()
def guide(
    station: Design,
    io: Map = None,
    emulate: Emulate = False,
    afresh: Annotated[bool, typer.Option("--afresh", help="Ask again for what has passed before.")] = False,
    seed: Seed = None,
    report: Reports = None,
) -> None:
    """Check every wire with your help: press this, and is that lit?"""
    from firmware_host.cli import benching

    benching.guide(benching.Given(station, io, emulate, report, seed), afresh)


@command()
def learn(
    station: Design,
    io: RealMap,
    lamps: Annotated[
        list[str] | None,
        typer.Option(
            metavar="DEVICE",
            help="Learn the lamps on this device too. All its spare pins are switched on in turn, so only lamps may be"
            " wired to them.",
        ),
    ] = None,
    active_low: Annotated[
        bool, typer.Option("--active-low", help="With --lamps: they light when their pin is at 0 V.")
    ] = False,
) -> None:
    """Fill in the rows of the wiring list that have no pin yet."""
    from firmware_host.cli import benching

    benching.learn(benching.Given(station, io, False), lamps or [], active_low)


@command()
def loopback(
    station: Design,
    io: Map = None,
    emulate: Emulate = False,
    within: Annotated[str, _time("How long an input may take to follow its output.")] = defaults.LOOPBACK_WITHIN,
    seed: Seed = None,
    report: Reports = None,
) -> None:
    """Check every wire unattended, through a loopback harness."""
    from firmware_host.cli import benching

    benching.loopback(benching.Given(station, io, emulate, report, seed), within)


@command()
def relays(
    station: Design,
    names: Annotated[list[str] | None, _names("Coils or contacts; by default all that are wired back.")] = None,
    io: Map = None,
    emulate: Emulate = False,
    pick_up: Annotated[str, _time("The longest a relay may take to pick up.")] = defaults.PICK_UP,
    drop: Annotated[str, _time("The longest a relay may take to drop.")] = defaults.DROP,
    bounce: Annotated[str, _time("The longest a contact may go on bouncing after it has moved.")] = defaults.BOUNCE,
    repeats: Annotated[
        int, typer.Option(metavar="N", min=1, max=1000, help="How often each relay is worked; its worst time counts.")
    ] = defaults.REPEATS,
    seed: Seed = None,
    report: Reports = None,
) -> None:
    """Time relays that have a contact wired back. It finds welded ones too."""
    from firmware_host.cli import benching

    benching.relays(benching.Given(station, io, emulate, report, seed), names or [], pick_up, drop, bounce, repeats)


@command()
def points(
    station: Design,
    names: Annotated[list[str] | None, _names("Points; by default all.")] = None,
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
    from firmware_host.cli import benching

    benching.points(benching.Given(station, io, emulate, report), names or [], unattended, free_by)


@command()
def rack(
    station: Design,
    io: Map = None,
    emulate: Emulate = False,
    within: Annotated[str, _time("How long the rack may take to follow a change.")] = defaults.RACK_WITHIN,
    look: Annotated[
        str, _time("How long outputs are then watched; more than half a lamp's flash.")
    ] = defaults.RACK_LOOK,
    tolerance: Annotated[
        int,
        typer.Option(metavar="PERCENT", min=0, max=40, help="By how many percent a timed relay may be early or late."),
    ] = defaults.TOLERANCE_PERCENT,
    search: Annotated[str, _time("How long to look for tests of single contacts.")] = defaults.RACK_SEARCH,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="WORDS", help='Test only a group, or the cases with these words: "losses", "route 2-4".'),
    ] = None,
    stop_after: Annotated[
        int,
        typer.Option(
            metavar="N", min=1, help="Stop when this many cases have failed; more narrow the cause down further."
        ),
    ] = defaults.STOP_AFTER,
    plan: Annotated[bool, typer.Option("--plan", help="Only list the cases, and what they cannot find.")] = False,
    seed: Seed = None,
    report: Reports = None,
) -> None:
    """Test a rack of real relays against a station or a circuit."""
    from firmware_host.cli import benching

    options = benching.rack_options(within, look, tolerance, search, only or [], stop_after)
    benching.rack(benching.Given(station, io, emulate, report, seed), options, plan)
