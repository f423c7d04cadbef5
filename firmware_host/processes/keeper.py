"""Starts a helper again whenever it has died."""

from __future__ import annotations

import threading
from collections.abc import Callable

from firmware_host.processes.process import Process

RESTART_AFTER = 2.0


class Keeper:
    def __init__(self, start: Callable[[], Process]) -> None:
        self.process = start()
        self._closing = threading.Event()
        # This thread is older than the loop's real-time priority, so the processes that it starts do not inherit that.
        self._thread = threading.Thread(target=self._keep_alive, args=(start,), name="keeper", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self.process.child.kill()
        self.process.close(RESTART_AFTER)

    def _keep_alive(self, start: Callable[[], Process]) -> None:
        while True:
            self.process.child.wait()
            if self._closing.wait(RESTART_AFTER):
                return
            self.process = start()
