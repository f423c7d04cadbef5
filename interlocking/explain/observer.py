"""Follows a box scan by scan, and keeps what has happened in words."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Mapping, Sequence

from interlocking.box import Box
from interlocking.explain.causes import State
from interlocking.explain.events import Event, EventKind, EventNamer
from interlocking.explain.power_cuts import PowerCuts
from interlocking.explain.refusals import Refusals
from interlocking.explain.reminders import Reminders
from interlocking.explain.words import Words
from interlocking.plan.model import Heading

REFUSALS_KEPT = 50


class Observer:
    def __init__(self, box: Box, relays: Sequence[bool]) -> None:
        """`relays` is the state of the circuit, which its owner keeps up to date."""
        self.box = box
        self.refusals: deque[Event] = deque(maxlen=REFUSALS_KEPT)
        self._relays = relays
        self._names = box.circuit.names
        self.index = {name: number for number, name in enumerate(self._names)}
        self._namer = EventNamer(box)
        self._faults = {self.index[relay.name]: relay.meaning.up for relay in box.faults}
        self._refusing = Refusals(box)
        self._reminders = Reminders(box)
        self._power = PowerCuts()
        self.trains: Collection[Sequence[Heading]] | None = None
        """As in `State`. Whoever sees the simulated trains keeps this up to date."""

    def is_up(self, name: str) -> bool:
        return self._relays[self.index[name]]

    def hear(self, event: Event) -> None:
        """Takes note of what has happened outside the circuit."""
        if event.kind is EventKind.REFUSAL:
            self.refusals.append(event)

    def see(
        self, now: int, changed: Sequence[int], timers: Mapping[str, int], powered: bool, starting: bool = False
    ) -> list[Event]:
        """Gives the events of a scan. While a box is starting, what every start brings is left out."""
        texts = self._namer.describe(changed, self._relays, routine=not starting)
        state = State(self.box, self.is_up, timers, powered, trains=self.trains)
        names = [self._names[number] for number in changed]
        refused = list(self._refusing.after_scan(state, names, now))
        self.refusals += refused
        faults = [self._fault(state, number) for number in changed if number in self._faults and self._relays[number]]
        reminders = () if starting else self._reminders.after_scan(state, names, now)
        return [
            *self._power.after_scan(state, now),
            *(Event(now, EventKind.NOTE, text) for text in reminders),
            *(Event(now, EventKind.CHANGE, text) for text in texts),
            *(Event(now, EventKind.FAULT, text) for text in faults),
            *refused,
        ]

    def _fault(self, state: State, number: int) -> str:
        return self._faults[number] + "".join(
            each.fault_words(state, self._names[number]) for each in self.box.each(Words)
        )
