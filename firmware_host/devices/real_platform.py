"""This is the real machine, on which each transport opens its own bus."""

from __future__ import annotations

import time
from typing import Any

from firmware_host.devices.model import Device


class RealPlatform:
    def open(self, device: Device) -> Any:
        return device.transport.open()

    def pause(self, seconds: float) -> None:
        time.sleep(seconds)
