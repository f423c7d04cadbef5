"""Drives the Raspberry Pi's own pins, by their BCM numbers."""

from __future__ import annotations

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Literal

from firmware_host.devices.interface import NO_VALUES, PinSetup, Reading, Values, changed_pins
from firmware_host.devices.model import Device, DeviceKind, DeviceSettings, Hardware
from firmware_host.devices.transports.header import HEADER_PINS, I2C_PINS, EmulatedHeader, GpioHeader, HeaderTransport
from interlocking.text.toml_file import AnyCase


class GpioSettings(DeviceSettings):
    library: Annotated[Literal["auto", "gpiod", "rpi.gpio", "gpiozero"], AnyCase] = "auto"
    chip: str | None = None

    def mistakes(self, name: str) -> Iterator[tuple[str, str]]:
        if self.chip and self.library not in ("auto", "gpiod"):
            yield "chip", "only gpiod finds a chip by its label; leave library out"


class Gpio:
    _header: GpioHeader

    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._platform, self._device, self._setup = hardware.platform, device, setup
        self._inputs, self._values = setup.input_pins, setup.safe

    def start(self, held: Values = NO_VALUES) -> Values:
        if not hasattr(self, "_header"):
            self._header = self._platform.open(self._device)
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


@contextmanager
def _as_os_error() -> Iterator[None]:
    """Turns the exceptions of each library into an OSError with advice."""
    try:
        yield
    except Exception as error:
        raise OSError(errno.EIO, f'{error}; does another program use this pin? "gpioinfo" shows it') from error


KIND = DeviceKind(
    name="gpio",
    settings=GpioSettings,
    transport=lambda device: HeaderTransport(device, device.settings.library, device.settings.chip),
    driver=Gpio,
    emulation=lambda device: EmulatedHeader(),
    rank=1,
    pins=tuple(f"GPIO{number}" for number in range(HEADER_PINS)),
)
