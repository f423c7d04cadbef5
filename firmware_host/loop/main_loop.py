"""The real-time loop."""

from __future__ import annotations

import gc
import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from typing import Protocol

from firmware_host.buses.bus import BusThread
from firmware_host.devices.model import Platform
from firmware_host.iomap.model import IoMap
from firmware_host.loop import orders
from firmware_host.loop.controller import Controller
from firmware_host.loop.latches import Store
from firmware_host.loop.orders import NotAllowed, Order, Rights
from firmware_host.loop.timing import Pace, ask_real_time_priority
from firmware_host.loop.world_wires import WorldWires
from interlocking.box import Box
from interlocking.circuits.model import InputRole
from interlocking.circuits.scan import Scan
from interlocking.explain.events import Event, EventKind
from interlocking.scenario.model import Failure, Scenario
from interlocking.simulation.world import World

WAIT_FOR_BUS_AT_EXIT = 5.0
GIVE_WAY_AFTER = 0.0005
"""Seconds for which another thread may keep the interpreter while the scan is due."""
MOST_SCANS_A_PERIOD = 20
MOST_ORDERS_WAITING = 500


class Listener(Protocol):
    """Hears of the loop's doings, and brings it orders. No call may block."""

    def before_scans(self, running: RunningBox) -> list[Order]: ...

    def scanned(self, running: RunningBox, changed: list[int]) -> None: ...

    def tell(self, event: Event) -> None: ...

    def after_scans(self, running: RunningBox, last: bool) -> None: ...


class Neighbours(Protocol):
    """Keeps in touch with the other boxes of a line. No call may block."""

    @property
    def troubles(self) -> Mapping[str, str | None]: ...

    def before_scans(self) -> None: ...

    def scanned(self, changed: list[int]) -> None: ...

    def after_scans(self) -> None: ...


