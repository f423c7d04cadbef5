"""The process that has a line's port. The loop's descriptions of the line come on its standard input, one a line."""

from __future__ import annotations

import asyncio
import os
import socket
from typing import Any

from firmware_host.link.dispatcher import BoxChannel, Dispatcher
from firmware_host.link.overview_server import OverviewServer
from firmware_host.web.access import access_of
from firmware_host.web.address import open_browser
from firmware_host.web.connections import HttpService
from firmware_host.web.process import loop_messages, start_as_web_server


async def _serve(settings: dict[str, Any]) -> None:
    boxes = [BoxChannel(name, station, socket.socket(fileno=fileno)) for name, station, fileno in settings["boxes"]]
    overview = OverviewServer(access_of(settings), [each.name for each in boxes])
    service = HttpService(overview.application, shares_port=True)
    await service.start()
    async with asyncio.TaskGroup() as tasks:
        tasks.create_task(Dispatcher(boxes, service).serve(socket.socket(fileno=settings["socket"])))
        async for description in await loop_messages():
            overview.show(description)
            if url := settings.pop("open", None):
                open_browser(url)
        os._exit(0)


if __name__ == "__main__":
    asyncio.run(_serve(start_as_web_server()))
