"""Drives a Modbus RTU relay board, with the frames of pymodbus. Coils and discrete inputs count from 0."""

from __future__ import annotations

import logging
import struct
from typing import TYPE_CHECKING, Annotated, Literal

from firmware_host.devices.emulated_device import EmulatedDevice
from firmware_host.devices.interface import (
    NO_VALUES,
    Pin,
    PinSetup,
    Reading,
    Silent,
    Values,
    changed_pins,
    numbered_pin,
    word_of,
)
from firmware_host.devices.model import BusAddress, Device, DeviceKind, Hardware
from firmware_host.devices.transports.serial_line import SerialLine, SerialSettings, SerialTransport, serial_line
from interlocking.text.toml_file import AnyCase

if TYPE_CHECKING:
    from pymodbus.pdu import ModbusPDU

MOST_BITS = 256
TRIES = 3
LONGEST_FRAME, REQUEST_BYTES, REPLY_BYTES = 256, 8, 5
"""A reply to a read has its bits besides."""
GAP_BYTES, SHORTEST_GAP = 3.5, 1.75
"""The silence between frames, in bytes and in milliseconds."""
ERROR_FLAG = 0x80
_NOT_OBEYED = "its relays do not stay as they are set; check its power supply, and that nothing else works it"


class ModbusSettings(SerialSettings):
    address: BusAddress | None = None
    parity: Annotated[Literal["none", "even", "odd"], AnyCase] = "none"


class Garbled(Silent):
    def __init__(self) -> None:
        super().__init__("its answers are garbled; check its baud rate, parity, wires and terminators")


class Modbus:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        from pymodbus.framer import FramerRTU
        from pymodbus.pdu import DecodePDU, bit_message

        logging.getLogger("pymodbus").setLevel(logging.CRITICAL)
        self._framer, self._requests = FramerRTU(DecodePDU(is_server=False)), bit_message
        self._hardware, self._device, self._setup = hardware, device, setup
        self._numbers = {pin: int(name.name) for pin, name in setup.names.items()}
        self._values: Values = {}
        self._wrong: frozenset[int] = frozenset()
        """The coils that were not as set at the last reading."""
        self._has_answered = False

    def start(self, held: Values = NO_VALUES) -> Values:
        """Makes the coils safe. Those that are so already are not written, as other boards would have to wait."""
        self._has_answered = False
        self._values = self._coils()
        values = {**self._setup.safe, **{pin: self._values[pin] for pin in held}}
        self.write(values)
        if self._coils() != values:
            raise Silent(_NOT_OBEYED)
        self._wrong = frozenset()
        self._inputs()
        return values

    def read(self) -> Reading:
        """Reads the inputs, and checks the coils.

        Only a reset drops all relays together. With just one up, that cannot be told from a command.
        """
        meant, self._values = self._values, self._coils()
        foreign = frozenset(pin for pin, on in self._values.items() if on != bool(meant[pin]))
        was_wrong, self._wrong, notices = self._wrong, foreign, []
        if foreign & was_wrong:
            raise Silent(_NOT_OBEYED)
        if foreign and not any(self._values.values()):
            if len(foreign) > 1:
                self.write({**self._setup.safe, **dict.fromkeys(self._setup.lone_motors, 0)})
                raise Silent("it has reset, as all its relays have dropped; check its power supply")
            notices.append("its only relay that was up has dropped; if nobody else works it, check its power supply")
        taken = self._hardware.clock()
        return Reading(self._inputs(), foreign=foreign, taken=taken, notices=notices)

    def write(self, values: Values) -> None:
        """Writes the coils one by one, which every board understands, and which leaves others' coils alone."""
        for pin in changed_pins(self._values, values, self._setup):
            request = self._requests.WriteSingleCoilRequest(address=self._numbers[pin], bits=[bool(values[pin])])
            self._ask(request, REQUEST_BYTES)
        self._values = values

    def _inputs(self) -> int:
        return word_of(self._bits(self._requests.ReadDiscreteInputsRequest, self._setup.input_pins))

    def _coils(self) -> Values:
        return {pin: int(on) for pin, on in self._bits(self._requests.ReadCoilsRequest, list(self._setup.safe)).items()}

    def _bits(self, request: type[ModbusPDU], pins: list[int]) -> dict[int, bool]:
        if not pins:
            return {}
        count = max(self._numbers[pin] for pin in pins) + 1
        bits = self._ask(request(address=0, count=count), REPLY_BYTES + _bytes_for(count)).bits
        if len(bits) < count:
            raise Silent
        return {pin: bits[self._numbers[pin]] for pin in pins}

    def _ask(self, request: ModbusPDU, length: int) -> ModbusPDU:
        """Sends a request until it is answered.

        A bad checksum is known at once. Silence costs the whole time limit, so it gets only one more try.
        """
        request.dev_id = self._device.address
        tries = TRIES
        silences = 2 if self._has_answered else 1
        with serial_line(self._hardware, self._device) as line:
            while True:
                try:
                    reply = self._exchange(line, request, length)
                    break
                except Silent as failure:
                    tries -= 1
                    if not isinstance(failure, Garbled):
                        silences -= 1
                    if not tries or not silences:
                        raise
        self._has_answered = True
        if reply.isError():
            raise Silent("it refuses a coil or input of the wiring list; check their numbers, which count from 0")
        return reply

    def _exchange(self, line: SerialLine, request: ModbusPDU, length: int) -> ModbusPDU:
        """Sends a request once, and gives the reply. The board does not answer a request that is garbled."""
        from pymodbus.exceptions import ModbusException

        self._hardware.pause(max(GAP_BYTES * line.byte_time, SHORTEST_GAP) / 1000)
        line.forget_waiting()
        line.send(self._framer.buildFrame(request))
        heard = b""
        for data in line.listen(length, most=LONGEST_FRAME):
            heard += data
            try:
                used, reply = self._framer.handleFrame(heard, request.dev_id, 0)
            except ModbusException:
                raise Garbled from None
            if reply and reply.function_code & ~ERROR_FLAG == request.function_code:
                return reply
            if used and len(heard) >= length:
                break
        raise Garbled if heard else Silent


