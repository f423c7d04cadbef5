"""`seinhuis service` prints a systemd unit."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from firmware_host.cli.arguments import Authority, BoxName, BrokerAddress, Host, QuickStart, RealMap, StationOrLine
from firmware_host.web.defaults import LOOPBACK
from interlocking.station.files import find_line_file
from interlocking.text.mistakes import Place, bad_input


def command(
    station: StationOrLine,
    io: RealMap,
    user: Annotated[str | None, typer.Option(metavar="NAME", help="Run as this user; by default as you.")] = None,
    quick_start: QuickStart = False,
    host: Host = LOOPBACK,
    name: BoxName = None,
    broker: BrokerAddress = None,
    ca: Authority = None,
) -> None:
    """Print a systemd unit that runs the box from boot."""
    import getpass

    from firmware_host.iomap.reader import load_io_map
    from firmware_host.link.broker import read_broker
    from firmware_host.service.unit import unit_text
    from firmware_host.web.address import check_host
    from interlocking.build import load_box
    from interlocking.lines.reader import load_line_of_boxes

    check_host(host)
    line_file = find_line_file(station)
    if not (bool(line_file) == bool(name) == bool(broker)) or (ca and not broker):
        raise bad_input(Place("seinhuis service"), "a line's file, --box and --broker go together; give all or none")
    box = load_line_of_boxes(line_file, name).boxes[name] if line_file and name else load_box(station)
    options = ["--no-traffic", "--host", host]
    if quick_start:
        options.append("--quick-start")
    if name and broker:
        read_broker(broker, ca)
        options += ["--box", name, "--broker", broker]
    if ca:
        options += ["--ca", str(ca.resolve())]
    program, own = [sys.executable, "-P", "-m", "firmware_host"], Path(box.source.name).resolve()
    on_map = ["--io", str(load_io_map(box, io).path.resolve())]
    run = [*program, "run", str(line_file.resolve() if line_file else own), *on_map, *options]
    user = user or os.environ.get("SUDO_USER") or getpass.getuser()
    print(unit_text(box.station.name, user, run, [*program, "safe", str(own), *on_map]), end="")
