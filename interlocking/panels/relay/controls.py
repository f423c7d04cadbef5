"""What tells one type of relay panel from another."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar

from interlocking.circuits.expression import ALWAYS, Contact, Expr
from interlocking.equipment.stop.relays import stops_for
from interlocking.explain.advice import Phrase, say
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.builder import BoxBuilder
from interlocking.simulation.hands import Manner

Press = tuple[Contact, ...]
"""Buttons that are pressed one after the other, and let go together. A knob that is turned stays so."""
Instructions = tuple[Phrase | str, ...]
"""A plain text serves both languages."""

KEYS = Phrase(
    "Set the points with their keys beneath the diagram: at L a point leads left, and at R right, as seen from "
    "its toe. The green lamps in the diagram show how they lie.",
    "Leg de wissels met de sleutels onder het sporenplan: op L leidt een wissel naar links en op R naar rechts, "
    "gezien vanaf de punt. De groene lampjes in het sporenplan tonen hoe ze liggen.",
)
SYMBOL = Phrase(
    "The signal's light on the panel is red while the route waits, and yellow once the train may pass.",
    "Het lampje van het sein op het toestel is rood zolang de rijweg wacht, en geel zodra de trein mag passeren.",
)
BEHIND_TRAIN = Phrase(
    "A yellow lamp in the track is a train. Behind it the signal returns to stop, and the route frees by itself.",
    "Een geel lampje in het spoor is een trein. Achter de trein valt het sein terug en komt de rijweg vanzelf vrij.",
)


class Controls(ABC):
    points_run_by_themselves = False
    has_end_buttons = False
    stop_needs_door = False
    """A route that has a STOP button is set only after STOP or DOOR."""
    instructions: ClassVar[Instructions]
    """How it is worked, in the order in which that is done."""
    to_choose_for_release = Phrase("cancel", "herroep")
    """What is done to a signal while the sealed emergency release is held."""

    @abstractmethod
    def add_controls(self, box: BoxBuilder) -> None:
        """Adds the inputs, and each worked signal's `from_panel` and `cancel_from_panel` with its request."""

    @abstractmethod
    def add_lamps(self, box: BoxBuilder) -> None: ...

    @abstractmethod
    def signal_actions(self, box: BoxRelays, signal: str) -> dict[str, Contact]:
        """Gives the contacts of a signal's button, by what the hand does: press, on-sight, automatic or cancel."""

    @abstractmethod
    def presses_to_set(self, box: BoxRelays, begin: str, end: str, manner: Manner) -> list[Press]: ...

    @abstractmethod
    def press_to_cancel(self, box: BoxRelays, signal: str) -> Press: ...

    def end_button(self, end: str) -> Contact | None:
        return None

    def choosing(self, box: BoxRelays, signals: list[str]) -> Expr:
        """Conducts while a STOP for routes from these signals can be chosen."""
        return ALWAYS

    def stop_buttons(self, box: BoxRelays, begin: str, end: str, manner: Manner) -> list[Contact]:
        """Gives the STOP or DOOR buttons that belong among the presses for a route."""
        stops = stops_for(box.station, begin, end)
        if manner.stop:
            return [stop.button for stop in stops]
        return [stop.through_button for stop in stops] if self.stop_needs_door else []

    def how_to_stop(self, buttons: Iterable[str]) -> Phrase:
        return say(
            "For a route towards {0}, press STOP (the train calls there) or DOOR (it runs through) before the "
            "end button.",
            "Druk voor een rijweg richting {0} op STOP (de trein stopt daar) of DOOR (hij rijdt door) vóór de "
            "eindknop.",
            ", ".join(buttons),
        )
