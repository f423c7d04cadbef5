"""A child process's copy of the running box."""

from __future__ import annotations

from collections import deque
from functools import lru_cache

from firmware_host.processes.messages import LoopMessage, LoopStatus, Opening, Scanned, Snapshot
from interlocking.box import Box
from interlocking.build import build_box
from interlocking.explain.causes import State
from interlocking.explain.events import Event, EventKind
from interlocking.explain.observer import Observer
from interlocking.simulation.picture import Picture
from interlocking.text.mistakes import printable

EVENTS_KEPT = 200

cached_box = lru_cache(maxsize=1)(build_box)
"""Keeps the last box, so that a child can build it before the loop asks for it."""


def starting_time(box: Box) -> int:
    """Gives for how long after the power comes on relays move that are no news.

    The last of them take a few scans more than the box needs to be ready.
    """
    return box.ready_after + 100


class Mirror:
    """Follows the state of the box from the loop's messages."""

    def __init__(self, opening: Opening) -> None:
        self.opening = opening
        self.box = cached_box(opening.source)
        self.report = LoopStatus()
        self.events: deque[Event] = deque(maxlen=EVENTS_KEPT)
        self.relays = [False] * len(self.box.circuit.names)
        self.observer = Observer(self.box, self.relays)
        self.is_up = self.observer.is_up
        self.now = 0
        self.powered = True
        self._deadlines: dict[str, int] = {}
        self._quiet_until: int | None = None
        self.picture: Picture | None = None
        """Only the web server is sent any."""

    @property
    def state(self) -> State:
        time_left = {name: max(due - self.now, 0) for name, due in self._deadlines.items()}
        failed_lamps = self.picture.failed_lamps if self.picture else ()
        return State(self.box, self.is_up, time_left, self.powered, failed_lamps, self.observer.trains)

    @property
    def health(self) -> str:
        timing = self.report.timing
        priority = "real-time priority" if timing.real_time else "normal priority"
        lateness = (
            f"p99 {timing.p99_lateness_us / 1000:.2f} ms and at worst {timing.worst_lateness_us / 1000:.1f} ms late"
        )
        failed = ", ".join(name for name, fault in self.report.devices.items() if fault)
        words = f"{timing.scans} scans, {timing.overruns} overruns, {lateness}, {priority}"
        return printable(f"{words}; failed: {failed}" if failed else words)

    def take(self, message: LoopMessage) -> list[Event]:
        """Applies a message, and gives the events that it makes."""
        events = []
        match message:
            case LoopStatus():
                self.report, self.now = message, message.now
            case Picture():
                self.picture = message
                if self.opening.rights.trains:
                    self.observer.trains = [train.body for train in message.trains]
            case Event():
                events = [message]
                self.observer.hear(message)
            case Snapshot():
                if self._quiet_until is not None:
                    events = [
                        Event(message.now, EventKind.FAULT, "the loop was not kept up with; some events are missing")
                    ]
                self.relays[:] = map(bool, message.state)
                self._keep_time(message)
            case Scanned():
                for number, up in message.changes:
                    self.relays[number] = up
                self._keep_time(message)
                starting = self._quiet_until is not None and message.now < self._quiet_until
                events = self.observer.see(
                    message.now, [each for each, _ in message.changes], message.timers, self.powered, starting
                )
        self.events += events
        return events

    def _keep_time(self, message: Snapshot | Scanned) -> None:
        if self._quiet_until is None or message.powered != self.powered:
            self._quiet_until = message.now + starting_time(self.box)
        self.now, self.powered = message.now, message.powered
        self._deadlines = {name: message.now + left for name, left in message.timers.items()}
