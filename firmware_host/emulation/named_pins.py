"""What emulated devices with named pins have in common."""

from __future__ import annotations

from collections.abc import Collection

from firmware_host.devices.interface import Pin


class NamedPins:
    busy_for = 0.0
    """Milliseconds before it begins its latest answer."""

    def __init__(self) -> None:
        self.connected = True
        self.inputs: dict[str, bool] = {}
        self.outputs: dict[str, int | str] = {}

    def fit(self, pins: Collection[Pin]) -> None:
        """Gives it what its owner would have set up for these."""

    def pass_time(self, time: float) -> None:
        """In milliseconds, while its driver waits."""

    def drive(self, pin: Pin, level: bool | None) -> None:
        self.inputs[str(pin)] = bool(level)

    def output(self, pin: Pin) -> int | str | None:
        return self.outputs.get(str(pin))

    def reset(self) -> None:
        """As after a dip in its supply."""
        self.outputs.clear()

    def hear(self, data: bytes) -> bytes:
        """Gives its answer."""
        return b""
