"""`seinhuis wire` writes a first IO map and wiring list."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Annotated

import typer

from firmware_host.cli.arguments import Design, Force
from interlocking.text.mistakes import Place, bad_input


def command(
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
    from firmware_host.iomap.first_map import Purpose, first_map
    from firmware_host.iomap.reader import MAP_FILE
    from firmware_host.iomap.schema import WIRING_FILE
    from firmware_host.storage.files import write_files
    from interlocking.racktest.circuit_file import load_design

    if [blank, harness, rack].count(True) > 1:
        raise bad_input(Place("seinhuis wire"), "--blank, --harness and --rack do not go together; choose one")
    design = load_design(station)
    arguments = f"{shlex.quote(station)} --io {shlex.quote(str(out))}"
    if blank:
        purpose = Purpose.LEARNING
        next_step = f"List your own devices in the first, and fill in the second with: seinhuis bench learn {arguments}"
    elif harness:
        purpose, next_step = Purpose.HARNESS, f"Try them with: seinhuis bench loopback {arguments} --emulate"
    elif rack or not design.box:
        purpose, next_step = Purpose.RACK, f"Try them with: seinhuis bench rack {arguments} --emulate"
    else:
        purpose, next_step = Purpose.RUNNING, f"Try them with: seinhuis test {arguments} --emulate"
    devices, wiring = first_map(design, purpose)
    advice = None if force else "choose another folder, or add --force to replace it"
    write_files({out / MAP_FILE: devices, out / WIRING_FILE: wiring}, advice)
    print(f"Wrote {out / MAP_FILE} and {out / WIRING_FILE}.")
    print(next_step)
