"""Tells of the wait after a power cut, and of its end. To the circuit a stop is the same, so the words fit both."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.explain.causes import State
from interlocking.explain.events import Event, EventKind
from interlocking.rules.recovery import AWAKE, FREE_POINTS, FREED, FREEING, RECOVERED, WAITED

_HELD = "points and routes are held since the box was off"


class PowerCuts:
    def __init__(self) -> None:
        self._powered = True
        self._told = ""
        """The timer of the wait that was last told of, or the button that it waits for."""

    def after_scan(self, state: State, now: int) -> Iterator[Event]:
        if state.powered != self._powered:
            self._powered, self._told = state.powered, ""
        if not state.is_up(AWAKE.name):
            return
        waits_for, words = _wait(state)
        if waits_for != self._told:
            self._told = waits_for
            yield Event(now, EventKind.NOTE, words)


def _wait(state: State) -> tuple[str, str]:
    if state.is_up(RECOVERED.name):
        return "", "the wait is over, and the panel can be worked again"
    if FREE_POINTS.name not in state.box.circuit:
        return WAITED.name, f"{_HELD}{state.to_go(WAITED)}"
    if state[FREEING]:
        return FREED.name, f"WISSELS VRIJMAKEN is pressed, and runs its time{state.to_go(FREED)}"
    return FREE_POINTS.name, f"{_HELD}, until WISSELS VRIJMAKEN is pressed"
