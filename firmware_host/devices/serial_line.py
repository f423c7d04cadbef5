"""A serial port whose time limits follow from its baud rate, and from the length of what is sent and awaited."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from firmware_host.devices.interface import PORT_TICK, Device, Platform

ANSWER_WITHIN = 60
"""Milliseconds for the device and the USB adapter. A silent node holds up the others on its port this long."""
MOST_BYTES_AN_ANSWER = 20_000


def byte_time(device: Device, stop_bits: int) -> float:
    """In milliseconds, with the start, parity and stop bits."""
    return 1000 * (9 + (device.settings.parity != "none") + stop_bits) / device.baud


class SerialLine:
    def __init__(self, platform: Platform, device: Device, stop_bits: int, clock: Callable[[], int]) -> None:
        self._platform, self._clock = platform, clock
        self._port = platform.open_serial(device, stop_bits)
        self.byte_time = byte_time(device, stop_bits)
        self._sent_at = 0.0
        """When all that has been written will have left the wire. A write returns long before that."""

    @property
    def still_to_send(self) -> float:
        """In milliseconds."""
        return max(self._sent_at - self._clock(), 0)

    def send(self, data: bytes) -> None:
        self._sent_at = max(self._sent_at, self._clock()) + len(data) * self.byte_time
        self._port.write(data)

    def wait_until_sent(self) -> None:
        self._platform.pause(self.still_to_send / 1000)
        self._sent_at = 0

    def listen(
        self, length: int = 0, within: float = ANSWER_WITHIN, most: int = MOST_BYTES_AN_ANSWER
    ) -> Iterator[bytes]:
        """Gives what comes in, until an answer of that length is overdue or there have been `most` bytes.

        Only silence is counted, so a busy machine does not take its own delay for the device's.
        """
        silences = math.ceil((self.still_to_send + within + length * self.byte_time) / PORT_TICK)
        self._sent_at = 0
        while silences > 0 and most > 0:
            if data := self._port.read(self._port.in_waiting or 1):
                most -= len(data)
                yield data
            else:
                silences -= 1

    def take_waiting(self) -> bytes:
        return self._port.read(waiting) if (waiting := self._port.in_waiting) else b""

    def forget_waiting(self) -> None:
        self._port.reset_input_buffer()

    def close(self) -> None:
        self._port.close()
