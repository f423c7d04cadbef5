"""Someone who does at an emulated panel what the guided check asks."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable

from firmware_host.bench.clock import Clock
from firmware_host.bench.operator import NO, YES, Prompt
from firmware_host.emulation.harness import EmulatedHarness
from interlocking.text.mistakes import printable

PACE = 300
GIVES_UP_AFTER = 3000


class EmulatedOperator:
    def __init__(self, harness: EmulatedHarness, clock: Clock, say: Callable[[str], None]) -> None:
        self._harness, self._clock, self._say = harness, clock, say
        self._moves: deque[tuple[float, tuple[str, ...]]] = deque()
        self._lit_at_rest: set[str] = set()
        self._pulsed: set[str] = set()
        self._reply, self._reply_at = "", math.inf
        clock.outside.insert(0, self)

    def tell(self, text: str) -> None:
        self._say(printable(f"  {text}"))
        self._pulsed.clear()

    def ask(self, prompt: Prompt) -> None:
        self._say(printable(prompt.text))
        now = self._clock.now
        if prompt.work:
            self._moves += [(now + PACE, prompt.work), (now + 2 * PACE, prompt.work)]
        self._reply = "" if prompt.look_at is None else self._seen(prompt.look_at)
        self._reply_at = now + (GIVES_UP_AFTER if prompt.work else PACE)

    def answer(self) -> str | None:
        if self._clock.now < self._reply_at:
            return None
        self._say(printable(f"> {self._reply}"))
        self._reply_at = math.inf
        return self._reply

    def advance(self, now: float) -> None:
        if self._harness.coils:
            self._pulsed |= self._harness.lit() & self._harness.coils
        while self._moves and self._moves[0][0] <= now:
            for name in self._moves.popleft()[1]:
                self._harness.worked[name] = not self._harness.worked[name]

    @property
    def next_event(self) -> float:
        return self._moves[0][0] if self._moves else math.inf

    def _seen(self, asked: tuple[str, ...]) -> str:
        changed, self._pulsed = (self._harness.lit() | self._pulsed) ^ self._lit_at_rest, set()
        if not asked:
            self._lit_at_rest = changed
        return YES if changed == set(asked) else ", ".join(sorted(changed)) or NO
