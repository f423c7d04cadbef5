"""`seinhuis bench learn` fills in the wiring list from what the user presses and sees."""

from __future__ import annotations

import contextlib
from typing import Annotated

import typer

from firmware_host.cli.arguments import Design, RealMap
from interlocking.text.mistakes import Place, bad_input, counted, printable


def command(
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
    from firmware_host.bench.learn import Learner, with_spare_pins
    from firmware_host.bench.operator import TerminalOperator
    from firmware_host.bench.pins import DeviceFailed, Stopped
    from firmware_host.cli.bench.job import BenchJob, exit_after
    from firmware_host.iomap.wiring_editor import WiringList

    if active_low and not lamps:
        raise bad_input(Place("--active-low"), "this is about lamps; name their device with --lamps")
    setup = BenchJob(station, io, emulate=False).setup()
    io_map, wiring = with_spare_pins(setup.io_map, lamps or [], active_low), WiringList(setup.io_map.wiring)
    learner = Learner(setup.design, setup.io_map, wiring, TerminalOperator())
    if not (learner.inputs or learner.lamps):
        advice = 'empty the device and pin of those that you want to learn, or begin with "wire --blank"'
        raise bad_input(Place(str(wiring.path)), f"no row of an input or a lamp is open; {advice}")
    print("Type q to stop. Each pin is saved as soon as it is found.")
    try:
        with contextlib.suppress(Stopped), setup.pins(io_map) as pins:
            pins.need([*pins.inputs, *pins.outputs])
            learner.learn_inputs(pins)
            learner.learn_lamps(pins)
    except DeviceFailed as failure:
        setup.unsafe.append(str(failure))
    kept = f" The list as it was is in {wiring.backup}." if wiring.backup else ""
    print(printable(f"{counted(wiring.filled, 'row')} filled in.{kept}"))
    if learner.lamps and not lamps:
        print("For the lamps, name their devices with --lamps. No pin is driven unless you do.")
    exit_after(setup)
