"""The Pi's header through each of three libraries. Each is given an output's level with its claim."""

from __future__ import annotations

import errno
import os
import warnings
from pathlib import Path
from typing import Any

from firmware_host.devices.interface import Header, Missing

LABELS = ("pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835")
"""A kernel update may renumber the chips, and leaves their labels."""
DEVICES = Path("/dev")
_ADVICE = {
    "gpiod": 'name the chip by its label, as "gpiodetect" shows it',
    "rpi.gpio": 'run "sudo apt install python3-rpi-lgpio"',
    "gpiozero": 'on a Pi, run "sudo apt install python3-lgpio"',
}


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
    """RPi.GPIO itself up to the Pi 4, or rpi-lgpio in its place."""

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


def open_header(library: str, label: str | None) -> Header:
    """Left to itself it takes the first library that works, or gpiozero if its pin factory has been chosen."""
    automatic = ["gpiod"] if label else ["gpiozero"] if "GPIOZERO_PIN_FACTORY" in os.environ else list(_ADVICE)
    for name in automatic if library == "auto" else [library]:
        try:
            return (
                GpiodHeader(label) if name == "gpiod" else RpiGpioHeader() if name == "rpi.gpio" else GpiozeroHeader()
            )
        except PermissionError:
            raise Missing(
                errno.EACCES, 'the pins may not be used; run "sudo adduser $USER gpio" and log in again'
            ) from None
        except Exception:  # Each library has its own way of saying that this is not its kind of machine.
            continue
    raise Missing(errno.ENODEV, f"no GPIO pins were found; {_ADVICE[name]}; elsewhere, add --emulate")
