"""Reaches devices on a serial port, and emulates that port."""

from __future__ import annotations

import errno
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Annotated, Any, Protocol

from pydantic import Field

from firmware_host.devices.emulated_device import EmulatedDevice
from firmware_host.devices.interface import Missing, PinSetup
from firmware_host.devices.model import Device, DeviceSettings, Hardware, RoundTime, Transport
from firmware_host.devices.transports.header import UART_PINS

ANSWER_WITHIN = 60
"""Milliseconds for the device and the USB adapter. A silent node holds up the others on its port this long."""
MOST_BYTES_AN_ANSWER = 20_000
PORT_TICK = 5
"""Milliseconds of silence after which a read of a serial port gives nothing."""
UART_PORTS = ("/dev/serial0", "/dev/ttyS0", "/dev/ttyAMA0")

Baud = Annotated[int, Field(ge=1200, le=1_000_000)]


class SerialSettings(DeviceSettings):
    port: str = Field(default="", pattern=r"^[^\x00]*$")
    baud: Baud = 9600

    def mistakes(self, name: str) -> Iterator[tuple[str, str]]:
        if not self.port:
            yield "port", f'{name} needs its port, as in port = "/dev/ttyUSB0"'


class SerialPort(Protocol):
    """Has the calls of pyserial that the drivers use. A read gives nothing after `PORT_TICK`."""

    @property
    def in_waiting(self) -> int: ...
    def read(self, size: int = 1, /) -> bytes: ...
    def write(self, data: bytes, /) -> object: ...
    def reset_input_buffer(self) -> None: ...
    def close(self) -> None: ...


class SerialTransport(Transport):
    """Reaches a device that has `SerialSettings`. Its connection is a `SerialLine`."""

    is_slow = True

    def __init__(self, device: Device, parity: str = "none", stop_bits: int = 1) -> None:
        super().__init__(device)
        self.port: str = device.settings.port
        self.baud: int = device.settings.baud
        self.parity, self.stop_bits = parity, stop_bits

    @property
    def bus_name(self) -> str:
        return self.port

    @property
    def location(self) -> str:
        return f"{self.device.address} on {self.port}" if self.device.kind.addresses else f"on {self.port}"

    @property
    def bits_a_byte(self) -> int:
        """Counts the start, data, parity and stop bits."""
        parity_bits = 0 if self.parity == "none" else 1
        return 9 + parity_bits + self.stop_bits

    @property
    def byte_time(self) -> float:
        """Gives the milliseconds that a byte takes."""
        return 1000 * self.bits_a_byte / self.baud

    def open(self) -> SerialPort:
        import serial

        port = self.port
        try:
            opened: SerialPort = serial.Serial(
                port,
                self.baud,
                parity=self.parity[0].upper(),
                stopbits=self.stop_bits,
                timeout=PORT_TICK / 1000,
                write_timeout=1,
                exclusive=True,
            )
        except (OSError, ValueError) as error:
            advice = {
                errno.ENOENT: f'there is no {port}; plug it in, and find its name with "ls /dev/serial/by-id"',
                errno.EACCES: f'{port} may not be used; run "sudo adduser $USER dialout" and log in again',
            }.get(getattr(error, "errno", 0), f'{port} cannot be opened ({error}); "fuser -v {port}" shows who has it')
            raise Missing(errno.ENODEV, advice) from None
        return opened

    def emulate(self, models: Mapping[Device, Any]) -> EmulatedLine:
        return EmulatedLine(list(models.values()), self.byte_time)

    def _connect(self, hardware: Hardware) -> SerialLine:
        return SerialLine(hardware.platform.open(self.device), self.byte_time, hardware)

    def _failure(self, error: Exception) -> str:
        return f"its port has failed ({error}); check the cable"

    def _clash_of_addresses(self, other: Device) -> str | None:
        theirs = other.transport
        assert isinstance(theirs, SerialTransport)
        if (self.device.kind.driver, self.baud, self.parity) != (other.kind.driver, theirs.baud, theirs.parity):
            return "the devices on one port need the same protocol, baud and parity"
        return super()._clash_of_addresses(other)

    @property
    def header_pins(self) -> Mapping[int, str]:
        return dict.fromkeys(UART_PINS, self.port) if self.port in UART_PORTS else {}

    def bit_time(self, i2c_khz: int) -> float:
        return 1000 / self.baud

    def round_time(self, setup: PinSetup, period: int, i2c_khz: int, earlier: Sequence[Device]) -> RoundTime:
        return RoundTime(self.device.kind.bits_a_round(self.device, setup) * self.bit_time(i2c_khz))


def serial_line(hardware: Hardware, device: Device) -> AbstractContextManager[SerialLine]:
    """Lends the device's line. Raising `Silent` leaves the port open, as opening it resets an Arduino."""
    return device.transport.connection(hardware)


class SerialLine:
    """Sends and listens, with time limits that follow from the baud rate and the length of what is sent and awaited."""

    def __init__(self, port: SerialPort, byte_time: float, hardware: Hardware) -> None:
        self._port, self.byte_time = port, byte_time
        self._clock, self._pause = hardware.clock, hardware.pause
        self._sent_at = 0.0
        """When all that has been written will have left the wire. A write returns long before that."""

    @property
    def still_to_send(self) -> float:
        """Gives the milliseconds until all that has been written has left the wire."""
        return max(self._sent_at - self._clock(), 0)

    def send(self, data: bytes) -> None:
        self._sent_at = max(self._sent_at, self._clock()) + len(data) * self.byte_time
        self._port.write(data)

    def wait_until_sent(self) -> None:
        self._pause(self.still_to_send / 1000)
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
            data = self._port.read(self._port.in_waiting or 1)
            if data:
                most -= len(data)
                yield data
            else:
                silences -= 1

    def take_waiting(self) -> bytes:
        waiting = self._port.in_waiting
        return self._port.read(waiting) if waiting else b""

    def forget_waiting(self) -> None:
        self._port.reset_input_buffer()

    def close(self) -> None:
        self._port.close()


class EmulatedLine:
    """Emulates a serial line behind the calls of pyserial. Every node hears all that is sent.

    Bytes take their time on it, by a clock of the line's own.
    """

    def __init__(self, nodes: list[EmulatedDevice], byte_time: float) -> None:
        self.nodes, self.byte_time = nodes, byte_time
        self.damage: Callable[[bytes], bytes] | None = None
        """Befalls the next answer."""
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
        """Does nothing: the nodes keep their state, as real ones do."""
