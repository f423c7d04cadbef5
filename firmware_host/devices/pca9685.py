"""The PCA9685, with sixteen PWM outputs for servos and lamps (NXP)."""

from __future__ import annotations

import errno

from firmware_host.devices.gpio import changed_pins
from firmware_host.devices.hardware import Hardware
from firmware_host.devices.interface import (
    FULL_DUTY,
    NO_VALUES,
    Device,
    DeviceKind,
    PinSetup,
    Reading,
    Takes,
    Values,
    Wiring,
)

MODE1, MODE2, FIRST_CHANNEL, PRE_SCALE = 0x00, 0x01, 0x06, 0xFE
RESTART, AUTO_INCREMENT, SLEEP, PUSH_PULL, WHOLLY = 0x80, 0x20, 0x10, 0x04, 0x10
ALL_CALL_ADDRESS = 0x70
CLOCKS_A_MICROSECOND = 25
FOR_SERVOS, FOR_LAMPS = 121, 5
"""Prescales, for 50 Hz and 1 kHz."""


class Pca9685:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._hardware, self._device, self._setup = hardware, device, setup
        self._prescale = FOR_SERVOS if setup.servos else FOR_LAMPS
        self._values: Values = {}

    def start(self, held: Values = NO_VALUES) -> Values:
        """It sleeps with its outputs low, which would light an active-low lamp, so it sleeps only if it has to."""
        registers = self._hardware.read_registers
        values = {**self._setup.safe, **(held if held and self._is_set_up() else {})}
        if registers(self._device, PRE_SCALE, 1) != [self._prescale]:
            self._set(MODE1, AUTO_INCREMENT | SLEEP)
            self._set(PRE_SCALE, self._prescale)
        self._set(MODE1, AUTO_INCREMENT | registers(self._device, MODE1, 1)[0] & SLEEP)
        self._set(MODE2, PUSH_PULL)
        self._values = {}
        self.write(values)
        self._set(MODE1, AUTO_INCREMENT)
        self._hardware.platform.pause(0.0005)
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
            self._hardware.write_registers(self._device, FIRST_CHANNEL + 4 * pin, data)
        self._values = values

    def _is_set_up(self) -> bool:
        return self._hardware.read_registers(self._device, MODE1, 1)[0] & ~RESTART == AUTO_INCREMENT

    def _set(self, register: int, value: int) -> None:
        self._hardware.write_registers(self._device, register, [value])


PCA9685 = DeviceKind(
    "pca9685",
    Wiring.I2C,
    Pca9685,
    tuple(f"LED{number}" for number in range(16)),
    addresses=[address for address in range(0x40, 0x78) if address != ALL_CALL_ADDRESS],
    takes=Takes.DUTY,
    bits_a_round=lambda _, setup: 39 + 56 * min(len(setup.safe), 4),
)
