"""The web process. The loop's messages come on its standard input, and its orders go out on its standard output."""

from __future__ import annotations

import asyncio
import contextlib
import json
import logging
import os
import signal
import socket
import sys
from pathlib import Path
from typing import Any

from aiohttp import web

from firmware_host.loop.orders import Order
from firmware_host.processes.child import start_as_child
from firmware_host.processes.messages import MessageReader
from firmware_host.processes.mirror import cached_box
from firmware_host.web.access import access_of
from firmware_host.web.address import open_browser
from firmware_host.web.file_watcher import watch_station_file
from firmware_host.web.hub import Hub
from firmware_host.web.server import Server
from interlocking.drawing.face import live_face
from interlocking.text.mistakes import BadInput
from interlocking.text.source import read_source

GATHER_FOR = 0.02
"""Seconds in which the loop's messages pile up, to go out to the browsers as one."""


def _order(order: Order) -> None:
    with contextlib.suppress(OSError):
        os.write(sys.stdout.fileno(), json.dumps(order).encode() + b"\n")


async def _serve(settings: dict[str, Any]) -> None:
    hub, messages, reader = Hub(_order), asyncio.StreamReader(), MessageReader()
    access = access_of(settings)
    runner = web.AppRunner(Server(hub, access).application, access_log=None)
    await runner.setup()
    await web.SockSite(runner, socket.socket(fileno=settings["socket"])).start()
    await asyncio.get_running_loop().connect_read_pipe(lambda: asyncio.StreamReaderProtocol(messages), sys.stdin)
    watching = asyncio.create_task(watch_station_file(hub))
    while data := await messages.read(1 << 20):
        hub.on_loop_messages(reader.take(data))
        if url := settings.pop("open", None):
            open_browser(url)
        await asyncio.sleep(GATHER_FOR)
    watching.cancel()
    os._exit(0)  # The browsers see their sockets close, which is all that they need to know.


def main() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # A service manager signals every process; this ends with the loop.
    logging.getLogger("aiohttp").setLevel(logging.CRITICAL)  # A malformed request is no news for the operator.
    settings = start_as_child()
    with contextlib.suppress(BadInput):
        path = Path(str(settings["station"]))
        if path.is_file():
            live_face(cached_box(read_source(path)))  # Both are kept, and the loop will soon ask for them.
    asyncio.run(_serve(settings))


if __name__ == "__main__":
    main()
