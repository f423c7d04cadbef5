"""Lamps that have failed, on the panel and in signals, and the contacts that prove the signals' lamps."""

from __future__ import annotations

from collections.abc import Callable

from interlocking.box import Box
from interlocking.explain.causes import IsUp
from interlocking.explain.status import lamps_of
from interlocking.rules.contacts import SignalRelays
from interlocking.rules.lamp_proving import lit_signals

COLOURS = ("red", "yellow", "green", "white")
"""A signal is dark without one of these. A digit that fails only leaves a stricter aspect."""


class Lamps:
    def __init__(self, box: Box, is_up: IsUp, set_contact: Callable[[str, bool], None]) -> None:
        self._box, self._is_up, self._set_contact = box, is_up, set_contact
        self._signal_of = {
            signal.lamp(colour).name: name for name, signal in lit_signals(box).items() for colour in COLOURS
        }
        self.darkened: set[str] = set()
        """Signals in which no lamp burns."""
        self.blown: set[str] = set()
        """Single lamps, by their outputs."""
        self._proved: dict[str, bool] = {}
        """For each signal that has had a fault. Only changes are passed on, so a scenario can work the contact too."""

    @property
    def failed(self) -> frozenset[str]:
        """The outputs that give no light, even when they are on."""
        return frozenset(self.blown).union(*(lamps_of(self._box, signal) for signal in self.darkened))

    def signal_with(self, lamp: str) -> str | None:
        """Gives the signal that goes dark if this lamp fails it."""
        return self._signal_of.get(lamp)

    def is_lit(self, signal: str) -> bool:
        """Gives whether a driver sees a signal lit. Real lamp proving may know of a fault that is not simulated."""
        return self._burns(signal) and self._is_up(SignalRelays(signal).lit.name)

    def darken(self, signal: str) -> None:
        self.darkened.add(signal)
        self._proved.setdefault(signal, True)

    def blow(self, lamp: str) -> None:
        self.blown.add(lamp)
        if signal := self.signal_with(lamp):
            self._proved.setdefault(signal, True)

    def repair_signal(self, signal: str) -> None:
        self.darkened.discard(signal)
        self.blown -= set(lamps_of(self._box, signal))

    def repair_lamp(self, lamp: str) -> None:
        self.blown.discard(lamp)

    def advance(self) -> None:
        for signal, proved in self._proved.items():
            if self._burns(signal) != proved:
                self._proved[signal] = not proved
                self._set_contact(SignalRelays(signal).lit.name, not proved)

    def _burns(self, signal: str) -> bool:
        is_fed_in_vain = (self._is_up(lamp) for lamp in self.blown if self.signal_with(lamp) == signal)
        return signal not in self.darkened and not any(is_fed_in_vain)