def _bytes_for(bits: int) -> int:
    return (bits + 7) // 8


def _bits_a_round(device: Device, setup: PinSetup) -> int:
    """Counts a read of the inputs, a read of the coils and the write of one, each with its two gaps."""
    gaps, length = round(2 * GAP_BYTES), 0
    for pins in filter(None, (setup.input_pins, list(setup.safe))):
        length += REQUEST_BYTES + gaps + REPLY_BYTES + _bytes_for(max(int(setup.names[pin].name) for pin in pins) + 1)
    if setup.safe:
        length += 2 * REQUEST_BYTES + gaps
    return length * _transport(device).bits_a_byte


def _transport(device: Device) -> SerialTransport:
    return SerialTransport(device, parity=device.settings.parity)


def _pin(settings: ModbusSettings, text: str, is_input: bool) -> Pin:
    return numbered_pin(text, {"input" if is_input else "coil": range(MOST_BITS)})


READ_COILS, READ_INPUTS, WRITE_COIL = 1, 2, 5
ILLEGAL_FUNCTION = 1


def with_checksum(frame: bytes) -> bytes:
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 if crc & 1 else crc >> 1
    return frame + crc.to_bytes(2, "little")


class EmulatedModbusBoard(EmulatedDevice):
    """Emulates a board with functions 1, 2 and 5. It ignores a request with a wrong checksum."""

    def __init__(self, address: int) -> None:
        super().__init__()
        self._address = address

    def output(self, pin: Pin) -> int | str:
        """Gives a relay's state. One that has not been set is down."""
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


KIND = DeviceKind(
    name="modbus",
    settings=ModbusSettings,
    transport=_transport,
    driver=Modbus,
    emulation=lambda device: EmulatedModbusBoard(device.address),
    rank=12,
    addresses=range(1, 256),  # The standard ends at 247, but some boards come set to 255.
    named_pin=_pin,
    bits_a_round=_bits_a_round,
    writes_pin_by_pin=True,
)
