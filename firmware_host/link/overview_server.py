"""Serves the page that shows a whole line, and whatever else on the line's port is for none of its boxes."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Sequence
from pathlib import Path

from aiohttp import web

from firmware_host.web.access import Access
from firmware_host.web.handlers import HEADERS, PANEL_PAGE, error, file_server, guard, token_of

PAGE = Path(__file__).with_name("page")
STALE_AFTER = 2.5


class OverviewServer:
    def __init__(self, access: Access, boxes: Sequence[str]) -> None:
        self._access, self._boxes = access, boxes
        self._description, self._described_at = b"", 0.0
        self._is_described = asyncio.Event()
        self.application = web.Application(middlewares=[guard(access)])
        self.application.add_routes(
            [
                web.get("/state", self._state),
                web.get("/why", self._why),
                web.get("/box/{name}", self._add_slash),
                web.get("/{name:.*}", file_server(PAGE, PANEL_PAGE / "icon.svg")),
            ]
        )

    def show(self, description: bytes) -> None:
        self._description, self._described_at = description, time.monotonic()
        self._is_described.set()

    async def _state(self, request: web.Request) -> web.Response:
        if not self._access.may_view(token_of(request)):
            return error(401, "open the address with its token")
        await self._is_described.wait()
        if time.monotonic() > self._described_at + STALE_AFTER:
            return error(503, "nothing has come from the loop for a while")
        return web.Response(body=self._description, content_type="application/json", headers=HEADERS)

    async def _why(self, request: web.Request) -> web.Response:
        return error(409, "it runs a line of boxes; name the station of one of those, or another port")

    async def _add_slash(self, request: web.Request) -> web.Response:
        """A box's page finds its files by relative addresses, so its own must end in a slash."""
        name, query = request.match_info["name"], request.rel_url.raw_query_string
        if name not in self._boxes:
            return error(404, "there is no such page")
        raise web.HTTPFound(f"{name}/?{query}" if query else f"{name}/", headers=HEADERS)
