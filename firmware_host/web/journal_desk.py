"""Has the journal read in a thread, so that the live panel never waits for a disk or for an old station's build."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from firmware_host.processes.messages import Opening
from firmware_host.web.browser import Browser
from firmware_host.web.descriptions import Data
from firmware_host.web.history import History
from firmware_host.web.inquiries import Inquiries
from interlocking.text.mistakes import BadInput

_Result = TypeVar("_Result")
_READER = ThreadPoolExecutor(1, "journal")


class JournalDesk:
    """A browser has one request of each kind in hand at most. A further one is dropped, and the page asks again."""

    def __init__(self, opening: Opening) -> None:
        self._history = History(opening)
        self._in_hand: dict[tuple[Browser, str], asyncio.Task[None]] = {}

    def list_runs(self, browser: Browser, up_to_now: bool) -> None:
        self._take(browser, "runs", lambda: _in_thread(lambda: self._history.runs(up_to_now)))

    def read_register(self, browser: Browser) -> None:
        self._take(browser, "register", lambda: _in_thread(self._history.register))

    def add_remark(self, browser: Browser, text: str) -> None:
        self._take(browser, "remark", lambda: _in_thread(lambda: self._history.remark(text)))

    def show_moment(self, browser: Browser, inquiries: Inquiries, run: int, time: int) -> None:
        async def find() -> Data:
            inquiries.moment, message = await _in_thread(lambda: self._history.moment(run, time, inquiries.moment))
            return message

        self._take(browser, "moment", find)

    def show_present(self, browser: Browser, inquiries: Inquiries) -> None:
        inquiries.moment = None
        if overtaken := self._in_hand.pop((browser, "moment"), None):
            overtaken.cancel()

    def _take(self, browser: Browser, kind: str, find: Callable[[], Awaitable[Data]]) -> None:
        async def reply() -> None:
            try:
                message = await find()
            except BadInput as error:
                message = {"type": "journal_trouble", "about": kind, "text": error.mistakes[0].text}
            browser.send(json.dumps(message))

        self._in_hand = {key: task for key, task in self._in_hand.items() if not task.done()}
        if (browser, kind) not in self._in_hand:
            self._in_hand[browser, kind] = asyncio.create_task(reply())


def _in_thread(job: Callable[[], _Result]) -> Awaitable[_Result]:
    return asyncio.get_running_loop().run_in_executor(_READER, job)
