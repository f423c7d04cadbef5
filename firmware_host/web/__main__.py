"""The web process. The loop's messages come on its standard input, and its orders go out on its standard output."""

from __future__ import annotations

import asyncio
import contextlib
import json
import os
import socket
import sys
from pathlib import Path
from typing import Any

from firmware_host.loop.orders import Order
from firmware_host.processes.messages import MessageReader
from firmware_host.processes.mirror import cached_box
from firmware_host.web.access import access_of
from firmware_host.web.address import open_browser
from firmware_host.web.connections import HttpService, accepted, handed_over
from firmware_host.web.file_watcher import watch_station_file
from firmware_host.web.hub import Hub
from firmware_host.web.lobby import Lobby
from firmware_host.web.process import loop_messages, start_as_web_server
from firmware_host.web.server import Server
from interlocking.drawing.face import live_face
from interlocking.text.mistakes import BadInput
from interlocking.text.source import read_source

GATHER_FOR = 0.02
"""Seconds in which the loop's messages pile up, to go out to the browsers as one."""


def _order(order: Order) -> None:
    with contextlib.suppress(OSError):
        os.write(sys.stdout.fileno(), json.dumps(order).encode() + b"\n")


async def _take_connections(hub: Hub, settings: dict[str, Any]) -> None:
    lobby, source, shares_port = Lobby(), socket.socket(fileno=settings["socket"]), settings["path"] != "/"
    service = HttpService(Server(hub, access_of(settings), lobby, settings["path"]).application, shares_port)
    await service.start()
    async for connection in handed_over(source, lobby) if shares_port else accepted(source, lobby):
        await service.serve(connection)


async def _serve(settings: dict[str, Any]) -> None:
    hub, messages, reader = Hub(_order), await loop_messages(), MessageReader()
    watching = asyncio.create_task(watch_station_file(hub))
    async with asyncio.TaskGroup() as tasks:
        tasks.create_task(_take_connections(hub, settings))
        while data := await messages.read(1 << 20):
            hub.on_loop_messages(reader.take(data))
            if url := settings.pop("open", None):
                open_browser(url)
            await asyncio.sleep(GATHER_FOR)
        watching.cancel()
        os._exit(0)  # The browsers see their sockets close, which is all that they need to know.


def main() -> None:
    settings = start_as_web_server()
    with contextlib.suppress(BadInput):
        path = Path(str(settings["station"]))
        if path.is_file():
            live_face(cached_box(read_source(path)))  # Both are kept, and the loop will soon ask for them.
    asyncio.run(_serve(settings))


if __name__ == "__main__":
    main()
