"""The HTTP side: the page's files, its socket, and the answers for `seinhuis why`."""

from __future__ import annotations

import asyncio
import json
from pathlib import Path

from aiohttp import WSCloseCode, WSMsgType, web

from firmware_host.web.access import Access
from firmware_host.web.browser import Browser
from firmware_host.web.handlers import HEADERS, error, file_server, guard
from firmware_host.web.hub import Hub
from firmware_host.web.rate_limit import RateLimit
from interlocking.drawing.face import STYLE
from interlocking.explain.questions import full_answer, read_question
from interlocking.text.mistakes import BadInput

PAGE = Path(__file__).with_name("page")
MOST_SOCKETS, MOST_MESSAGE_BYTES, QUESTIONS_A_SECOND = 50, 2048, 10
HEARTBEAT, WAIT_FOR_HELLO = 2.0, 5.0
TOKEN_NEEDED = 4001


class Server:
    def __init__(self, hub: Hub, access: Access) -> None:
        self._hub, self._access = hub, access
        self._sockets = 0
        self._questions = RateLimit(QUESTIONS_A_SECOND)
        self.application = web.Application(middlewares=[guard(access)], client_max_size=MOST_MESSAGE_BYTES)
        self.application.add_routes(
            [
                web.get("/live", self._live),
                web.get("/why", self._why),
                web.get("/{name:.*}", file_server(PAGE, STYLE)),
            ]
        )

    async def _why(self, request: web.Request) -> web.Response:
        if not self._questions.spend():
            return error(429, "too many questions at once; ask again in a moment")
        if not self._access.may_view(request.headers.get("Authorization", "").removeprefix("Bearer ")):
            return error(401, "its token is needed; put that in the variable SEINHUIS_TOKEN")
        await self._hub.ready.wait()
        mirror = self._hub.mirror
        if request.query.get("station", "") not in ("", mirror.box.station.name):
            return error(409, f"it runs {mirror.box.station.name}; name that station, or another port")
        try:
            question = read_question(mirror.box, request.query.get("question", "")[:MOST_MESSAGE_BYTES])
        except BadInput as mistake:
            return error(400, mistake.mistakes[0].text)
        lines = full_answer(mirror.state, question, mirror.observer.refusals, bool(request.query.get("relays")))
        return web.json_response({"lines": lines}, headers=HEADERS)

    async def _live(self, request: web.Request) -> web.StreamResponse:
        if self._sockets >= MOST_SOCKETS:
            return error(503, f"{MOST_SOCKETS} browsers are connected already")
        socket = web.WebSocketResponse(heartbeat=HEARTBEAT, max_msg_size=MOST_MESSAGE_BYTES, compress=False, timeout=1)
        self._sockets += 1
        try:
            await socket.prepare(request)
            hello = await asyncio.wait_for(_next_message(socket), WAIT_FOR_HELLO)
            token = hello.get("token") if isinstance(hello, dict) else None
            if self._access.may_view(token):
                await self._serve_browser(socket, Browser(request, socket, self._access.may_operate(token)))
            else:
                await socket.close(code=TOKEN_NEEDED)
        except (TimeoutError, ConnectionError):
            pass
        finally:
            self._sockets -= 1
        return socket

    async def _serve_browser(self, socket: web.WebSocketResponse, browser: Browser) -> None:
        await self._hub.ready.wait()
        self._hub.add_browser(browser)
        writing = asyncio.create_task(browser.write())
        try:
            while (said := await _next_message(socket)) is not None and browser.rate_limit.spend():
                self._hub.on_browser_message(browser, said)
        finally:
            self._hub.remove_browser(browser)
            writing.cancel()
        try:
            await asyncio.wait_for(socket.close(code=WSCloseCode.POLICY_VIOLATION), HEARTBEAT)
        finally:
            browser.cut_off()


async def _next_message(socket: web.WebSocketResponse) -> object:
    """Gives the next message, or None once the socket has closed or has sent anything but JSON."""
    message = await socket.receive()
    try:
        return json.loads(message.data) if message.type is WSMsgType.TEXT else None
    except (ValueError, RecursionError):
        return None
