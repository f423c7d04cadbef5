"""A serial line with the calls of pyserial. Bytes take their time on it, by a clock of the line's own."""

from __future__ import annotations

from collections.abc import Callable

from firmware_host.devices.interface import PORT_TICK
from firmware_host.emulation.named_pins import NamedPins


class EmulatedLine:
    """Every node hears all that is sent."""

    def __init__(self) -> None:
        self.nodes: list[NamedPins] = []
        self.damage: Callable[[bytes], bytes] | None = None
        """Befalls the next answer."""
        self.byte_time = 0.0
        self.now = 0.0
        """The milliseconds for which its driver has waited."""
        self._waiting = bytearray()
        self._ready_at = 0.0

    def pass_time(self, time: float) -> None:
        self.now += time
        for node in self.nodes:
            node.pass_time(time)

    def write(self, data: bytes) -> None:
        nodes = [node for node in self.nodes if node.connected]
        answer = b"".join(node.hear(data) for node in nodes)
        if answer and self.damage:
            answer, self.damage = self.damage(answer), None
        self._waiting += answer
        busy = max((node.busy_for for node in nodes), default=0)
        self._ready_at = max(self._ready_at, self.now) + (len(data) + len(answer)) * self.byte_time + busy

    @property
    def in_waiting(self) -> int:
        return len(self._waiting) if self.now >= self._ready_at else 0

    def read(self, size: int = 1) -> bytes:
        if not self.in_waiting:
            self.pass_time(min(self._ready_at - self.now, PORT_TICK) if self._waiting else PORT_TICK)
        data = bytes(self._waiting[: min(size, self.in_waiting)])
        del self._waiting[: len(data)]
        return data

    def reset_input_buffer(self) -> None:
        self._waiting.clear()

    def close(self) -> None:
        """The nodes keep their state, as real ones do."""
