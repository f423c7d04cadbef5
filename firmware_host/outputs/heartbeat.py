"""The pins that keep the master relay up for as long as they toggle."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from firmware_host.buses.device_link import DeviceLink


class Heartbeat:
    """Toggles the heartbeat's pins for as long as its owner is sure of the outputs."""

    def __init__(
        self,
        pins: Iterable[tuple[DeviceLink, int]],
        *,
        may_beat: Callable[[], bool],
        least_interval: float,
        set_pin: Callable[[DeviceLink, int, int], None],
    ) -> None:
        """Takes what stops it, the fewest milliseconds between two edges, and the way to give a pin its level."""
        self._pins = list(pins)
        self._may_beat, self._least_interval, self._set_pin = may_beat, least_interval, set_pin
        self._due: float = 0

    def beat(self, now: float) -> None:
        """Toggles each pin away from the level that it last took, so that a late write costs no edge."""
        if not self._pins or now < self._due:
            return
        self._due = now + self._least_interval
        if self._may_beat():
            for link, pin in self._pins:
                written = link.written or link.wanted
                self._set_pin(link, pin, 0 if written[pin] else 1)
