"""The real-time loop."""

from __future__ import annotations

import contextlib
import math
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Protocol

from firmware_host.buses.bus import BusThread
from firmware_host.devices.model import Platform
from firmware_host.iomap.model import IoMap
from firmware_host.loop import orders
from firmware_host.loop.controller import Controller
from firmware_host.loop.latches import Store
from firmware_host.loop.order_queue import OrderQueue
from firmware_host.loop.orders import NotAllowed, Order, Rights
from firmware_host.loop.railway_clock import RailwayClock
from firmware_host.loop.timing import Pace
from firmware_host.loop.world_wires import WorldWires
from interlocking.box import Box
from interlocking.circuits.model import InputRole
from interlocking.circuits.scan import Scan
from interlocking.explain.causes import State
from interlocking.explain.events import Event, EventKind
from interlocking.explain.hindrances import refused_move
from interlocking.scenario.model import Failure, Scenario
from interlocking.simulation.world import World

WAIT_FOR_BUS_AT_EXIT = 5.0
MOST_SCANS_A_PERIOD = 20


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

    def before_scan(self) -> None: ...

    def after_scan(self, changed: list[int]) -> None: ...


class RunningBox:
    _listener: Listener

    def __init__(
        self,
        box: Box,
        io_map: IoMap,
        platform: Platform,
        store: Store | None = None,
        world_wires: Callable[[World], WorldWires] = WorldWires,
        clock: RailwayClock | None = None,
    ) -> None:
        self.box = box
        self.scan = Scan(box.program)
        self.world = World(box, self.scan, seed=None)
        self.clock = clock or RailwayClock(io_map.period)
        self.controller = Controller(self.world, io_map, platform, self.pace.now, store, world_wires)
        self.rights = Rights.on(io_map, self.controller.world_wires.reaches_pins)
        self.neighbours: Neighbours | None = None
        self.now = 0
        self.failed_expectation: Failure | None = None
        self.stopping = False
        self.reload_wanted = False
        self.has_crashed = False
        self._script: Iterator[int | Failure] | None = None
        self._script_due = 0
        on_pins = {wire.name for wire in io_map.wires if wire.role} - self.rights.wired
        self._orders = OrderQueue(self.world, on_pins, patience=self.world.press_time + io_map.stale_after)
        self._threads: list[BusThread] = []
        self._held: set[str] = set()

    @property
    def pace(self) -> Pace:
        return self.clock.pace

    @property
    def state(self) -> State:
        trains = [[passage.to for passage in train.body] for train in self.world.trains.present.values()]
        return State.of(self.box, self.scan, self.now, self.world.lamps.failed, trains if self.rights.trains else None)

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
        with self.clock.ticking(), self.started(listener, script):
            run_in_step([self], duration)

    @contextlib.contextmanager
    def started(self, listener: Listener, script: Scenario | None) -> Iterator[None]:
        """Serves the buses, for `run_in_step`. However that ends, the outputs are made safe."""
        self._listener = listener
        threads = [BusThread(bus, self.pace.seconds_to_next) for bus in self.controller.buses]
        try:
            self.now = self.clock.now
            self.controller.follow_world(self.now)
            for thread in threads:
                thread.start()
                self._threads.append(thread)
            self._script = script.play(self) if script else None
            self._script_due = self.now + self.box.ready_after + self.world.press_time
            yield
        except BaseException:
            self.has_crashed = True
            raise
        finally:
            self._end()

    def begin_period(self) -> None:
        self._orders.add(self._listener.before_scans(self))
        self._obey_one()

    def scans_due(self) -> Iterator[int]:
        """Gives the times that hurried time may not skip: no train may cross a section between two scans."""
        due = (self.world.next_event, self.scan.next_deadline) if self.clock.speed > 1 else ()
        return (time for time in due if time is not None and time > self.now)

    def scan_now(self) -> None:
        if self.neighbours:
            self.neighbours.before_scan()
        self.now = self.clock.now
        self.controller.follow_world(self.now)
        changed = self.controller.scan_once(self.now)
        self.controller.world_wires.feed_motors(self.now)
        if self.neighbours:
            self.neighbours.after_scan(changed)
        while self.world.events:
            self._listener.tell(self.world.events.popleft())
        if self.scan.had_work:
            self._listener.scanned(self, changed)
        if self._script and self.now >= self._script_due:
            self._play(self._script)

    def end_period(self) -> None:
        for thread in self._threads:
            thread.wake()
        self._report(last=False)

    def _obey_one(self) -> None:
        if not (order := self._orders.take(self.now)):
            return
        try:
            self._obey(order)
        except NotAllowed as reason:
            self.world.tell(EventKind.REFUSAL, str(reason))
        self._orders.wait_for_pins(self.now)

    def _obey(self, order: Order) -> None:
        match order:
            case [orders.CONTACT, name, bool(closed)]:
                self.world.set(contact := self.rights.check_contact(self.box, name), closed)
                if self.box.circuit.inputs[contact].role is InputRole.BUTTON:
                    self._held.add(contact)
            case [orders.LET_GO]:
                while self._held:
                    self.world.set(self._held.pop(), False)
            case [orders.STRAIN, str(lever), str(way)]:
                if refusal := refused_move(self.state, lever, way, self.now):
                    self.world.events.append(refusal)
            case [orders.STEP, text]:
                self.take_step(text)
            case [orders.SPEED, speed]:
                self.clock.speed = self.rights.check_speed(speed)
            case [orders.RELOAD] if self.neighbours:
                raise NotAllowed("a box of a line reads its station only when it starts")
            case [orders.RELOAD]:
                self.reload_wanted = self.rights.free

    def _play(self, script: Iterator[int | Failure]) -> None:
        request = next(script, None)
        if isinstance(request, int):
            # A contact needs a few periods to get through its pin and the relays behind it.
            self._script_due = self.now + max(request, 4 * self.controller.io_map.period)
            return
        self._script, self.failed_expectation = None, request
        told = "; ".join([str(request.remark), *request.reasons]) if request else "the scenario has ended"
        self.world.tell(EventKind.NOTE, told)

    def _report(self, last: bool) -> None:
        while self.controller.notes:
            self._listener.tell(Event(self.now, EventKind.FAULT, self.controller.notes.popleft()))
        while self.world.events:
            self._listener.tell(self.world.events.popleft())
        self._listener.after_scans(self, last)

    def _end(self) -> None:
        for thread in self._threads:
            thread.end()
        for thread in self._threads:
            thread.join(WAIT_FOR_BUS_AT_EXIT)
            self.controller.notes += thread.failures
        self._threads.clear()
        self.controller.hardware.close()
        if self._script and not self.reload_wanted:
            self.world.tell(EventKind.NOTE, "the scenario was cut short, so the rest of it has not been checked")
        self._report(last=True)


def run_in_step(
    boxes: Sequence[RunningBox], duration: int | None, after_period: Callable[[], None] = lambda: None
) -> None:
    """Runs started boxes that share a clock, until one of them stops. Each scans at the same times as the others."""
    clock = boxes[0].clock
    end = math.inf if duration is None else clock.real_now + duration
    while clock.real_now < end and not any(each.stopping or each.reload_wanted for each in boxes):
        elapsed = clock.wait_for_period()
        for each in boxes:
            each.begin_period()
        _scan_until(boxes, clock, clock.now + elapsed * clock.speed)
        for each in boxes:
            each.end_period()
        after_period()


def _scan_until(boxes: Sequence[RunningBox], clock: RailwayClock, target: int) -> None:
    """Scans up to a time. If that takes too many scans, the clock falls behind."""
    for _ in range(MOST_SCANS_A_PERIOD):
        clock.now = min(target, clock.now + clock.longest_step, *(time for each in boxes for time in each.scans_due()))
        for each in boxes:
            each.scan_now()
        if clock.now == target:
            return
