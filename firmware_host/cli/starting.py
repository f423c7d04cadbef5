"""The first half of `seinhuis run`: serving the panel. It imports little, so the server gets ready beside the box."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from firmware_host.processes.child import ChildProcess, Restarter
from firmware_host.web.address import PanelAddress
from interlocking.station.files import find_line_file, find_station
from interlocking.text.mistakes import Place, bad_input


@dataclass(frozen=True)
class RunOptions:
    io: str | None
    emulate: bool
    run_for: str | None
    play: str | None
    allow_unsafe: bool
    quick_start: bool
    state: Path | None
    host: str
    port: int | None
    allow_viewing: bool
    open_browser: bool
    traffic: bool
    demonstration: bool
    journal: Path | None
    keep_journal: bool
    speed: int
    box: str | None
    broker: str | None
    authority: Path | None


def start_station(station: str, options: RunOptions) -> int:
    if line_file := find_line_file(station):
        from firmware_host.cli.starting_railway import start_railway

        return start_railway(line_file, options)
    path = str(find_station(station))
    if options.box or options.broker or options.authority:
        raise bad_input(Place(path), "--box, --broker and --ca are for a line of boxes; name its file instead")
    with served(path, options) as (address, web):
        from firmware_host.cli.running import run_station

        return run_station(path, options, address, web)


@contextlib.contextmanager
def served(path: str, options: RunOptions) -> Iterator[tuple[PanelAddress, Restarter]]:
    with PanelAddress(options.host, options.port, options.allow_viewing) as address:
        settings = address.settings | {"station": path, "open": address.url if options.open_browser else ""}

        def start_web() -> ChildProcess:
            web = ChildProcess("firmware_host.web", settings, answers=True, keep=[address.socket.fileno()])
            settings["open"] = ""
            return web

        with contextlib.closing(Restarter(start_web)) as web:
            yield address, web
