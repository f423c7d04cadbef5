"""The loop's side of its child processes, the console and the web server, and of systemd."""

from __future__ import annotations

import json
import shlex
from dataclasses import replace
from pathlib import Path

from firmware_host.buses.bus import NOT_MADE_SAFE
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.loop.main_loop import RunningBox
from firmware_host.loop.orders import LET_GO, Order
from firmware_host.processes.child import ChildProcess, Restarter
from firmware_host.processes.messages import Ending, LoopMessage, LoopStatus, Opening, Scanned, Snapshot, framed
from firmware_host.service.notify import Notifier
from interlocking.explain.events import Event, EventKind
from interlocking.simulation.picture import picture_of

REPORT_EVERY, PICTURE_EVERY = 500, 100
WAIT_FOR_CONSOLE = 10.0


class Feed:
    """Sends what the loop does to its children. One that stalls misses messages, and gets a snapshot later."""

    def __init__(self, console: ChildProcess, web: Restarter) -> None:
        self._console, self._restarter, self._web = console, web, web.process
        self._opening: Opening | None = None
        self._opened: set[ChildProcess] = set()
        self._next_report = self._next_picture = 0
        self._speed = 1
        self._picture = b""
        self._web_is_down = False
        self._systemd = Notifier()
        self._ending: Ending | None = None
        self.told_of_unsafe_outputs = False

    def open(self, opening: Opening) -> None:
        """Begins a run. Each child gets the opening and a snapshot before the next scan."""
        self._opening, self._opened, self._ending = opening, set(), None
        self._next_report = self._next_picture = 0
        self._console.up_to_date = self._web.up_to_date = False

    def before_scans(self, running: RunningBox) -> list[Order]:
        """Brings the children up to date, and gives the orders that have come from the web server."""
        if self._web is not self._restarter.process:
            self._web.close(0)
            self._web, self._web_is_down = self._restarter.process, False
        for child in (self._console, self._web):
            if not child.up_to_date and child.has_caught_up:
                self._bring_up_to_date(child, running)
        orders: list[Order] = [json.loads(line) for line in self._web.lines()]
        if self._web.ended and not self._web_is_down:
            self._web_is_down = True
            self.tell(Event(running.now, EventKind.FAULT, "the web server has stopped, and is started again"))
            orders.append([LET_GO])
        return orders

    def scanned(self, running: RunningBox, changed: list[int]) -> None:
        scan = running.scan
        changes = [(number, scan.state[number]) for number in changed]
        self._send(Scanned(running.now, changes, scan.timers(running.now), scan.powered))

    def tell(self, event: Event) -> None:
        self.told_of_unsafe_outputs |= event.kind is EventKind.FAULT and NOT_MADE_SAFE in event.text
        self._send(event)

    def after_scans(self, running: RunningBox, last: bool) -> None:
        real_now, speed = running.clock.real_now, running.clock.speed
        self._systemd.scanned(real_now)
        if last:
            self._ending = Ending(running.has_crashed, outputs_are_safe=not self.told_of_unsafe_outputs)
        if last or real_now >= self._next_report or speed != self._speed:
            self._next_report, self._speed = real_now + REPORT_EVERY, speed
            devices = {port.link.device.name: port.fault for port in running.controller.ports}
            if running.neighbours:
                devices |= running.neighbours.troubles
            self._send(LoopStatus(running.now, running.pace.timing(), devices, speed))
        if real_now >= self._next_picture:
            self._next_picture = real_now + PICTURE_EVERY
            picture = framed(picture_of(running.world))
            if picture != self._picture:
                self._picture = picture
                self._web.send(picture)
        self._console.flush()
        self._web.flush()

    def close(self) -> None:
        self._systemd.close()
        self._console.close(WAIT_FOR_CONSOLE, framed(self._ending) if self._ending else b"")

    def _send(self, message: LoopMessage) -> None:
        data = framed(message)
        self._console.send(data)
        self._web.send(data)

    def _bring_up_to_date(self, child: ChildProcess, running: RunningBox) -> None:
        scan, child.up_to_date, self._picture = running.scan, True, b""
        if self._opening and child not in self._opened:
            self._opened.add(child)
            child.send(framed(replace(self._opening, safe_command=_safe_command(running))))
        child.send(framed(Snapshot(running.now, bytes(scan.state), scan.timers(running.now), scan.powered)))


def _safe_command(running: RunningBox) -> str:
    io_map = running.controller.io_map
    if not (io_map.wires and isinstance(running.controller.hardware.platform, RealPlatform)):
        return ""
    station, map_file = (str(Path(path).absolute()) for path in (running.box.source.name, io_map.path))
    return shlex.join(["seinhuis", "safe", station, "--io", map_file])
