"""What carries messages between boxes."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from typing import Protocol

from interlocking.lines.messages import Message

MOST_WAITING = 200


class Post(Protocol):
    """No call may block. Any message may be lost."""

    inbox: deque[Message]
    notes: deque[str]

    def send(self, message: Message) -> None: ...


class LocalPost:
    def __init__(self, others: dict[str, LocalPost]) -> None:
        self.inbox: deque[Message] = deque(maxlen=MOST_WAITING)
        self.notes: deque[str] = deque()
        self._others = others

    def send(self, message: Message) -> None:
        self._others[message.receiver].inbox.append(message)


def local_posts(boxes: Iterable[str]) -> dict[str, LocalPost]:
    posts: dict[str, LocalPost] = {}
    posts.update((name, LocalPost(posts)) for name in boxes)
    return posts
