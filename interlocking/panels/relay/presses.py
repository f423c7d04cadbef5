"""The presses that set and cancel a route, in words, with the one that comes next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.circuits.model import InputRole
from interlocking.equipment.stop.relays import stops_for
from interlocking.explain.advice import Phrase, Touch, say
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.controls import let_go_of_others, next_of
from interlocking.explain.remedies.goals import control_names
from interlocking.explain.remedies.model import Cost, Task
from interlocking.panels.relay.controls import Controls
from interlocking.routes.model import Route
from interlocking.rules.emergency import EMERGENCY
from interlocking.simulation.hands import Manner

_TOOLS = {
    "on-sight": Phrase("On sight", "Op zicht"),
    "automatic": Phrase("Automatic", "Automatisch"),
    "cancel": Phrase("Cancel", "Herroepen"),
}


def _before_presses(task: Task) -> Task:
    """Counts in the presses that come after a task, or that way would seem the shorter."""
    return replace(task, cost=Cost.ROUTE + Cost.MOVE)


class Presses:
    def __init__(self, controls: Controls) -> None:
        self._controls = controls

    def knob(self, signal: str) -> Phrase:
        if self._controls.has_end_buttons:
            return say("knob {0}", "knop {0}", signal)
        return say("button {0}", "knop {0}", signal)

    def controls(self, box: Box) -> Iterator[tuple[Contact, Phrase]]:
        for signal in box.worked_signals:
            for action, contact in self._controls.signal_actions(box, signal).items():
                tool = _TOOLS.get(action)
                yield (
                    contact,
                    say("{0} with {1}", "{0} met {1}", self.knob(signal), tool) if tool else self.knob(signal),
                )
        for end in dict.fromkeys(route.end for route in box.table.routes):
            if (button := self._controls.end_button(end)) is not None and button.name in box.circuit:
                yield button, names.end_button(end)

    def to_set(self, state: State, route: Route, way: str) -> Task:
        """Gives the presses that are still to come for a route."""
        return self.to_press(state, route.begin, self.left_to_set(state, route, way))

    def to_press(self, state: State, signal: str, contacts: Sequence[Contact]) -> Task:
        """Gives these presses, or first what would keep them from working."""
        is_knob = contacts[0] in self._controls.signal_actions(state.box, signal).values()
        if is_knob and (turned := self.turned(state, signal)) is not None:
            return _before_presses(self.turn_back(signal, turned))
        if not self._controls.has_end_buttons and (task := let_go_of_others(state, contacts)):
            return _before_presses(task)
        called = [control_names(state.box)[each.name] for each in contacts]
        words = say("press {0}", "druk op {0}", names.listed(called, "and then", "en dan op"))
        return Task(words, self._next(state, contacts), Cost.ROUTE)

    def left_to_set(self, state: State, route: Route, way: str) -> list[Contact]:
        box, signal = state.box, state.box.signals[route.begin]
        on_sight = way == "on-sight" or (route.on_sight_only and not box.station.signals[route.begin].shunt)
        manners = Manner(on_sight, way == "automatic"), Manner(on_sight), Manner(on_sight=True)
        presses = next(filter(None, (self._controls.presses_to_set(box, route.begin, route.end, m) for m in manners)))
        contacts = [contact for press in presses for contact in press]
        stops = stops_for(box.station, route.begin, route.end) if self._controls.stop_needs_door else []
        contacts = [
            each
            for each in contacts
            if not any(each == s.through_button and state[s.chosen | s.through] for s in stops)
        ]
        if not self._controls.has_end_buttons or not state[signal.selected]:
            return contacts
        is_turned = box.circuit.inputs[contacts[0].name].role is InputRole.SWITCH
        as_wanted = state[signal.contact("selected_on_sight")] == (on_sight or box.station.signals[route.begin].shunt)
        return contacts[1:] if (state[contacts[0]] if is_turned else as_wanted) else contacts

    def _next(self, state: State, contacts: Sequence[Contact]) -> Touch:
        return Touch(contacts[0].name) if self._controls.has_end_buttons else next_of(state, contacts)

    def to_cancel(self, state: State, signal: str) -> Task:
        box, turned = state.box, self.turned(state, signal)
        is_in_force = state[box.signals[signal].active] or any(
            state[box.automatic(each)] for each in box.table.starting_at(signal)
        )
        if turned is not None and is_in_force:
            return self.turn_back(signal, turned)
        contacts = self._controls.press_to_cancel(box, signal)
        how = names.listed([control_names(box)[each.name] for each in contacts], "and then", "en dan")
        task = Task(
            say("cancel signal {0}", "herroep sein {0}", signal), next_of(state, contacts), Cost.ROUTE, aside=how
        )
        letting_go = let_go_of_others(state, contacts)
        return _before_presses(letting_go) if letting_go else task

    def to_release(self, state: State, signal: str) -> Task:
        contacts = EMERGENCY, self._controls.press_to_cancel(state.box, signal)[-1]
        called = names.listed([control_names(state.box)[each.name] for each in contacts], "and then", "en dan op")
        return Task(say("press {0}", "druk op {0}", called), next_of(state, contacts))

    def turned(self, state: State, signal: str) -> Contact | None:
        """Gives the contact by which a signal's knob stands turned."""
        inputs, actions = state.box.circuit.inputs, self._controls.signal_actions(state.box, signal).values()
        return next((each for each in actions if inputs[each.name].role is InputRole.SWITCH and state[each]), None)

    def turn_back(self, signal: str, turned: Contact) -> Task:
        return Task(say("turn {0} back", "draai {0} terug", self.knob(signal)), Touch(turned.name, False), Cost.ROUTE)
