"""Reaches the Pi's own pins through each of three libraries. Each is given an output's level with its claim."""

from __future__ import annotations

import errno
import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol

from firmware_host.devices.interface import Missing
from firmware_host.devices.model import Device, Transport

HEADER_PINS = 28
I2C_PINS, UART_PINS, HAT_PINS = (2, 3), (14, 15), (0, 1)
LABELS = ("pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835")
"""A kernel update may renumber the chips, and leaves their labels."""
DEVICES = Path("/dev")
HISTORY = 1000
"""The changes that an emulated pin remembers."""
_ADVICE = {
    "gpiod": 'name the chip by its label, as "gpiodetect" shows it',
    "rpi.gpio": 'run "sudo apt install python3-rpi-lgpio"',
    "gpiozero": 'on a Pi, run "sudo apt install python3-lgpio"',
}


class GpioHeader(Protocol):
    """Works the Pi's pins, by whichever library."""

    def claim_output(self, pin: int, level: bool) -> None: ...
    def claim_input(self, pin: int, pull_up: bool) -> None: ...
    def get(self, pin: int) -> bool: ...
    def set(self, pin: int, level: bool) -> None: ...


class HeaderTransport(Transport):
    """Opens the header with the library that is named, on the chip with that label."""

    is_header = True

    def __init__(self, device: Device, library: str, label: str | None) -> None:
        super().__init__(device)
        self._library, self._label = library, label

    @property
    def bus_name(self) -> str:
        return self.device.kind.name

    def open(self) -> GpioHeader:
        libraries = self._libraries_to_try()
        for library in libraries:
            try:
                return self._open_with(library)
            except PermissionError:
                advice = 'run "sudo adduser $USER gpio" and log in again'
                raise Missing(errno.EACCES, f"the pins may not be used; {advice}") from None
            except Exception:  # Each library has its own way of saying that this is not its kind of machine.
                continue
        raise Missing(errno.ENODEV, f"no GPIO pins were found; {_ADVICE[libraries[-1]]}; elsewhere, add --emulate")

    def emulate(self, models: Mapping[Device, Any]) -> GpioHeader:
        return GpiozeroHeader(models[self.device].factory)

    def _libraries_to_try(self) -> list[str]:
        if self._library != "auto":
            return [self._library]
        if self._label:
            return ["gpiod"]
        if "GPIOZERO_PIN_FACTORY" in os.environ:
            return ["gpiozero"]
        return list(_ADVICE)

    def _open_with(self, library: str) -> GpioHeader:
        if library == "gpiod":
            return GpiodHeader(self._label)
        if library == "rpi.gpio":
            return RpiGpioHeader()
        return GpiozeroHeader()


class GpiodHeader:
    def __init__(self, label: str | None) -> None:
        import gpiod
        from gpiod import line

        self._gpiod, self._line, self._requests = gpiod, line, dict[int, Any]()
        for path in map(str, sorted(DEVICES.glob("gpiochip*"))):
            with gpiod.Chip(path) as chip:
                if chip.get_info().label in ((label,) if label else LABELS):
                    self._path = path
                    return
        raise LookupError(label)

    def _claim(self, pin: int, **settings: Any) -> None:
        config: dict[Any, Any] = {pin: self._gpiod.LineSettings(**settings)}
        if pin in self._requests:
            self._requests[pin].reconfigure_lines(config)
        else:
            self._requests[pin] = self._gpiod.request_lines(self._path, config, consumer="seinhuis")

    def claim_output(self, pin: int, level: bool) -> None:
        self._claim(pin, direction=self._line.Direction.OUTPUT, output_value=self._line.Value(level))

    def claim_input(self, pin: int, pull_up: bool) -> None:
        bias = self._line.Bias.PULL_UP if pull_up else self._line.Bias.DISABLED
        self._claim(pin, direction=self._line.Direction.INPUT, bias=bias)

    def get(self, pin: int) -> bool:
        return self._requests[pin].get_value(pin) is self._line.Value.ACTIVE

    def set(self, pin: int, level: bool) -> None:
        self._requests[pin].set_value(pin, self._line.Value(level))


class RpiGpioHeader:
    """Uses RPi.GPIO itself up to the Pi 4, or rpi-lgpio in its place."""

    def __init__(self) -> None:
        from RPi import GPIO

        self._gpio = GPIO
        GPIO.setwarnings(False)
        GPIO.setmode(GPIO.BCM)

    def claim_output(self, pin: int, level: bool) -> None:
        self._gpio.setup(pin, self._gpio.OUT, initial=int(level))

    def claim_input(self, pin: int, pull_up: bool) -> None:
        self._gpio.setup(pin, self._gpio.IN, pull_up_down=self._gpio.PUD_UP if pull_up else self._gpio.PUD_OFF)

    def get(self, pin: int) -> bool:
        return bool(self._gpio.input(pin))

    def set(self, pin: int, level: bool) -> None:
        self._gpio.output(pin, int(level))


class GpiozeroHeader:
    def __init__(self, factory: Any = None) -> None:
        import gpiozero

        if factory is None:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # One for each library that gpiozero tries in vain.
                gpiozero.Device.ensure_pin_factory()
        self._factory, self._pins = factory or gpiozero.Device.pin_factory, dict[int, Any]()

    def claim_output(self, pin: int, level: bool) -> None:
        self._pins[pin] = self._factory.pin(pin)
        if any(each.__name__ == "LGPIOFactory" for each in type(self._factory).__mro__):
            import lgpio

            # On lgpio, gpiozero itself would claim the line low, and only then set it.
            lgpio.gpio_claim_output(self._factory._handle, pin, int(level))
        else:
            self._pins[pin].output_with_state(level)

    def claim_input(self, pin: int, pull_up: bool) -> None:
        self._pins[pin] = self._factory.pin(pin)
        self._pins[pin].input_with_pull("up" if pull_up else "floating")

    def get(self, pin: int) -> bool:
        return bool(self._pins[pin].state)

    def set(self, pin: int, level: bool) -> None:
        self._pins[pin].state = level


class EmulatedHeader:
    """Emulates a Pi's header on gpiozero's mock pins."""

    def __init__(self) -> None:
        from gpiozero.pins.mock import MockFactory, MockPin

        held: dict[str, bool | None] = {}

        class WiredPin(MockPin):  # type: ignore[misc]
            """Remembers what drives it when its pull is set, as a wire does and a mock pin does not."""

            def _get_state(self) -> bool:
                if self._function == "output":
                    return bool(self._state)
                level = held.get(self.info.name)
                return self._pull == "up" if level is None else level

            def output_with_state(self, state: bool) -> None:
                self._function = "output"
                self._change_state(state)

            def _set_state(self, value: bool) -> None:
                super()._set_state(value)
                del self.states[:-HISTORY]

        self._held = held
        self.factory: Any = MockFactory(pin_class=WiredPin)
        self._pins = {number: self.factory.pin(number) for number in range(HEADER_PINS)}

    def drive(self, pin: int, level: bool | None) -> None:
        self._held[f"GPIO{pin}"] = level

    def output(self, pin: int) -> bool | None:
        return bool(self._pins[pin].state) if self._pins[pin].function == "output" else None
