"""This is the base of emulated devices that keep their pins by name."""

from __future__ import annotations

from collections.abc import Collection

from firmware_host.devices.interface import Pin


class EmulatedDevice:
    """Keeps the level of each input and the value of each output, under the text of its pin."""

    busy_for = 0.0
    """Milliseconds before it begins its latest answer."""

    def __init__(self) -> None:
        self.connected = True
        self.inputs: dict[str, bool] = {}
        self.outputs: dict[str, int | str] = {}

    def fit(self, pins: Collection[Pin]) -> None:
        """Gives it what its owner would have set up for these."""

    def pass_time(self, time: float) -> None:
        """Lets milliseconds go by, while its driver waits."""

    def drive(self, pin: Pin, level: bool | None) -> None:
        """Does to an input what the outside does. None leaves it open."""
        self.inputs[str(pin)] = bool(level)

    def output(self, pin: Pin) -> int | str | None:
        return self.outputs.get(str(pin))

    def reset(self) -> None:
        """Forgets its outputs, as after a dip in its supply."""
        self.outputs.clear()

    def hear(self, data: bytes) -> bytes:
        """Takes bytes from its serial line, and gives its answer."""
        return b""

    def close(self) -> None:
        """Keeps its state, as a real device does when its connection is closed."""
