"""What tells one type of relay panel from another."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar

from interlocking.circuits.expression import ALWAYS, Contact, Expr
from interlocking.equipment.stop.relays import stops_for
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.builder import BoxBuilder
from interlocking.simulation.hands import Manner

Press = tuple[Contact, ...]
"""Buttons that are pressed one after the other, and let go together. A knob that is turned stays so."""


class Controls(ABC):
    points_run_by_themselves = False
    has_end_buttons = False
    stop_needs_door = False
    """A route that has a STOP button is set only after STOP or DOOR."""
    instructions: ClassVar[tuple[str, ...]]
    """How it is worked on the screen."""
    to_choose_for_release = "cancel"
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

    def how_to_stop(self, buttons: Iterable[str]) -> str:
        return f"For routes towards {' and '.join(buttons)}, press STOP or DOOR before the end button."
