"""`seinhuis service` and `seinhuis safe`."""

from __future__ import annotations

import contextlib
import getpass
import os
import sys
import time
from pathlib import Path

from firmware_host.devices.interface import Takes, Wiring
from firmware_host.devices.machine import RealPlatform
from firmware_host.iomap.reader import load_io_map
from firmware_host.link.broker import read_broker
from firmware_host.loop.buses import NOT_MADE_SAFE
from firmware_host.loop.running import RunningBox
from firmware_host.service.claims import claimed
from firmware_host.service.unit import unit_text
from interlocking.box import load_box
from interlocking.lines.reader import load_line_of_boxes
from interlocking.station.files import find_line_file
from interlocking.text.mistakes import Place, bad_input, printable

TRIES, PAUSE = 6, 0.5
"""An Arduino restarts when its port is opened."""


def print_unit(
    station: str, io: str, user: str | None, options: list[str], name: str | None, broker: str | None, ca: Path | None
) -> None:
    line_file = find_line_file(station)
    if not (bool(line_file) == bool(name) == bool(broker)) or (ca and not broker):
        raise bad_input(Place("seinhuis service"), "a line's file, --box and --broker go together; give all or none")
    box = load_line_of_boxes(line_file, name).boxes[name] if line_file and name else load_box(station)
    if name and broker:
        read_broker(broker, ca)
        options = [*options, "--box", name, "--broker", broker, *(["--ca", str(ca.resolve())] if ca else [])]
    program, own = [sys.executable, "-P", "-m", "firmware_host"], Path(box.source.name).resolve()
    on_map = ["--io", str(load_io_map(box, io).path.resolve())]
    run = [*program, "run", str(line_file.resolve() if line_file else own), *on_map, *options]
    user = user or os.environ.get("SUDO_USER") or getpass.getuser()
    print(unit_text(box.station.name, user, run, [*program, "safe", str(own), *on_map]), end="")


def make_safe(station: str, io: str) -> int:
    box = load_box(station)
    io_map = load_io_map(box, io)
    controller = RunningBox(box, io_map, RealPlatform()).controller
    with claimed(io_map), contextlib.closing(controller.hardware):
        controller.start()
        for _ in range(TRIES):
            if not (failures := [failure for bus in controller.buses for failure in bus.make_safe()]):
                break
            time.sleep(PAUSE)
    failures += (
        f"{wire.name} {NOT_MADE_SAFE}: a signal on solenoids stays as it is; put it to stop by hand, or run the box"
        for wire in io_map.wires
        if wire.clears_a_signal_by_pulse
    )
    if failures:
        print("\n".join(map(printable, failures)), file=sys.stderr)
        return 1
    print("All outputs are safe.")
    for port in controller.ports:
        if port.outputs and port.link.device.kind.wiring is Wiring.NETWORK:
            print(printable(f"For {port.link.device} that is the broker's word; a node that is offline has not heard."))
        elif any(output.wire.takes is Takes.ASPECT for output in port.outputs):
            caveat = "a decoder behind a short circuit has not heard"
            print(printable(f"For {port.link.device} that is the command station's word; {caveat}."))
    return 0
