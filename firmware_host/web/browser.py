"""The connection with one browser."""

from __future__ import annotations

import asyncio
import contextlib

from aiohttp import web

from firmware_host.web.rate_limit import RateLimit

MOST_BYTES_WAITING = 4_000_000
MESSAGES_A_SECOND = 40


class Browser:
    def __init__(self, request: web.Request, socket: web.WebSocketResponse, may_operate: bool) -> None:
        self.may_operate = may_operate
        self.held: set[str] = set()
        self.rate_limit = RateLimit(MESSAGES_A_SECOND)
        self._request, self._socket = request, socket
        self._waiting: asyncio.Queue[str] = asyncio.Queue()
        self._bytes_waiting = 0

    def send(self, text: str) -> None:
        """Queues a message. A browser that does not keep up is cut off, and starts afresh when it comes back."""
        if self._bytes_waiting > MOST_BYTES_WAITING:
            self.cut_off()
            return
        self._bytes_waiting += len(text)
        self._waiting.put_nowait(text)

    def cut_off(self) -> None:
        if self._request.transport:
            self._request.transport.abort()

    async def write(self) -> None:
        with contextlib.suppress(ConnectionError):
            while True:
                text = await self._waiting.get()
                await self._socket.send_str(text)
                self._bytes_waiting -= len(text)
