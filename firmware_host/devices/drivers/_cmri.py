"""Speaks C/MRI (NMRA LCS-9.10.1) for each kind of node. Bits count from 1, as in JMRI."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from itertools import chain

from firmware_host.devices.emulated_device import EmulatedDevice
from firmware_host.devices.interface import (
    NO_REASONS,
    NO_VALUES,
    Pin,
    PinSetup,
    Reading,
    Reasons,
    Silent,
    Values,
    numbered_pin,
)
from firmware_host.devices.model import BusAddress, Device, DeviceKind, Hardware
from firmware_host.devices.transports.serial_line import Baud, SerialSettings, SerialTransport, serial_line

SYN, STX, ETX, DLE = 0xFF, 0x02, 0x03, 0x10
FIRST_ADDRESS = ord("A")
STOP_BITS = 2
FRAMING = 6
"""The bytes of a frame beside its data."""
MOST_BYTES_OF_NOISE = 2000


class CmriSettings(SerialSettings):
    """Holds the keys that all nodes have. Each kind of node adds its size and its initialisation."""

    baud: Baud = 19200
    address: BusAddress | None = None

    @abstractmethod
    def sizes(self) -> tuple[int, int]:
        """Counts its bytes of input, and of output."""

    @abstractmethod
    def initialisation(self) -> list[int]:
        """Gives the data of the frame that sets it up."""


def frame(node: int, kind: str, data: Iterable[int] = ()) -> bytes:
    escaped = []
    for byte in data:
        if byte in (STX, ETX, DLE):
            escaped.append(DLE)
        escaped.append(byte)
    return bytes([SYN, SYN, STX, FIRST_ADDRESS + node, ord(kind), *escaped, ETX])


def frames_in(stream: Iterable[int]) -> Iterator[tuple[int, str, bytes]]:
    """Gives each frame as its node, kind and data. A bare STX within one is data, as some nodes do not escape it."""
    body: bytearray | None = None
    before, escaped = 0, False
    for byte in stream:
        if body is None:
            if (before, byte) == (SYN, STX):
                body = bytearray()
            before = byte
        elif escaped or byte not in (DLE, ETX):
            body.append(byte)
            escaped = False
        elif byte == DLE:
            escaped = True
        else:
            if len(body) >= 2:
                yield body[0] - FIRST_ADDRESS, chr(body[1]), bytes(body[2:])
            body = None


class Cmri:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._hardware, self._device, self._setup = hardware, device, setup
        self._bits = {pin: int(name.name) - 1 for pin, name in setup.names.items()}
        self._input_bytes, self._output_bytes = device.settings.sizes()
        self._outputs = b""
        self._inputs: int | None = None
        self._has_sent_outputs = False
        """Since the last poll."""
        self._may_be_setting_up = False

    def start(self, held: Values = NO_VALUES) -> Values:
        """Initialises the node. It may be deaf for a while after that, so every other try only asks it."""
        self._inputs = None
        self._may_be_setting_up = not self._may_be_setting_up
        if self._may_be_setting_up:
            self._send(frame(self._device.address, "I", self._device.settings.initialisation()))
        values = {**self._setup.safe, **held}
        self.write(values)
        self._poll()
        self._may_be_setting_up = False
        return values

    def read(self) -> Reading:
        """Polls the node. A reply has no checksum, so a change counts only if two of three polls agree on it."""
        if not self._has_sent_outputs:
            self._send(self._outputs)  # Nor has this, and a node that has reset says nothing of it.
        self._has_sent_outputs = False
        taken, bits = self._hardware.clock(), self._poll()
        if bits != self._inputs:
            taken, second = self._hardware.clock(), self._poll()
            if second != bits:
                third = self._poll()
                bits = bits & second | bits & third | second & third
        self._inputs = bits
        return Reading(sum((bits >> self._bits[pin] & 1) << pin for pin in self._setup.input_pins), taken=taken)

    def write(self, values: Values) -> None:
        bits = sum(1 << self._bits[pin] for pin, value in values.items() if value)
        self._outputs = frame(self._device.address, "T", bits.to_bytes(self._output_bytes, "little"))
        self._send(self._outputs)
        self._has_sent_outputs = True

    def confirm(self) -> Reasons:
        """Polls the node. Outputs get no answer, but a node that answers a poll has heard them."""
        self._poll()
        return NO_REASONS

    def _send(self, data: bytes) -> None:
        with serial_line(self._hardware, self._device) as line:
            line.send(data)
            line.wait_until_sent()

    def _poll(self) -> int:
        node = self._device.address
        with serial_line(self._hardware, self._device) as line:
            for _ in range(2 if self._inputs is not None else 1):
                line.forget_waiting()
                line.send(frame(node, "P"))
                heard = chain.from_iterable(line.listen(FRAMING + self._input_bytes, most=MOST_BYTES_OF_NOISE))
                data = next((data for *head, data in frames_in(heard) if head == [node, "R"]), None)
                if data is not None and len(data) == self._input_bytes:
                    return int.from_bytes(data, "little")
                line.send(self._outputs)  # It may have taken the poll for the tail of its outputs.
            if data is None:
                raise Silent
            raise Silent(f"it sends {len(data)} bytes of input, and not {self._input_bytes}; check its settings")


def _pin(settings: CmriSettings, text: str, is_input: bool) -> Pin:
    input_bytes, output_bytes = settings.sizes()
    word, size = ("input", input_bytes) if is_input else ("output", output_bytes)
    return numbered_pin(text, {word: range(1, 8 * size + 1)})


def _all_pins(settings: CmriSettings) -> Iterator[tuple[Pin, bool]]:
    for word, size in zip(("input", "output"), settings.sizes(), strict=True):
        for bit in range(8 * size):
            yield Pin(word, str(bit + 1)), word == "input"


_FRAME = re.compile(rb"\xff\xff\x02(.)(.)((?:\x10.|[^\x03\x10])*)\x03", re.DOTALL)


class EmulatedCmriNode(EmulatedDevice):
    """Emulates a node. Like a classic one it waits to be initialised, and like ArduinoCMRI it does not escape STX."""

    def __init__(self, node: int, input_bytes: int) -> None:
        super().__init__()
        self._address, self._input_bytes = bytes([65 + node]), input_bytes
        self.initialised = False

    def reset(self) -> None:
        super().reset()
        self.initialised = False

    def hear(self, data: bytes) -> bytes:
        answer = b""
        for address, kind, escaped in _FRAME.findall(data):
            if address != self._address:
                continue
            if kind == b"I":
                self.initialised = True
            elif self.initialised and kind == b"T":
                plain = re.sub(rb"\x10(.)", rb"\1", escaped, flags=re.DOTALL)
                self.outputs = {f"output {bit + 1}": plain[bit // 8] >> bit % 8 & 1 for bit in range(8 * len(plain))}
            elif self.initialised and kind == b"P":
                bits = sum(on << int(name.split()[1]) - 1 for name, on in self.inputs.items())
                body = re.sub(rb"[\x03\x10]", b"\x10\\g<0>", bits.to_bytes(self._input_bytes, "little"))
                answer += b"\xff\xff\x02" + address + b"R" + body + b"\x03"
        return answer


def cmri_kind(name: str, settings: type[CmriSettings], rank: int) -> DeviceKind:
    return DeviceKind(
        name=name,
        settings=settings,
        transport=lambda device: SerialTransport(device, stop_bits=STOP_BITS),
        driver=Cmri,
        emulation=lambda device: EmulatedCmriNode(device.address, input_bytes=device.settings.sizes()[0]),
        rank=rank,
        addresses=range(128),
        named_pin=_pin,
        all_named_pins=_all_pins,
        bits_a_round=lambda device, setup: 11 * (3 * FRAMING + sum(device.settings.sizes())),
    )
