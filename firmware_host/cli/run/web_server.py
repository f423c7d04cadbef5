"""Starts the web servers. It imports little, so that they get ready beside the box."""

from __future__ import annotations

import contextlib
import socket
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from firmware_host.cli.run.options import RunOptions
from firmware_host.processes.child import ChildProcess, Restarter
from firmware_host.web.address import PanelAddress, box_path

if TYPE_CHECKING:
    from interlocking.box import Box


@contextlib.contextmanager
def serve_panel(path: str, options: RunOptions) -> Iterator[tuple[PanelAddress, Restarter]]:
    """Takes a port for the station, and keeps a web server running on it."""
    with PanelAddress(options.host, options.port, options.allow_viewing) as address:
        settings = address.settings | {"station": path, "path": "/", "open": _to_open(address, options)}
        with _kept_running("firmware_host.web", settings, [address.socket]) as web:
            yield address, web


@contextlib.contextmanager
def serve_line(
    boxes: Mapping[str, Box], options: RunOptions
) -> Iterator[tuple[PanelAddress, Restarter, dict[str, Restarter]]]:
    """Takes one port, and keeps the overview's server running on it, with each box's own behind that."""
    with contextlib.ExitStack() as stack:
        address = stack.enter_context(PanelAddress(options.host, options.port, options.allow_viewing))
        channels, webs = {}, {}
        for name, box in boxes.items():
            # Both ends are held here, so that connections wait for a server that is started again.
            channels[name], far_end = map(stack.enter_context, socket.socketpair(type=socket.SOCK_DGRAM))
            own = {"socket": far_end.fileno(), "station": box.source.name, "path": box_path(name)}
            webs[name] = stack.enter_context(_kept_running("firmware_host.web", address.settings | own, [far_end]))
        listed = [(name, box.station.name, channels[name].fileno()) for name, box in boxes.items()]
        settings = address.settings | {"boxes": listed, "open": _to_open(address, options)}
        with _kept_running("firmware_host.link", settings, [address.socket, *channels.values()]) as overview:
            yield address, overview, webs


def _to_open(address: PanelAddress, options: RunOptions) -> str:
    return address.url() if options.open_browser else ""


def _kept_running(
    module: str, settings: dict[str, object], sockets: Sequence[socket.socket]
) -> AbstractContextManager[Restarter]:
    def start() -> ChildProcess:
        server = ChildProcess(module, settings, answers=True, keep=[each.fileno() for each in sockets])
        settings["open"] = ""
        return server

    return contextlib.closing(Restarter(start))
