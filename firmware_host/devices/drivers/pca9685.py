"""Drives the PCA9685, which has sixteen PWM outputs for servos and lamps (NXP)."""

from __future__ import annotations

import errno

from firmware_host.devices.interface import FULL_DUTY, NO_VALUES, PinSetup, Reading, Takes, Values, changed_pins
from firmware_host.devices.model import Device, DeviceKind, Hardware
from firmware_host.devices.transports.i2c import I2cSettings, I2cTransport, Registers

MODE1, MODE2, FIRST_CHANNEL, PRE_SCALE = 0x00, 0x01, 0x06, 0xFE
RESTART, AUTO_INCREMENT, SLEEP, PUSH_PULL, WHOLLY = 0x80, 0x20, 0x10, 0x04, 0x10
ALL_CALL_ADDRESS = 0x70
CLOCKS_A_MICROSECOND = 25
FOR_SERVOS, FOR_LAMPS = 121, 5
"""Prescales, for 50 Hz and 1 kHz."""


class Pca9685:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._registers, self._pause, self._setup = Registers(hardware, device), hardware.pause, setup
        self._prescale = FOR_SERVOS if setup.servos else FOR_LAMPS
        self._values: Values = {}

    def start(self, held: Values = NO_VALUES) -> Values:
        """Sets the chip up. It sleeps only if it has to: its outputs are then low, which lights an active-low lamp."""
        values = dict(self._setup.safe)
        if held and self._is_set_up():
            values.update(held)
        if self._registers.read(PRE_SCALE, 1) != [self._prescale]:
            self._set(MODE1, AUTO_INCREMENT | SLEEP)
            self._set(PRE_SCALE, self._prescale)
        self._set(MODE1, AUTO_INCREMENT | self._registers.read(MODE1, 1)[0] & SLEEP)
        self._set(MODE2, PUSH_PULL)
        self._values = {}
        self.write(values)
        self._set(MODE1, AUTO_INCREMENT)
        self._pause(0.0005)
        self._set(MODE1, AUTO_INCREMENT | RESTART)
        return values

    def read(self) -> Reading:
        if not self._is_set_up():
            raise OSError(errno.EIO, "it has reset; check its power supply")
        return Reading(0)

    def write(self, values: Values) -> None:
        for pin in changed_pins(self._values, values, self._setup):
            steps = values[pin] or 0
            if pin in self._setup.servos:
                steps = round(steps * CLOCKS_A_MICROSECOND / (self._prescale + 1))
            data = {0: [0, 0, 0, WHOLLY], FULL_DUTY: [0, WHOLLY, 0, 0]}.get(steps, [0, 0, steps & 0xFF, steps >> 8])
            self._registers.write(FIRST_CHANNEL + 4 * pin, data)
        self._values = values

    def _is_set_up(self) -> bool:
        return self._registers.read(MODE1, 1)[0] & ~RESTART == AUTO_INCREMENT

    def _set(self, register: int, value: int) -> None:
        self._registers.write(register, [value])


def _clash(other: Device) -> str | None:
    if other.address != ALL_CALL_ADDRESS:
        return None
    return f"a pca9685 that has just got power answers at {ALL_CALL_ADDRESS:#04x} too, so move the switch to 0x71"


# The emulation has the datasheet's numbers by itself, so that a slip in the driver's is noticed.
_MODE1, _FIRST_CHANNEL, _PRE_SCALE = 0x00, 0x06, 0xFE
_RESTART, _AUTO_INCREMENT, _SLEEP, _WHOLLY = 0x80, 0x20, 0x10, 0x1000


class EmulatedPca9685:
    """Emulates the chip at the level of its registers, without its all-call and sub-addresses."""

    def __init__(self) -> None:
        self.connected = True
        self.reset()

    def reset(self) -> None:
        self.registers = bytearray(256)
        self.registers[:2], self.registers[_PRE_SCALE] = b"\x11\x04", 0x1E
        self.registers[_FIRST_CHANNEL : _FIRST_CHANNEL + 64] = b"\0\0\0\x10" * 16
        self._pointer = 0

    def output(self, pin: int) -> int:
        """Counts for how many of the 4096 steps the pin is high."""
        first = _FIRST_CHANNEL + 4 * pin
        on, off = (int.from_bytes(self.registers[at : at + 2], "little") for at in (first, first + 2))
        if off & _WHOLLY or self.registers[_MODE1] & _SLEEP:
            return 0
        return 4096 if on & _WHOLLY else (off - on) % 4096

    def pulse_width(self, pin: int) -> float:
        """Gives the microseconds for which the pin is high."""
        return self.output(pin) * (self.registers[_PRE_SCALE] + 1) / 25

    def receive(self, data: list[int]) -> None:
        self._pointer = data[0]
        for byte in data[1:]:
            if self._pointer != _PRE_SCALE or self.registers[_MODE1] & _SLEEP:
                self.registers[self._pointer] = byte & ~_RESTART if self._pointer == _MODE1 else byte
            self._move_on()

    def send(self, length: int) -> list[int]:
        data = []
        for _ in range(length):
            data.append(self.registers[self._pointer])
            self._move_on()
        return data

    def _move_on(self) -> None:
        if self.registers[_MODE1] & _AUTO_INCREMENT:
            self._pointer = (self._pointer + 1) % 256


KIND = DeviceKind(
    name="pca9685",
    settings=I2cSettings,
    transport=I2cTransport,
    driver=Pca9685,
    emulation=lambda device: EmulatedPca9685(),
    rank=6,
    addresses=[address for address in range(0x40, 0x78) if address != ALL_CALL_ADDRESS],
    clash=_clash,
    pins=tuple(f"LED{number}" for number in range(16)),
    takes=Takes.DUTY,
    bits_a_round=lambda device, setup: 39 + 56 * min(len(setup.safe), 4),
)
