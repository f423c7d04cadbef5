"""What there is to say about a relay panel."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.box import Box
from interlocking.circuits.expression import ALWAYS, Contact, Expr
from interlocking.explain.advice import Banner, Phrase, say
from interlocking.explain.causes import State
from interlocking.explain.hindrances import remedy
from interlocking.explain.remedies.model import Goal, Remedy, Task
from interlocking.explain.remedies.sentences import advice_of
from interlocking.explain.words import ChangeWords, PanelWords
from interlocking.panels.relay import remote
from interlocking.panels.relay.announcing import AnnouncerRelays
from interlocking.panels.relay.controls import Controls
from interlocking.panels.relay.instructions import closing_instructions, opening_instructions
from interlocking.panels.relay.presses import Presses
from interlocking.panels.relay.remedies import RelayRemedies
from interlocking.plan.model import Position
from interlocking.rules.attempts import Wish


class RelayWords(PanelWords):
    def __init__(self, controls: Controls) -> None:
        self._controls, self._presses, self._remedies = controls, Presses(controls), RelayRemedies(controls)

    def changes(self, box: Box) -> Iterator[ChangeWords]:
        for name, settings in box.station.signals.items():
            if settings.announces:
                yield ChangeWords(AnnouncerRelays(name).announced, f"a train is announced for signal {name}")

    def key_holding(self, state: State, point: str) -> Position | None:
        return next((each for each in Position if state[state.box.key_turned(point, each)]), None)

    def instructions(self, box: Box) -> Iterator[Phrase]:
        return opening_instructions(box, self._controls)

    def last_instructions(self, box: Box) -> Iterator[Phrase]:
        return closing_instructions(box, self._controls)

    def remedies(self, box: Box) -> Iterator[Remedy]:
        return self._remedies.remedies(box)

    def goal(self, state: State, wish: Wish) -> Goal | None:
        return self._remedies.goal(state, wish)

    def controls(self, box: Box) -> Iterator[tuple[Contact, Phrase]]:
        return self._presses.controls(box)

    def free_to_work(self, box: Box) -> Expr:
        return super().free_to_work(box) & (remote.KEYS_PLACED if box.station.remote_control else ALWAYS)

    def to_cancel(self, state: State, signal: str) -> Task | None:
        return self._presses.to_cancel(state, signal) if signal in state.box.worked_signals else None

    def to_release(self, state: State, signal: str) -> Task | None:
        return self._presses.to_release(state, signal) if signal in state.box.worked_signals else None

    def banners(self, state: State) -> Iterator[Banner]:
        box = state.box
        if box.station.remote_control and (advice := remedy(state, remote.KEYS_PLACED)):
            yield Banner("remote", "note" if state[remote.IN_CONTROL] else "alarm", advice)
            return
        for name in box.worked_signals:
            is_announced = box.station.signals[name].announces and state[AnnouncerRelays(name).unanswered]
            if is_announced and not any(state[relays.set] for relays in box.routes_from(name)):
                words = say("a train is announced for signal {0}", "er is een trein aangekondigd voor sein {0}", name)
                task = Task(Phrase("give it a route", "stel een rijweg voor hem in"))
                yield Banner(f"announced {name}", "note", advice_of(words, task))
