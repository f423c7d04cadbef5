"""A process beside the loop, with pipes that never make the loop wait."""

from __future__ import annotations

import contextlib
import gc
import json
import os
import select
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence

MOST_BYTES_WAITING = 1_000_000
MOST_BYTES_READ = 4096
SETTINGS = "SEINHUIS_HELPER"
"""The variable that holds a child's settings. On its command line, other users could read them."""


class ChildProcess:
    """Runs a module in a process of its own.

    With `answers`, its output can be read; it inherits the files in `keep`.
    """

    def __init__(self, module: str, settings: Mapping[str, object], answers: bool, keep: Sequence[int] = ()) -> None:
        # In a session of its own it misses the terminal's Ctrl-C, and lives to see how the loop ended.
        self.popen = subprocess.Popen(
            [sys.executable, "-P", "-m", module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE if answers else None,
            env=os.environ | {SETTINGS: json.dumps(settings)},
            pass_fds=keep,
            start_new_session=True,
            bufsize=0,
        )
        assert self.popen.stdin
        self._pipe = self.popen.stdin.fileno()
        for stream in filter(None, (self.popen.stdin, self.popen.stdout)):
            os.set_blocking(stream.fileno(), False)
        self.up_to_date = False
        """It has had an opening and a snapshot, and all messages since."""
        self.ended = False
        self._waiting = bytearray()
        self._heard = b""

    @property
    def has_caught_up(self) -> bool:
        return not self._waiting and not self.ended

    def send(self, data: bytes) -> None:
        """Queues the data for `flush`.

        A child that has fallen too far behind gets none, and is no longer up to date.
        """
        if self.up_to_date:
            self._waiting += data
            self.up_to_date = len(self._waiting) < MOST_BYTES_WAITING

    def flush(self) -> None:
        try:
            if self._waiting:
                del self._waiting[: os.write(self._pipe, self._waiting)]
        except BlockingIOError:
            pass
        except OSError:
            self._waiting.clear()
            self.ended, self.up_to_date = True, False

    def lines(self) -> list[bytes]:
        """Gives the whole lines that the child has written since the last call."""
        if not self.popen.stdout or self.ended:
            return []
        data = self.popen.stdout.read(MOST_BYTES_READ)
        if data is None:
            return []
        self.ended = not data
        *whole, self._heard = (self._heard + data).split(b"\n")
        return whole

    def close(self, patience: float, last_words: bytes = b"") -> None:
        """Ends the child by closing its input, and kills it after `patience` seconds.

        The last words reach even one that has fallen behind.
        """
        self._waiting += last_words
        give_up = time.monotonic() + patience
        while self._waiting and select.select([], [self._pipe], [], max(give_up - time.monotonic(), 0))[1]:
            self.flush()
        for stream in filter(None, (self.popen.stdin, self.popen.stdout)):
            with contextlib.suppress(OSError):
                stream.close()
        try:
            self.popen.wait(max(give_up - time.monotonic(), 0))
        except subprocess.TimeoutExpired:
            self.popen.kill()
            self.popen.wait()


def start_as_child() -> dict[str, object]:
    """Gives a child its settings, and lowers its priority so that the loop has the processor when it needs it."""
    os.nice(5)
    gc.set_threshold(100_000)  # Building a circuit makes many objects and no cycles.
    settings: dict[str, object] = json.loads(os.environ.pop(SETTINGS))
    return settings


RESTART_AFTER = 2.0


class Restarter:
    """Starts a child again whenever it has died."""

    def __init__(self, start: Callable[[], ChildProcess]) -> None:
        self.process = start()
        self._closing = threading.Event()
        # This thread is older than the loop's real-time priority, so the processes that it starts do not inherit that.
        self._thread = threading.Thread(target=self._keep_alive, args=(start,), name="restarter", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self.process.popen.kill()
        self.process.close(RESTART_AFTER)

    def _keep_alive(self, start: Callable[[], ChildProcess]) -> None:
        while True:
            self.process.popen.wait()
            if self._closing.wait(RESTART_AFTER):
                return
            self.process = start()
