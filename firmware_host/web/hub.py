"""Between the loop and the browsers: passes on what happens, has questions answered, and checks orders."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Callable
from itertools import count

from firmware_host.loop import orders
from firmware_host.loop.orders import NotAllowed, Order
from firmware_host.processes.messages import LoopMessage, LoopStatus, Opening, Scanned, Snapshot
from firmware_host.processes.mirror import Mirror
from firmware_host.web import descriptions
from firmware_host.web.alarms import all_banners
from firmware_host.web.browser import Browser
from firmware_host.web.descriptions import Data
from firmware_host.web.inquiries import Inquiries
from firmware_host.web.journal_desk import JournalDesk
from interlocking.circuits.model import InputRole
from interlocking.explain.events import Event
from interlocking.explain.hindrances import Wish
from interlocking.simulation.picture import Picture
from interlocking.simulation.world import DEMONSTRATION, TRAFFIC

WISHES_KEPT = 50


class Hub:
    mirror: Mirror
    _journal: JournalDesk

    def __init__(self, order: Callable[[Order], None]) -> None:
        self.order = order
        self.ready = asyncio.Event()
        """The loop has said which station it runs."""
        self._inquiries: dict[Browser, Inquiries] = {}
        self._latest: dict[object, str] = {}
        """By type, the messages that a newcomer needs."""
        self._status: Data = {}
        self._wishes: dict[int, Wish] = {}
        """What was refused, by a number under which a page can ask whether that still holds."""
        self._numbers = count(1)
        self._guided: set[Browser] = set()
        self._stood_down: set[str] = set()
        """The actors that start again when nobody is guided any more."""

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
                    self.broadcast(descriptions.picture(message), keep=True)
        if changes:
            self.broadcast({"type": "changes", "changes": list(changes.items())})
        if events:
            self.broadcast({"type": "events", "events": [self._numbered(each) for each in events], "fresh": True})
        if self._inquiries and (changes or any(isinstance(message, LoopStatus) for message in messages)):
            self._renew_status()

    def broadcast(self, data: Data, keep: bool = False) -> None:
        """Sends to all browsers. With `keep`, those that connect later get it too."""
        text = json.dumps(data, separators=(",", ":"))
        if keep:
            self._latest[data["type"]] = text
        for browser in self._inquiries:
            browser.send(text)

    def add_browser(self, browser: Browser) -> None:
        self._renew_status()
        self._inquiries[browser] = Inquiries(self.mirror)
        browser.send(json.dumps({"type": "access", "operate": browser.may_operate}))
        for text in self._latest.values():
            browser.send(text)
        events = [descriptions.event(each) for each in self.mirror.events]
        for data in (descriptions.state(self.mirror), {"type": "events", "events": events, "fresh": False}):
            browser.send(json.dumps(data))

    def remove_browser(self, browser: Browser) -> None:
        """Forgets a browser, and lets go of the buttons that it held."""
        self._inquiries.pop(browser, None)
        self._end_guide(browser)
        for name in sorted(browser.held):
            self._set_contact(browser, name, False)

    def on_browser_message(self, browser: Browser, message: object) -> None:
        try:
            if reply := self._reply_to(browser, message):
                browser.send(json.dumps(reply))
        except NotAllowed as reason:
            browser.send(json.dumps({"type": "denied", "text": str(reason)}))

    def _open(self, opening: Opening) -> None:
        self.mirror, self._journal = Mirror(opening), JournalDesk(opening)
        self._latest, self._status, self._wishes = {}, {}, {}
        self._inquiries = {browser: Inquiries(self.mirror) for browser in self._inquiries}
        for browser in self._inquiries:
            browser.held.clear()
        self.broadcast(descriptions.station(self.mirror.box, opening), keep=True)
        self.broadcast(
            {"type": "file", "mistakes": [], "warnings": [str(each) for each in self.mirror.box.warnings]}, keep=True
        )
        self.ready.set()

    def _renew_status(self) -> None:
        status = descriptions.status(self.mirror.state, all_banners(self.mirror))
        if status != self._status:
            self._status = status
            self.broadcast(status, keep=True)

    def _numbered(self, event: Event) -> Data:
        if not event.wish:
            return descriptions.event(event)
        number = next(self._numbers)
        self._wishes[number] = event.wish
        self._wishes.pop(number - WISHES_KEPT, None)
        return descriptions.event(event) | {"number": number}

    def _reply_to(self, browser: Browser, message: object) -> Data | None:
        """Answers what anybody may ask. All else is an order."""
        inquiries = self._inquiries[browser]
        match message:
            case {"type": "why", "question": str(text)}:
                return inquiries.why(text)
            case {"type": "relay", "name": str(name)}:
                return inquiries.relay(name)
            case {"type": "refusal", "number": int(number)}:
                return {"type": "refusal", "number": number, "hindrance": inquiries.hindrance(self._wishes.get(number))}
            case {"type": "journeys"}:
                return inquiries.journeys()
            case {"type": "advise"}:
                return inquiries.advice()
            case {"type": "runs", "up_to_now": bool(up_to_now)}:
                self._journal.list_runs(browser, up_to_now and browser.may_operate)
            case {"type": "register"}:
                self._journal.read_register(browser)
            case {"type": "moment", "run": int(run), "at": int(time)}:
                self._journal.show_moment(browser, inquiries, run, time)
            case {"type": "present"}:
                self._journal.show_present(browser, inquiries)
            case _:
                self._obey(browser, message)
        return None

    def _obey(self, browser: Browser, message: object) -> None:
        box, rights = self.mirror.box, self.mirror.opening.rights
        match message:
            case _ if not browser.may_operate:
                raise NotAllowed("you can only look; to work the panel, open the address with its token")
            case {"type": "contact", "name": name, "closed": bool(closed)}:
                self._set_contact(browser, rights.check_contact(box, name), closed)
            case {"type": "strain", "lever": str(lever), "way": str(way)}:
                self.order([orders.STRAIN, lever, way])
            case {"type": "step", "text": text}:
                self.order([orders.STEP, rights.check_step(box, text).text])
            case {"type": "speed", "speed": speed}:
                self.order([orders.SPEED, rights.check_speed(speed)])
            case {"type": "guide", "start": str(start), "goal": str(goal)}:
                self._inquiries[browser].begin_journey(start, goal)
                self._stand_actors_down(browser)
            case {"type": "guide"}:
                self._inquiries[browser].begin_way_out()
                self._stand_actors_down(browser)
            case {"type": "end_guide"}:
                self._end_guide(browser)
            case {"type": "remark", "text": str(text)}:
                self._journal.add_remark(browser, text)
            case _:
                raise NotAllowed("that message is not understood; load the page again")

    def _stand_actors_down(self, guided: Browser) -> None:
        """Stops Traffic and the Demonstration, which would work against somebody who is shown the way."""
        running = set(self.mirror.picture.actors if self.mirror.picture else ()) & {TRAFFIC, DEMONSTRATION}
        self._guided.add(guided)
        self._stood_down |= running
        for actor in sorted(running):
            self.order([orders.STEP, f"{actor} off"])

    def _end_guide(self, browser: Browser) -> None:
        self._guided.discard(browser)
        while self._stood_down and not self._guided:
            self.order([orders.STEP, f"{self._stood_down.pop()} on"])

    def _set_contact(self, browser: Browser, name: str, closed: bool) -> None:
        """Orders a contact closed or opened. A button stays down while any hand is on it."""
        if self.mirror.box.circuit.inputs[name].role is InputRole.BUTTON:
            if closed:
                browser.held.add(name)
            else:
                browser.held.discard(name)
            closed = any(name in each.held for each in self._inquiries)
        self.order([orders.CONTACT, name, closed])
