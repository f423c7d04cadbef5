"""Shares a line's port among the overview and the web servers of its boxes.

It only peeks at a request's address, and passes the connection itself on. So each box checks its own requests and
sees its own browsers leave, just as on a port of its own.
"""

from __future__ import annotations

import asyncio
import socket
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import parse_qs

from firmware_host.web.address import box_path
from firmware_host.web.connections import HttpService, accepted, hand_over, readable
from firmware_host.web.lobby import Lobby

MOST_BYTES_PEEKED = 1024
WAIT_FOR_REQUEST, PEEK_AGAIN_AFTER = 30.0, 0.05


class BoxChannel(NamedTuple):
    name: str
    station: str
    channel: socket.socket
    """Leads to its web server."""


class Dispatcher:
    def __init__(self, boxes: Sequence[BoxChannel], overview: HttpService) -> None:
        self._boxes, self._overview, self._lobby = boxes, overview, Lobby()

    async def serve(self, listener: socket.socket) -> None:
        async with asyncio.TaskGroup() as tasks:
            async for connection in accepted(listener, self._lobby):
                tasks.create_task(self._dispatch(connection))
                await asyncio.sleep(0)  # In a flood, accepting alone would never give way.

    async def _dispatch(self, connection: socket.socket) -> None:
        try:
            address = await asyncio.wait_for(self._address_asked(connection), WAIT_FOR_REQUEST)
        except OSError:
            connection.close()
            return
        if box := self._box_at(address):
            hand_over(connection, box.channel)
        else:
            await self._overview.serve(connection)

    async def _address_asked(self, connection: socket.socket) -> str:
        """Gives what follows the method in the request's first line, and leaves all of that unread."""
        while connection in self._lobby:
            await readable(connection)
            begun = connection.recv(MOST_BYTES_PEEKED, socket.MSG_PEEK)
            if not begun:
                break
            if b"\n" in begun or len(begun) == MOST_BYTES_PEEKED:
                return begun.decode("latin-1").partition(" ")[2].partition(" ")[0]
            await asyncio.sleep(PEEK_AGAIN_AFTER)
        raise ConnectionAbortedError

    def _box_at(self, address: str) -> BoxChannel | None:
        path, _, query = address.partition("?")
        if path == "/why":  # `seinhuis why --port N` knows the station, but not what its box is called.
            return next((each for each in self._boxes if [each.station] == parse_qs(query).get("station")), None)
        return next((each for each in self._boxes if path.startswith(box_path(each.name))), None)
