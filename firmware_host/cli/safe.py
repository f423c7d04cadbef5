"""`seinhuis safe` puts every real output in its safe state."""

from __future__ import annotations

import contextlib
import sys
import time

import typer

from firmware_host.cli.arguments import RealMap, Station
from interlocking.text.mistakes import printable

TRIES, PAUSE = 6, 0.5
"""An Arduino restarts when its port is opened."""


def command(station: Station, io: RealMap) -> None:
    """Put every real output in its safe state, as after a crash."""
    raise typer.Exit(make_safe(station, io))


def make_safe(station: str, io: str) -> int:
    """Makes the outputs safe, says how that went, and gives the exit status."""
    from firmware_host.buses.bus import NOT_MADE_SAFE
    from firmware_host.devices.real_platform import RealPlatform
    from firmware_host.iomap.reader import load_io_map
    from firmware_host.loop.main_loop import RunningBox
    from firmware_host.service.claims import claimed
    from interlocking.build import load_box

    box = load_box(station)
    io_map = load_io_map(box, io)
    controller = RunningBox(box, io_map, RealPlatform()).controller
    with claimed(io_map), contextlib.closing(controller.hardware):
        controller.start()
        for _ in range(TRIES):
            failures = [failure for bus in controller.buses for failure in bus.make_safe()]
            if not failures:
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
        if caveat := port.link.device.kind.safe_caveat(port.link.setup):
            print(printable(f"For {port.link.device} that is {caveat}."))
    return 0
