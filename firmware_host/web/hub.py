"""Between the loop and the browsers: passes on what happens, answers questions, and checks orders."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Callable
from dataclasses import asdict

from firmware_host.loop import orders
from firmware_host.loop.orders import NotAllowed, Order
from firmware_host.processes.messages import LoopMessage, LoopStatus, Opening, Scanned, Snapshot
from firmware_host.processes.mirror import Mirror
from firmware_host.web import descriptions
from firmware_host.web.browser import Browser
from firmware_host.web.descriptions import Data
from interlocking.circuits.model import InputRole
from interlocking.explain.events import Event
from interlocking.explain.questions import answer, main_relay, read_question
from interlocking.simulation.picture import Picture
from interlocking.text.mistakes import BadInput


class Hub:
    mirror: Mirror

    def __init__(self, order: Callable[[Order], None]) -> None:
        self.order = order
        self.ready = asyncio.Event()
        """The loop has said which station it runs."""
        self.browsers: set[Browser] = set()
        self._latest: dict[object, str] = {}
        """By type, the messages that a newcomer needs."""

    def on_loop_messages(self, messages: list[LoopMessage]) -> None:
        changes: dict[int, bool] = {}
        events: list[Event] = []
        for message in messages:
            if isinstance(message, Opening):
                self._open(message)
                changes, events = {}, []
            events += self.mirror.take(message)
            match message:
                case Snapshot():
                    changes = {}
                    self.broadcast(descriptions.state(self.mirror))
                case Scanned():
                    changes.update(message.changes)
                case LoopStatus():
                    self.broadcast(descriptions.report(self.mirror), keep=True)
                case Picture():
                    self.broadcast({"type": "picture", **asdict(message)}, keep=True)
        if changes:
            self.broadcast({"type": "changes", "changes": list(changes.items())})
        if events:
            self.broadcast(descriptions.events(events, fresh=True))

    def broadcast(self, data: Data, keep: bool = False) -> None:
        """Sends to all browsers. With `keep`, those that connect later get it too."""
        text = json.dumps(data, separators=(",", ":"))
        if keep:
            self._latest[data["type"]] = text
        for browser in self.browsers:
            browser.send(text)

    def add_browser(self, browser: Browser) -> None:
        self.browsers.add(browser)
        browser.send(json.dumps({"type": "access", "operate": browser.may_operate}))
        for text in self._latest.values():
            browser.send(text)
        for data in (descriptions.state(self.mirror), descriptions.events(list(self.mirror.events), fresh=False)):
            browser.send(json.dumps(data))

    def remove_browser(self, browser: Browser) -> None:
        """Forgets a browser, and lets go of the buttons that it held."""
        self.browsers.discard(browser)
        for name in sorted(browser.held):
            self._set_contact(browser, name, False)

    def on_browser_message(self, browser: Browser, message: object) -> None:
        try:
            if reply := self._obey(browser, message):
                browser.send(json.dumps(reply))
        except NotAllowed as reason:
            browser.send(json.dumps({"type": "denied", "text": str(reason)}))

    def _open(self, opening: Opening) -> None:
        self.mirror, self._latest = Mirror(opening), {}
        for browser in self.browsers:
            browser.held.clear()
        self.broadcast(descriptions.station(self.mirror), keep=True)
        self.broadcast(
            {"type": "file", "mistakes": [], "warnings": [str(each) for each in self.mirror.box.warnings]}, keep=True
        )
        self.ready.set()

    def _obey(self, browser: Browser, message: object) -> Data | None:
        box, rights = self.mirror.box, self.mirror.opening.rights
        match message:
            case {"type": "why", "question": str(text)}:
                return self._why(text)
            case {"type": "relay", "name": str(name)} if name in box.circuit:
                return descriptions.relay(box, name)
            case _ if not browser.may_operate:
                raise NotAllowed("you can only look; to work the panel, open the address with its token")
            case {"type": "contact", "name": name, "closed": bool(closed)}:
                self._set_contact(browser, rights.check_contact(box, name), closed)
            case {"type": "step", "text": text}:
                self.order([orders.STEP, rights.check_step(box, text).text])
            case {"type": "speed", "speed": speed}:
                self.order([orders.SPEED, rights.check_speed(speed)])
            case _:
                raise NotAllowed("that message is not understood; load the page again")
        return None

    def _set_contact(self, browser: Browser, name: str, closed: bool) -> None:
        """Orders a contact closed or opened. A button stays down while any hand is on it."""
        if self.mirror.box.circuit.inputs[name].role is InputRole.BUTTON:
            if closed:
                browser.held.add(name)
            else:
                browser.held.discard(name)
            closed = any(name in each.held for each in self.browsers)
        self.order([orders.CONTACT, name, closed])

    def _why(self, text: str) -> Data:
        try:
            question = read_question(self.mirror.box, text)
        except BadInput as error:
            return {"type": "answer", "question": text, "lines": [error.mistakes[0].text], "relay": None}
        lines = answer(self.mirror.state, question, self.mirror.observer.refusals)
        return {"type": "answer", "question": text, "lines": lines, "relay": main_relay(self.mirror.box, question)}
