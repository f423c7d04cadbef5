"""Says so when a control is worked though it has a marker."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from interlocking.box import Box
from interlocking.circuits.model import InputRole
from interlocking.explain.causes import State
from interlocking.rules.markers import marker_of

ONE_MOVE = 5000
"""A knob passes several contacts, and a key goes there and back."""


class Reminders:
    def __init__(self, box: Box) -> None:
        self._controls = {each.name: control for control, contacts in box.marked.items() for each in contacts}
        self._quiet_until: dict[tuple[str, str], int] = {}

    def after_scan(self, state: State, changed: Iterable[str], now: int) -> Iterator[str]:
        for name in changed:
            if not (control := self._controls.get(name)) or not state[marker_of(*control)]:
                continue
            is_let_go = state.box.circuit.inputs[name].role is InputRole.BUTTON and not state.is_up(name)
            if not is_let_go and now >= self._quiet_until.get(control, now):
                self._quiet_until[control] = now + ONE_MOVE
                yield f"{' '.join(control)} is worked, though it has a marker"
