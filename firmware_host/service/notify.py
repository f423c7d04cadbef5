"""The messages of sd_notify(3). Outside systemd nothing is sent."""

from __future__ import annotations

import contextlib
import os
import socket


class Notifier:
    def __init__(self) -> None:
        self._address = os.environ.get("NOTIFY_SOCKET", "")
        self._socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) if self._address else None
        limit = os.environ.get("WATCHDOG_USEC", "")
        is_ours = os.environ.get("WATCHDOG_PID", str(os.getpid())) == str(os.getpid())
        self._every = int(limit) // 4000 if limit.isdecimal() and is_ours else None
        self._due: int | None = None

    def scanned(self, now: int) -> None:
        """Says that the box is ready, and from then on feeds the watchdog.

        Only the scan calls this, so a loop that hangs is ended.
        """
        if self._due is None:
            self._send("READY=1")
            self._due = now
        if self._every is not None and now >= self._due:
            self._send("WATCHDOG=1")
            self._due = now + self._every

    def close(self) -> None:
        self._send("STOPPING=1")
        if self._socket:
            self._socket.close()

    def _send(self, text: str) -> None:
        if self._socket:
            with contextlib.suppress(OSError):
                address = "\0" + self._address[1:] if self._address.startswith("@") else self._address
                self._socket.sendto(text.encode(), socket.MSG_DONTWAIT, address)