class RunningBox:
    def __init__(
        self,
        box: Box,
        io_map: IoMap,
        platform: Platform,
        store: Store | None = None,
        world_wires: Callable[[World], WorldWires] = WorldWires,
    ) -> None:
        self.box = box
        self.scan = Scan(box.program)
        self.world = World(box, self.scan, seed=None)
        self.pace = Pace(io_map.period)
        self.controller = Controller(self.world, io_map, platform, self.pace.now, store, world_wires)
        self.rights = Rights.on(io_map)
        self.neighbours: Neighbours | None = None
        self.now = 0
        self.speed = 1
        self.failed_expectation: Failure | None = None
        self.stopping = False
        self.reload_wanted = False
        self.has_crashed = False
        self._script: Iterator[int | Failure] | None = None
        self._script_due = 0
        self._orders: deque[Order] = deque()
        self._held: set[str] = set()

    def make_outputs_safe(self) -> None:
        """Starts the devices with safe outputs. It comes before `run`, and before anything else that takes time."""
        self.controller.start()

    def stop(self) -> None:
        """Ends `run` after this period. It may be called from a signal handler or another thread."""
        self.stopping = True

    def wrong_outputs(self) -> list[str]:
        return []

    def take_step(self, text: object) -> None:
        deque(self.rights.check_step(self.box, text).action(self), maxlen=0)

    def run(self, listener: Listener, duration: int | None = None, script: Scenario | None = None) -> None:
        threads = [BusThread(bus, self.pace.seconds_to_next) for bus in self.controller.buses]
        try:
            gc.freeze()  # A collection would otherwise walk the whole circuit in the middle of a period.
            sys.setswitchinterval(GIVE_WAY_AFTER)
            self.pace.real_time = ask_real_time_priority()
            self.now = began = self.pace.now()
            self.controller.follow_world(self.now)
            for thread in threads:
                thread.start()
            self._script = script.play(self) if script else None
            self._script_due = began + self.box.ready_after + self.world.press_time
            self._loop(listener, threads, None if duration is None else began + duration)
        except BaseException:
            self.has_crashed = True
            raise
        finally:
            gc.unfreeze()
            self._end(listener, [thread for thread in threads if thread.ident])

    def _loop(self, listener: Listener, threads: list[BusThread], end: int | None) -> None:
        real_now = self.now
        while not self.stopping and not self.reload_wanted and (end is None or real_now < end):
            before, real_now = real_now, self.pace.wait_for_next()
            self._orders += listener.before_scans(self)
            self._obey_one()
            if self.neighbours:
                self.neighbours.before_scans()
            self._scan_until(self.now + (real_now - before) * self.speed, listener)
            if self.neighbours:
                self.neighbours.after_scans()
            for thread in threads:
                thread.wake()
            self._report(listener, last=False)

    def _scan_until(self, target: int, listener: Listener) -> None:
        """Scans up to a time, in several steps when time is hurried: no train may cross a section between two scans."""
        for _ in range(MOST_SCANS_A_PERIOD):
            due = (self.world.next_event, self.scan.next_deadline) if self.speed > 1 else ()
            self.now = min([target, *(time for time in due if time is not None and time > self.now)])
            self.controller.follow_world(self.now)
            changed = self.controller.scan_once(self.now)
            self.controller.world_wires.feed_motors(self.now)
            if self.neighbours:
                self.neighbours.scanned(changed)
            while self.world.events:
                listener.tell(self.world.events.popleft())
            if self.scan.had_work:
                listener.scanned(self, changed)
            if self._script and self.now >= self._script_due:
                self._play(self._script)
            if self.now == target:
                return

    def _obey_one(self) -> None:
        """Obeys the oldest order. With one a period, a press and its release are never lost between two scans."""
        if len(self._orders) > MOST_ORDERS_WAITING:
            self._orders = deque([[orders.LET_GO]])
        try:
            match self._orders.popleft() if self._orders else None:
                case [orders.CONTACT, name, bool(closed)]:
                    self.world.set(contact := self.rights.check_contact(self.box, name), closed)
                    if self.box.circuit.inputs[contact].role is InputRole.BUTTON:
                        self._held.add(contact)
                case [orders.LET_GO]:
                    while self._held:
                        self.world.set(self._held.pop(), False)
                case [orders.STEP, text]:
                    self.take_step(text)
                case [orders.SPEED, speed]:
                    self.speed = self.rights.check_speed(speed)
                case [orders.RELOAD] if self.neighbours:
                    raise NotAllowed("a box of a line reads its station only when it starts")
                case [orders.RELOAD]:
                    self.reload_wanted = self.rights.free
        except NotAllowed as reason:
            self.world.tell(EventKind.REFUSAL, str(reason))

    def _play(self, script: Iterator[int | Failure]) -> None:
        request = next(script, None)
        if isinstance(request, int):
            # A contact needs a few periods to get through its pin and the relays behind it.
            self._script_due = self.now + max(request, 4 * self.controller.io_map.period)
            return
        self._script, self.failed_expectation = None, request
        told = "; ".join([str(request.remark), *request.reasons]) if request else "the scenario has ended"
        self.world.tell(EventKind.NOTE, told)

    def _report(self, listener: Listener, last: bool) -> None:
        while self.controller.notes:
            listener.tell(Event(self.now, EventKind.FAULT, self.controller.notes.popleft()))
        while self.world.events:
            listener.tell(self.world.events.popleft())
        listener.after_scans(self, last)

    def _end(self, listener: Listener, threads: list[BusThread]) -> None:
        for thread in threads:
            thread.end()
        for thread in threads:
            thread.join(WAIT_FOR_BUS_AT_EXIT)
            self.controller.notes += thread.failures
        self.controller.hardware.close()
        if self._script and not self.reload_wanted:
            self.world.tell(EventKind.NOTE, "the scenario was cut short, so the rest of it has not been checked")
        self._report(listener, last=True)
