"""What carries messages between boxes."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from typing import Protocol

from interlocking.lines.messages import LinkMessage

MOST_WAITING = 200


class LinkTransport(Protocol):
    """Carries one box's messages. No call may block, and any message may be lost."""

    inbox: deque[LinkMessage]
    notes: deque[str]

    def send(self, message: LinkMessage) -> None: ...


class LocalTransport:
    """Carries messages between boxes that run in one process."""

    def __init__(self, others: dict[str, LocalTransport]) -> None:
        self.inbox: deque[LinkMessage] = deque(maxlen=MOST_WAITING)
        self.notes: deque[str] = deque()
        self._others = others

    def send(self, message: LinkMessage) -> None:
        self._others[message.receiver].inbox.append(message)


def local_transports(boxes: Iterable[str]) -> dict[str, LocalTransport]:
    transports: dict[str, LocalTransport] = {}
    transports.update((name, LocalTransport(transports)) for name in boxes)
    return transports
