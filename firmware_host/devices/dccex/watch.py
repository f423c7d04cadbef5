"""Asking DCC-EX for its list of devices again. It tells of an expander's death in one line, which may be lost."""

from __future__ import annotations

from firmware_host.devices.dccex.expanders import LIST_DEVICES, Expanders
from firmware_host.devices.dccex.messages import Conversation
from firmware_host.devices.dccex.sensors import Sensors
from firmware_host.devices.hardware import Hardware

LIST_WITHIN = 3000
"""Milliseconds. Before it lists its devices it searches its I2C bus."""
LIST_EVERY = 2000
SHARE_TO_LIST = 0.4
"""Of `stale_after`. No sensor is read meanwhile, so a list that takes longer is asked for only at the start."""


class Watch:
    def __init__(self, station: Conversation, expanders: Expanders, sensors: Sensors, hardware: Hardware) -> None:
        self._station, self._expanders, self._sensors, self._clock = station, expanders, sensors, hardware.clock
        self._longest = SHARE_TO_LIST * hardware.stale_after
        self._asked_at, self._takes = 0, LIST_WITHIN

    @property
    def is_kept(self) -> bool:
        return self._expanders.are_listed and self._takes <= self._longest

    @property
    def is_due(self) -> bool:
        return self.is_kept and self._clock() >= self._asked_at + LIST_EVERY

    @property
    def suspects(self) -> int:
        """The inputs that count as still active until the next list."""
        return self._sensors.suspects if self.is_kept else 0

    @property
    def warning(self) -> str | None:
        if self.is_kept or not self._sensors.may_fail_to_clear:
            return None
        cause = "is slow to list" if self._expanders.are_listed else "does not list"
        return (
            f"it {cause} its devices (<{LIST_DEVICES}>), so a dead expander may go unnoticed, and its sections would "
            "read clear; wire detectors to be active when their section is clear"
        )

    def ask(self) -> None:
        began, self._sensors.gone_inactive = self._clock(), set()
        self._station.ask(LIST_DEVICES, within=LIST_WITHIN)
        self._asked_at = self._clock()
        self._takes = min(self._takes, self._asked_at - began)
