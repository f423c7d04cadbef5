"""The HTTP side: the page's files, its socket, and the answers for `seinhuis why`."""

from __future__ import annotations

import asyncio
import contextlib
import json
import time

from aiohttp import WSCloseCode, WSMsgType, web

from firmware_host.web.access import Access
from firmware_host.web.browser import Browser
from firmware_host.web.handlers import HEADERS, PANEL_PAGE, error, file_server, guard, token_of
from firmware_host.web.hub import Hub
from firmware_host.web.lobby import Lobby
from firmware_host.web.rate_limit import RateLimit
from interlocking.drawing.face import STYLE
from interlocking.explain.questions import full_answer, read_question
from interlocking.text.mistakes import BadInput

MOST_BROWSERS, MOST_MESSAGE_BYTES, QUESTIONS_A_SECOND = 50, 2048, 10
HEARTBEAT, WAIT_FOR_HELLO = 2.0, 5.0
TOKEN_NEEDED = 4001


class Server:
    """Serves one box. Nothing that those without the token can use up is needed by those who have it."""

    def __init__(self, hub: Hub, access: Access, lobby: Lobby, path: str) -> None:
        self._hub, self._access, self._lobby = hub, access, lobby
        self._last_heard: dict[Browser, float] = {}
        """Has the browsers that are served."""
        self._viewers_turn = asyncio.Lock()
        self._operators_questions = RateLimit(QUESTIONS_A_SECOND)
        self._others_questions = RateLimit(QUESTIONS_A_SECOND)
        self.application = web.Application(middlewares=[guard(access)], client_max_size=MOST_MESSAGE_BYTES)
        self.application.add_routes(
            [
                web.get(f"{path}live", self._live),
                *(web.get(each, self._why) for each in {f"{path}why", "/why"}),
                web.get(path + "{name:.*}", file_server(PANEL_PAGE, STYLE)),
            ]
        )

    async def _why(self, request: web.Request) -> web.Response:
        token = token_of(request)
        if not (self._operators_questions if self._access.may_operate(token) else self._others_questions).spend():
            return error(429, "too many questions at once; ask again in a moment")
        if not self._access.may_view(token):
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
        socket = web.WebSocketResponse(heartbeat=HEARTBEAT, max_msg_size=MOST_MESSAGE_BYTES, compress=False, timeout=1)
        with contextlib.suppress(TimeoutError, ConnectionError):
            await socket.prepare(request)
            hello = await asyncio.wait_for(_next_message(socket), WAIT_FOR_HELLO)
            token = hello.get("token") if isinstance(hello, dict) else None
            may_operate = self._access.may_operate(token)
            if socket.closed or not request.transport or not self._access.may_view(token):
                await socket.close(code=TOKEN_NEEDED)
            elif self._make_room(may_operate):
                self._lobby.leave(request.transport.get_extra_info("socket").fileno())
                await self._serve_browser(socket, Browser(request, socket, may_operate))
            else:
                await socket.close(code=WSCloseCode.TRY_AGAIN_LATER)
        return socket

    def _make_room(self, for_an_operator: bool) -> bool:
        """Tells whether a browser can be served. An operator takes the place of a viewer, or else of an idle one."""
        if len(self._last_heard) >= MOST_BROWSERS and for_an_operator:
            leaving = min(self._last_heard, key=lambda each: (each.may_operate, self._last_heard[each]))
            del self._last_heard[leaving]
            leaving.cut_off()
        return len(self._last_heard) < MOST_BROWSERS

    async def _serve_browser(self, socket: web.WebSocketResponse, browser: Browser) -> None:
        self._last_heard[browser] = time.monotonic()
        writing = asyncio.create_task(browser.write())
        await self._hub.ready.wait()
        try:
            self._hub.add_browser(browser)
            while (said := await _next_message(socket)) is not None:
                if browser not in self._last_heard or not browser.rate_limit.spend():
                    break
                self._last_heard[browser] = time.monotonic()
                await self._hear(browser, said)
        finally:
            self._last_heard.pop(browser, None)
            self._hub.remove_browser(browser)
            writing.cancel()
        try:
            await asyncio.wait_for(socket.close(code=WSCloseCode.POLICY_VIOLATION), HEARTBEAT)
        finally:
            browser.cut_off()

    async def _hear(self, browser: Browser, said: object) -> None:
        """Passes a message on. Viewers take turns, and all their questions together get half of the time at most."""
        if browser.may_operate:
            self._hub.on_browser_message(browser, said)
            return
        async with self._viewers_turn:
            began = time.monotonic()
            self._hub.on_browser_message(browser, said)
            await asyncio.sleep(time.monotonic() - began)


async def _next_message(socket: web.WebSocketResponse) -> object:
    """Gives the next message, or None once the socket has closed or has sent anything but JSON."""
    message = await socket.receive()
    try:
        return json.loads(message.data) if message.type is WSMsgType.TEXT else None
    except (ValueError, RecursionError):
        return None
