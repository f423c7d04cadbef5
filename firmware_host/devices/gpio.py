"""The Raspberry Pi's own pins, by their BCM numbers."""

from __future__ import annotations

import errno
from collections.abc import Iterator
from contextlib import contextmanager

from firmware_host.devices.hardware import Hardware
from firmware_host.devices.interface import NO_VALUES, Device, DeviceKind, Header, PinSetup, Reading, Values, Wiring

PINS = 28
I2C_PINS, UART_PINS = (2, 3), (14, 15)
UART_PORTS = ("/dev/serial0", "/dev/ttyS0", "/dev/ttyAMA0")


class Gpio:
    _header: Header

    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._platform, self._device, self._setup = hardware.platform, device, setup
        self._inputs, self._values = setup.input_pins, setup.safe

    def start(self, held: Values = NO_VALUES) -> Values:
        if not hasattr(self, "_header"):
            self._header = self._platform.open_header(self._device)
        values = {**self._setup.safe, **held}
        with _as_os_error():
            for pin, value in values.items():
                self._header.claim_output(pin, bool(value))
            self._values = values
            for pin in self._inputs:
                self._header.claim_input(pin, bool(self._setup.pull_ups >> pin & 1) or pin in I2C_PINS)
        return values

    def read(self) -> Reading:
        with _as_os_error():
            return Reading(sum(self._header.get(pin) << pin for pin in self._inputs))

    def write(self, values: Values) -> None:
        with _as_os_error():
            for pin in changed_pins(self._values, values, self._setup):
                self._header.set(pin, bool(values[pin]))
        self._values = values


def changed_pins(old: Values, new: Values, setup: PinSetup) -> list[int]:
    """Break before make: where pins change one by one, two windings of a motor must never be fed together."""
    return sorted((pin for pin in new if new[pin] != old.get(pin, -1)), key=lambda pin: new[pin] != setup.safe[pin])


@contextmanager
def _as_os_error() -> Iterator[None]:
    """Each library raises exceptions of its own."""
    try:
        yield
    except Exception as error:
        raise OSError(errno.EIO, f'{error}; does another program use this pin? "gpioinfo" shows it') from error


GPIO = DeviceKind(
    "gpio", Wiring.HEADER, Gpio, tuple(f"GPIO{number}" for number in range(PINS)), keys=frozenset({"library", "chip"})
)
