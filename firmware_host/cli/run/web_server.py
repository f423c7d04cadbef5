"""Starts the panel's web server. It imports little, so that the server gets ready beside the box."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from firmware_host.cli.run.options import RunOptions
from firmware_host.processes.child import ChildProcess, Restarter
from firmware_host.web.address import PanelAddress


@contextlib.contextmanager
def serve_panel(path: str, options: RunOptions) -> Iterator[tuple[PanelAddress, Restarter]]:
    """Takes a port for the station, and keeps a web server running on it."""
    with PanelAddress(options.host, options.port, options.allow_viewing) as address:
        settings = address.settings | {"station": path, "open": address.url if options.open_browser else ""}

        def start_web() -> ChildProcess:
            web = ChildProcess("firmware_host.web", settings, answers=True, keep=[address.socket.fileno()])
            settings["open"] = ""
            return web

        with contextlib.closing(Restarter(start_web)) as web:
            yield address, web
