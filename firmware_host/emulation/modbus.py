"""A Modbus RTU relay board with functions 1, 2 and 5. It ignores a request with a wrong checksum."""

from __future__ import annotations

import struct

from firmware_host.devices.interface import Pin
from firmware_host.emulation.named_pins import NamedPins

READ_COILS, READ_INPUTS, WRITE_COIL = 1, 2, 5
ILLEGAL_FUNCTION = 1


def with_checksum(frame: bytes) -> bytes:
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return frame + crc.to_bytes(2, "little")


class EmulatedModbusBoard(NamedPins):
    def __init__(self, address: int) -> None:
        super().__init__()
        self._address = address

    def output(self, pin: Pin) -> int | str:
        """A relay that has not been set is down."""
        return super().output(pin) or 0

    def hear(self, data: bytes) -> bytes:
        if len(data) != 8 or data[0] != self._address or data != with_checksum(data[:6]):
            return b""
        function, first, number = struct.unpack(">xBHH", data[:6])
        if function == WRITE_COIL:
            self.outputs[f"coil {first}"] = bool(number)
            return data
        if function not in (READ_COILS, READ_INPUTS):
            return with_checksum(bytes([self._address, function | 0x80, ILLEGAL_FUNCTION]))
        kind, pins = ("coil", self.outputs) if function == READ_COILS else ("input", self.inputs)
        bits = sum(bool(pins.get(f"{kind} {first + at}")) << at for at in range(number))
        length = (number + 7) // 8
        return with_checksum(bytes([self._address, function, length]) + bits.to_bytes(length, "little"))
