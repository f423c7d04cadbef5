"""The two ways to show a run. Both write from a thread, so that a stalled terminal does not hold up the journal."""

from __future__ import annotations

import contextlib
import queue
import threading

from firmware_host.processes.mirror import Mirror
from interlocking.explain.events import Event

MOST_LINES_WAITING = 5000


class PlainDisplay:
    """Prints one line for each event."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._waiting: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._writer = threading.Thread(target=self._write, daemon=True)
        self._writer.start()

    def begin(self, mirror: Mirror) -> None:
        """Does nothing, since the command has said what runs, and where."""

    def show(self, events: list[Event]) -> None:
        if self._waiting.qsize() < MOST_LINES_WAITING:
            for event in events:
                self._waiting.put(str(event))

    def end(self, last_line: str) -> None:
        self._waiting.put(last_line)
        self._waiting.put(None)
        self._writer.join()

    def _write(self) -> None:
        with contextlib.suppress(OSError):
            while (line := self._waiting.get()) is not None:
                print(f"{self._label}{line}\n", end="", flush=True)


class LiveDisplay:
    """Keeps the state of the box on a terminal's screen."""

    def __init__(self, address: str) -> None:
        from rich.live import Live

        from firmware_host.console.screen import Screen

        self._screen = Screen(address)
        self._live = Live(self._screen, refresh_per_second=4)

    def begin(self, mirror: Mirror) -> None:
        first, self._screen.mirror = self._screen.mirror is None, mirror
        if first:
            self._live.start()

    def show(self, events: list[Event]) -> None:
        """Does nothing, since the screen takes the events from the mirror."""

    def end(self, last_line: str) -> None:
        with contextlib.suppress(OSError):
            self._live.stop()
            print(last_line, flush=True)
