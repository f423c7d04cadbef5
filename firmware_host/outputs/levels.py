"""The values of outputs that follow their order at once: on, off, dimmed, flashing, or an aspect."""

from __future__ import annotations

from firmware_host.iomap.drives import Aspects, Steady
from firmware_host.iomap.model import Wire

FLASH_PERIOD = 800
"""75 flashes a minute, all in step."""
STOP_ASPECT = 0


def in_dark_phase(now: int) -> bool:
    return now % FLASH_PERIOD >= FLASH_PERIOD // 2


class SteadyLevels:
    """Gives the values for the pin of a lamp, a relay or a stall motor."""

    def __init__(self, wire: Wire) -> None:
        assert isinstance(wire.drive, Steady)
        self.off = wire.level(0)
        self._bright = wire.level(wire.drive.bright)
        self._dimmed = wire.level(wire.drive.dimmed or 0)

    def on(self, now: int, *, flashing: bool, dimmed: bool) -> int:
        if flashing and in_dark_phase(now):
            return self.off
        return self._dimmed if dimmed else self._bright


def aspect_values(drive: Aspects) -> dict[str, int]:
    """Gives the value for each aspect, by its name. The first is `STOP_ASPECT`."""
    return {aspect: value for value, aspect in enumerate(drive.codes)}
