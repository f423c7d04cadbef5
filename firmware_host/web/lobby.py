"""The connections that have not yet shown who they are."""

from __future__ import annotations

import contextlib
import socket
from collections import Counter

MOST_IN_THE_LOBBY = 128
"""With the browsers that are served, this stays below the 256 files that any system lets a process open."""


class Lobby:
    """Always has room for a newcomer, so idle connections can keep nobody out."""

    def __init__(self) -> None:
        self._hosts: dict[socket.socket, str] = {}
        """Where each comes from, the oldest first."""

    def __contains__(self, connection: socket.socket) -> bool:
        return connection in self._hosts

    def enter(self, connection: socket.socket) -> None:
        """Takes a connection in. If that makes too many, the host that has the most loses its oldest."""
        self._hosts = {each: host for each, host in self._hosts.items() if each.fileno() >= 0}
        with contextlib.suppress(OSError):
            self._hosts[connection] = connection.getpeername()[0]
        if len(self._hosts) > MOST_IN_THE_LOBBY:
            counts = Counter(self._hosts.values())
            oldest = max(self._hosts, key=lambda each: counts[self._hosts[each]])
            del self._hosts[oldest]
            with contextlib.suppress(OSError):
                oldest.shutdown(socket.SHUT_RDWR)  # Whoever serves it sees it end, and closes it.

    def leave(self, fileno: int) -> None:
        """Lets a connection stay for as long as it likes."""
        self._hosts = {each: host for each, host in self._hosts.items() if each.fileno() != fileno}
