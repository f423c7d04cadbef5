"""The person at the panel."""

from __future__ import annotations

import os
import queue
import sys
import threading
from collections.abc import Collection
from dataclasses import dataclass
from typing import Protocol

from firmware_host.bench.pins import Pins, Stopped
from interlocking.text.mistakes import printable

YES, NO, SKIP, QUIT = "y", "n", "s", "q"
_LONG_FORMS = {"yes": YES, "ja": YES, "j": YES, "no": NO, "nee": NO, "skip": SKIP, "quit": QUIT, "stop": QUIT}
LOOK_UP_EVERY = 1000


@dataclass(frozen=True)
class Prompt:
    text: str
    work: tuple[str, ...] = ()
    """The contacts that it asks to be worked and put back."""
    look_at: tuple[str, ...] | None = None
    """The outputs that it asks about. With none, it asks whether all is dark."""


class Operator(Protocol):
    def tell(self, text: str) -> None: ...

    def ask(self, request: Prompt) -> None: ...

    def answer(self) -> str | None:
        """Does not wait, since the heartbeat must go on."""


def poll_answer(operator: Operator) -> str | None:
    if (text := operator.answer()) is None:
        return None
    short = text.strip().lower()
    if (short := _LONG_FORMS.get(short, short)) == QUIT:
        raise Stopped
    return short if short in (YES, NO, SKIP) else text.strip()


def wait_for_answer(request: Prompt, operator: Operator, pins: Pins) -> str:
    operator.ask(request)
    while True:
        for _ in pins.polls(LOOK_UP_EVERY):
            if (text := poll_answer(operator)) is not None:
                return text


class TerminalOperator:
    def __init__(self) -> None:
        self._lines: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def tell(self, text: str) -> None:
        print(f"  {printable(text)}", flush=True)

    def ask(self, request: Prompt) -> None:
        while sys.stdin and sys.stdin.isatty() and not self._lines.empty() and self._reader.is_alive():
            self._lines.get()  # It was typed for the question before.
        print(printable(request.text), flush=True)

    def answer(self) -> str | None:
        has_ended = not self._reader.is_alive()
        return self._lines.get() if not self._lines.empty() else QUIT if has_ended else None

    def _read(self) -> None:
        """Not through sys.stdin, whose lock would hold up the exit."""
        pending = b""
        try:
            while data := os.read(0, 1024):
                *lines, pending = (pending + data).split(b"\n")
                for line in lines:
                    self._lines.put(line.decode(errors="replace"))
        except OSError:
            return


STEADY = 30
BACK_FOR = 400


def watch_contacts(
    pins: Pins, operator: Operator, request: Prompt, among: Collection[str], first: bool
) -> frozenset[str] | str:
    """The inputs that changed together, or what was typed instead.

    A point passes one contact on its way to the other. So `first` takes the first change, and otherwise it is the one
    that led furthest from rest.
    """
    pins.wait(0)
    rest, states = dict(pins.readings), [frozenset[str]()]
    away, since = states[0], pins.now
    operator.ask(request)
    while len(states) == 1 or away or pins.now - since < BACK_FOR:
        pins.wait(STEADY / 2)
        if (typed := poll_answer(operator)) or (typed is not None and len(states) == 1):
            return typed
        if typed is not None:
            break
        now_away = frozenset(name for name in among if None not in (rest[name], pins.readings[name]))
        if (now_away := frozenset(name for name in now_away if pins.readings[name] != rest[name])) != away:
            away, since = now_away, pins.now
        elif pins.now - since >= STEADY and away != states[-1]:
            states.append(away)
    turn = 1 if first else states.index(max(states, key=len))
    return states[turn] - states[turn - 1]
