"""How connections reach a web server: from its own port, or handed over by the server that has a line's port."""

from __future__ import annotations

import asyncio
import contextlib
import socket
from collections.abc import AsyncIterator

from aiohttp import hdrs, web

from firmware_host.web.lobby import Lobby

ACCEPT_AGAIN_AFTER = 0.1


async def accepted(listener: socket.socket, lobby: Lobby) -> AsyncIterator[socket.socket]:
    """Gives the connections that come to a port."""
    listener.setblocking(False)
    while True:
        try:
            connection, _ = await asyncio.get_running_loop().sock_accept(listener)
        except OSError:  # It was given up before its turn, or the machine has no files to spare.
            await asyncio.sleep(ACCEPT_AGAIN_AFTER)
            continue
        lobby.enter(connection)
        yield connection


def hand_over(connection: socket.socket, channel: socket.socket) -> None:
    """Passes a connection to the process at the other end of a Unix socket, or drops it if that has a full queue."""
    with connection, contextlib.suppress(OSError):
        channel.setblocking(False)
        socket.send_fds(channel, [b"."], [connection.fileno()])


async def handed_over(channel: socket.socket, lobby: Lobby) -> AsyncIterator[socket.socket]:
    """Gives the connections that `hand_over` passes."""
    while True:
        await readable(channel)
        for fileno in socket.recv_fds(channel, 1, 1)[1]:
            connection = socket.socket(fileno=fileno)
            connection.set_inheritable(False)
            lobby.enter(connection)
            yield connection


async def readable(connection: socket.socket) -> None:
    loop, is_readable = asyncio.get_running_loop(), asyncio.Event()
    loop.add_reader(connection, is_readable.set)
    try:
        await is_readable.wait()
    finally:
        loop.remove_reader(connection)


class HttpService:
    """Serves an application on the connections that it is given."""

    def __init__(self, application: web.Application, shares_port: bool) -> None:
        """On a shared port a connection serves one request, since the next may be for another process."""
        if shares_port:
            application.on_response_prepare.append(_close_afterwards)
        self._runner = web.AppRunner(application, access_log=None)

    async def start(self) -> None:
        await self._runner.setup()

    async def serve(self, connection: socket.socket) -> None:
        """Begins to serve a connection, and does not wait for its end."""
        assert self._runner.server
        try:
            await asyncio.get_running_loop().connect_accepted_socket(self._runner.server, connection)
        except OSError:
            connection.close()


async def _close_afterwards(request: web.Request, response: web.StreamResponse) -> None:
    if not isinstance(response, web.WebSocketResponse):
        response.force_close()
        response.headers[hdrs.CONNECTION] = "close"
