"""C/MRI nodes (NMRA LCS-9.10.1): SMINI, SUSIC and cpNode. Bits count from 1, as in JMRI."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from firmware_host.devices.hardware import Hardware, Silent
from firmware_host.devices.interface import (
    NO_REASONS,
    NO_VALUES,
    Device,
    DeviceKind,
    Pin,
    PinSetup,
    Reading,
    Reasons,
    Values,
    Wiring,
)
from firmware_host.devices.pin_names import numbered_pin
from firmware_host.devices.settings import DeviceTable

SYN, STX, ETX, DLE = 0xFF, 0x02, 0x03, 0x10
FIRST_ADDRESS = ord("A")
STOP_BITS = 2
FRAMING = 6
"""The bytes of a frame beside its data."""
MOST_BYTES_OF_NOISE = 2000
_CARD_CODES = {"none": 0, "in": 1, "out": 2}


def frame(node: int, kind: str, data: Iterable[int] = ()) -> bytes:
    escaped = (each for byte in data for each in ((DLE, byte) if byte in (STX, ETX, DLE) else (byte,)))
    return bytes([SYN, SYN, STX, FIRST_ADDRESS + node, ord(kind), *escaped, ETX])


def frames_in(stream: Iterable[int]) -> Iterator[tuple[int, str, bytes]]:
    """Each as its node, kind and data. A bare STX within a frame is data, as some nodes do not escape it."""
    body: bytearray | None = None
    before, escaped = 0, False
    for byte in stream:
        if body is None:
            body, before = bytearray() if (before, byte) == (SYN, STX) else None, byte
        elif escaped or byte not in (DLE, ETX):
            body.append(byte)
            escaped = False
        elif byte == DLE:
            escaped = True
        else:
            if len(body) >= 2:
                yield body[0] - FIRST_ADDRESS, chr(body[1]), bytes(body[2:])
            body = None


def sizes(settings: DeviceTable) -> tuple[int, int]:
    """Bytes of input, and of output."""
    if settings.driver == "susic":
        return settings.cards.count("in") * settings.card_bits // 8, settings.cards.count(
            "out"
        ) * settings.card_bits // 8
    return (3, 6) if settings.driver == "smini" else (settings.input_bytes, settings.output_bytes)


def initialisation(settings: DeviceTable) -> list[int]:
    if settings.driver == "smini":
        return [ord("M"), 0, 0, 0]
    if settings.driver == "cpnode":
        return [ord("C"), 0, 0, 0, 0, *sizes(settings), *[SYN] * 6]
    groups = [settings.cards[first : first + 4] for first in range(0, len(settings.cards), 4)]
    codes = [sum(_CARD_CODES[card] << 2 * place for place, card in enumerate(group)) for group in groups]
    return [ord("X" if settings.card_bits == 32 else "N"), 0, 0, len(groups), *codes]


class Cmri:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._hardware, self._device, self._setup = hardware, device, setup
        self._bits = {pin: int(name.name) - 1 for pin, name in setup.names.items()}
        self._input_bytes, self._output_bytes = sizes(device.settings)
        self._outputs = b""
        self._inputs: int | None = None
        self._has_sent_outputs = False
        """Since the last poll."""
        self._may_be_setting_up = False

    def start(self, held: Values = NO_VALUES) -> Values:
        """A node may be deaf for a while after its initialisation, so every other try only asks it."""
        self._inputs = None
        self._may_be_setting_up = not self._may_be_setting_up
        if self._may_be_setting_up:
            self._send(frame(self._device.address, "I", initialisation(self._device.settings)))
        self.write(values := {**self._setup.safe, **held})
        self._poll()
        self._may_be_setting_up = False
        return values

    def read(self) -> Reading:
        """A reply has no checksum, so a change counts only if two of three polls agree on it."""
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
        """Outputs get no answer, but a node that answers a poll has heard them."""
        self._poll()
        return NO_REASONS

    def _send(self, data: bytes) -> None:
        with self._hardware.line(self._device, STOP_BITS) as line:
            line.send(data)
            line.wait_until_sent()

    def _poll(self) -> int:
        node = self._device.address
        with self._hardware.line(self._device, STOP_BITS) as line:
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


def _pin(settings: DeviceTable, text: str, is_input: bool) -> Pin:
    word, size = ("input", sizes(settings)[0]) if is_input else ("output", sizes(settings)[1])
    return numbered_pin(text, {word: range(1, 8 * size + 1)})


def _kind(name: str, *keys: str) -> DeviceKind:
    return DeviceKind(
        name,
        Wiring.SERIAL,
        Cmri,
        named_pin=_pin,
        addresses=range(128),
        keys=frozenset({"address", *keys}),
        baud=19200,
        bits_a_round=lambda device, _: 11 * (3 * FRAMING + sum(sizes(device.settings))),
    )


SMINI, SUSIC, CPNODE = (
    _kind("smini"),
    _kind("susic", "cards", "card_bits"),
    _kind("cpnode", "input_bytes", "output_bytes"),
)
