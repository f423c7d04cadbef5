"""From a device's samples to the circuit's inputs: polarity, debouncing, and what is not known."""

from __future__ import annotations

from collections.abc import Mapping

from firmware_host.buses.device_link import Sample
from firmware_host.iomap.model import FIELD_ROLES, Wire, bits
from interlocking.circuits.model import InputRole
from interlocking.circuits.scan import Scan

MOST_JITTER = 2
"""Milliseconds by which a sample may be early. Without this allowance, debouncing would often take a period more."""


class InputPins:
    """Sets the circuit's inputs from the samples of one device."""

    def __init__(self, wires: list[Wire], scan: Scan, readable: Mapping[str, str]) -> None:
        """Takes in `readable`, for an input, the input that tells whether it could be read."""
        self._wires, self._scan, self._readable = wires, scan, readable
        self._all = self._known = bits(wires)
        self._active_low = bits(wire for wire in wires if wire.active_low)
        self._buttons = bits(wire for wire in wires if wire.role is InputRole.BUTTON)
        self._settles_at: dict[int, int] = {}
        self._accepted = self._unreleased = 0
        self.update(None)

    def update(self, sample: Sample | None) -> None:
        """Passes a sample on to the circuit. What is unknown is off.

        A button must then be seen let go, or a device's return would look like a press.
        """
        known = on = 0
        if sample:
            known = self._all & ~sample.unknown
            on = (sample.levels ^ self._active_low) & known
        if known != self._known:
            self._change_known(known, on)
        self._unreleased = (self._unreleased & on) | (self._buttons & ~known)
        on &= ~self._unreleased
        if sample and (on != self._accepted or self._settles_at):
            self._debounce(on, sample.taken)

    @property
    def next_event(self) -> int | None:
        return min(self._settles_at.values(), default=None)

    def _change_known(self, known: int, on: int) -> None:
        """Takes the inputs that have become known or unknown, without debouncing.

        Debouncing the first sample would show a watched contact as readable and open: a train, or a knob turned.
        """
        for wire in self._wires:
            if known & wire.bit == self._known & wire.bit:
                continue
            is_watched = wire.name in self._readable
            self._accept(wire, is_watched and bool(on & wire.bit))
            if is_watched:
                self._scan.set_input(self._scan.index[self._readable[wire.name]], bool(known & wire.bit))
        self._known = known

    def _debounce(self, on: int, taken: int) -> None:
        for wire in self._wires:
            is_on = bool(on & wire.bit)
            if is_on == bool(self._accepted & wire.bit):
                self._settles_at.pop(wire.pin, None)
                continue
            restricts = wire.role in (*FIELD_ROLES, InputRole.BOUNDARY) and not is_on
            # Lamp proving is only slow to release, so that it holds through a flashing aspect.
            is_proved = wire.role is InputRole.PROVING and is_on
            jitter = min(MOST_JITTER, wire.debounce // 10)
            if restricts or is_proved or taken + jitter >= self._settles_at.setdefault(wire.pin, taken + wire.debounce):
                self._accept(wire, is_on)

    def _accept(self, wire: Wire, on: bool) -> None:
        self._settles_at.pop(wire.pin, None)
        if on:
            self._accepted |= wire.bit
        else:
            self._accepted &= ~wire.bit
        self._scan.set_input(self._scan.index[wire.name], on)
