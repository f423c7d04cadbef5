"""A Modbus RTU relay board, with the frames of pymodbus. Coils and discrete inputs count from 0."""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING

from firmware_host.devices.gpio import changed_pins
from firmware_host.devices.hardware import Hardware, Silent
from firmware_host.devices.interface import (
    NO_VALUES,
    Device,
    DeviceKind,
    Pin,
    PinSetup,
    Reading,
    Values,
    Wiring,
    word_of,
)
from firmware_host.devices.pin_names import numbered_pin
from firmware_host.devices.serial_line import SerialLine
from firmware_host.devices.settings import DeviceTable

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
        """Coils that are safe already are not written, as the other boards on the line would have to wait."""
        self._has_answered = False
        self._values = self._coils()
        self.write(values := {**self._setup.safe, **{pin: self._values[pin] for pin in held}})
        if self._coils() != values:
            raise Silent(_NOT_OBEYED)
        self._wrong = frozenset()
        self._inputs()
        return values

    def read(self) -> Reading:
        """Only a reset drops all relays together. With just one up, that cannot be told from a command."""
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
        """One by one, which every board understands, and which leaves alone the coils that are not ours."""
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
        if len(bits := self._ask(request(address=0, count=count), REPLY_BYTES + _bytes_for(count)).bits) < count:
            raise Silent
        return {pin: bits[self._numbers[pin]] for pin in pins}

    def _ask(self, request: ModbusPDU, length: int) -> ModbusPDU:
        """A bad checksum is known at once. Silence costs the whole time limit, so it gets only one more try."""
        request.dev_id = self._device.address
        tries, silences = TRIES, 2 if self._has_answered else 1
        with self._hardware.line(self._device, stop_bits=1) as line:
            while True:
                try:
                    reply = self._exchange(line, request, length)
                    break
                except Silent as failure:
                    tries -= 1
                    silences -= not isinstance(failure, Garbled)
                    if not tries or not silences:
                        raise
        self._has_answered = True
        if reply.isError():
            raise Silent("it refuses a coil or input of the wiring list; check their numbers, which count from 0")
        return reply

    def _exchange(self, line: SerialLine, request: ModbusPDU, length: int) -> ModbusPDU:
        """Whichever way a request is garbled, the board does not answer it."""
        from pymodbus.exceptions import ModbusException

        self._hardware.platform.pause(max(GAP_BYTES * line.byte_time, SHORTEST_GAP) / 1000)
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
    """A read of the inputs, a read of the coils and the write of one, each with its two gaps."""
    gaps, length = round(2 * GAP_BYTES), 0
    for pins in filter(None, (setup.input_pins, list(setup.safe))):
        length += REQUEST_BYTES + gaps + REPLY_BYTES + _bytes_for(max(int(setup.names[pin].name) for pin in pins) + 1)
    length += (2 * REQUEST_BYTES + gaps) * bool(setup.safe)
    return length * (10 + (device.settings.parity != "none"))


def _pin(settings: DeviceTable, text: str, is_input: bool) -> Pin:
    return numbered_pin(text, {"input" if is_input else "coil": range(MOST_BITS)})


MODBUS = DeviceKind(
    "modbus",
    Wiring.SERIAL,
    Modbus,
    named_pin=_pin,
    addresses=range(1, 256),  # The standard ends at 247, but some boards come set to 255.
    keys=frozenset({"address", "parity"}),
    baud=9600,
    bits_a_round=_bits_a_round,
    writes_pin_by_pin=True,
)
