"""The person at the panel: asking them, and following what they type and which contacts they work."""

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
STEADY = 30
"""Milliseconds for which a contact must keep still to count."""
BACK_FOR = 400
"""Milliseconds at rest after which a contact has been put back."""


@dataclass(frozen=True)
class Prompt:
    text: str
    work: tuple[str, ...] = ()
    """The contacts that it asks to be worked and put back."""
    look_at: tuple[str, ...] | None = None
    """The outputs that it asks about. With none, it asks whether all is dark."""


class Operator(Protocol):
    def tell(self, text: str) -> None: ...

    def ask(self, prompt: Prompt) -> None: ...

    def answer(self) -> str | None:
        """Gives what has been typed, if anything. It does not wait, since the heartbeat must go on."""


def poll_answer(operator: Operator) -> str | None:
    """Gives what has been typed, with yes, no and skip in their short forms. Quitting raises `Stopped`."""
    text = operator.answer()
    if text is None:
        return None
    word = text.strip().lower()
    short = _LONG_FORMS.get(word, word)
    if short == QUIT:
        raise Stopped
    return short if short in (YES, NO, SKIP) else text.strip()


def wait_for_answer(prompt: Prompt, operator: Operator, pins: Pins) -> str:
    operator.ask(prompt)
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

    def ask(self, prompt: Prompt) -> None:
        while sys.stdin and sys.stdin.isatty() and not self._lines.empty() and self._reader.is_alive():
            self._lines.get()  # It was typed for the question before.
        print(printable(prompt.text), flush=True)

    def answer(self) -> str | None:
        has_ended = not self._reader.is_alive()
        if not self._lines.empty():
            return self._lines.get()
        return QUIT if has_ended else None

    def _read(self) -> None:
        """Queues the lines that are typed. It avoids sys.stdin, whose lock would hold up the exit."""
        pending = b""
        try:
            while data := os.read(0, 1024):
                *lines, pending = (pending + data).split(b"\n")
                for line in lines:
                    self._lines.put(line.decode(errors="replace"))
        except OSError:
            return


def watch_contacts(
    pins: Pins, operator: Operator, prompt: Prompt, among: Collection[str], first: bool
) -> frozenset[str] | str:
    """Asks for a contact to be worked and put back, and gives the inputs that changed together, or what was typed.

    A point passes one contact on its way to the other. So `first` takes the first change, and otherwise it is the one
    that led furthest from rest.
    """
    pins.wait(0)
    rest, states = dict(pins.readings), [frozenset[str]()]
    away, since = states[0], pins.now
    operator.ask(prompt)
    while len(states) == 1 or away or pins.now - since < BACK_FOR:
        pins.wait(STEADY / 2)
        typed = poll_answer(operator)
        if typed is not None:
            if typed or len(states) == 1:
                return typed
            break
        known = (name for name in among if None not in (rest[name], pins.readings[name]))
        now_away = frozenset(name for name in known if pins.readings[name] != rest[name])
        if now_away != away:
            away, since = now_away, pins.now
        elif pins.now - since >= STEADY and away != states[-1]:
            states.append(away)
    turn = 1 if first else states.index(max(states, key=len))
    return states[turn] - states[turn - 1]
