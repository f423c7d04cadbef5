"""What the loop tells its child processes."""

from __future__ import annotations

import pickle
import struct
from dataclasses import dataclass, field

from firmware_host.loop.orders import Rights
from firmware_host.loop.timing import Timing
from interlocking.explain.events import Event
from interlocking.simulation.picture import Picture
from interlocking.text.source import Source

LENGTH = struct.Struct("!I")


@dataclass(frozen=True)
class Opening:
    """A run begins, of this station."""

    source: Source
    mode: str
    """What the box runs on, in words."""
    rights: Rights
    safe_command: str = ""
    """The command that makes the outputs safe, if they are real ones."""
    journal: str = ""
    """The file in which this run is kept, if it is."""
    line: tuple[tuple[str, str], ...] = ()
    """If its whole line runs here: the name and relative address of the overview, and then of each box."""


@dataclass(frozen=True)
class Snapshot:
    """The whole state. One follows each opening, and any loss of messages."""

    now: int
    state: bytes
    timers: dict[str, int]
    powered: bool


@dataclass(frozen=True)
class Scanned:
    """What one scan has changed."""

    now: int
    changes: list[tuple[int, bool]]
    timers: dict[str, int]
    powered: bool


@dataclass(frozen=True)
class LoopStatus:
    """The loop's timing and the state of its devices."""

    now: int = 0
    timing: Timing = field(default_factory=Timing)
    devices: dict[str, str | None] = field(default_factory=dict)
    """Each with its fault."""
    speed: int = 1


@dataclass(frozen=True)
class Ending:
    """The loop's last word to the console. Without it the loop has died, and nothing has made the outputs safe."""

    by_an_error: bool
    outputs_are_safe: bool


LoopMessage = Opening | Snapshot | Scanned | Event | LoopStatus | Picture | Ending


def framed(message: object) -> bytes:
    """Gives a message as bytes, with its length before it."""
    body = pickle.dumps(message)
    return LENGTH.pack(len(body)) + body


class MessageReader:
    """Takes the bytes of a pipe as they come, and gives the messages that are whole."""

    def __init__(self) -> None:
        self._pending = bytearray()

    def take(self, data: bytes) -> list[LoopMessage]:
        self._pending += data
        found, start = [], 0
        while len(self._pending) - start >= LENGTH.size:
            end = start + LENGTH.size + LENGTH.unpack_from(self._pending, start)[0]
            if end > len(self._pending):
                break
            found.append(pickle.loads(self._pending[start + LENGTH.size : end]))
            start = end
        del self._pending[:start]
        return found
