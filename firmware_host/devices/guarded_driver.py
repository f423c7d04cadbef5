"""Runs someone else's driver so that a bug in it fails its device, with the place, and stops no bus."""

from __future__ import annotations

import errno
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from firmware_host.devices.interface import NO_VALUES, Driver, PinSetup, Reading, Values
from firmware_host.devices.model import Device, Hardware

_OURS = Path(__file__).parent.parent


@dataclass(frozen=True)
class GuardedMaker:
    """Stands in for a driver's class. Two for the same class are equal, so their devices can share a port."""

    make: Callable[[Hardware, Device, PinSetup], Driver]
    package: str

    def __call__(self, hardware: Hardware, device: Device, setup: PinSetup) -> Driver:
        return GuardedDriver(lambda: self.make(hardware, device, setup), self.package)


class GuardedDriver:
    def __init__(self, make: Callable[[], Driver], package: str) -> None:
        self._make, self._package = make, package

    @cached_property
    def _driver(self) -> Driver:
        return self._make()

    def start(self, held: Values = NO_VALUES) -> Values:
        with self._naming_bugs():
            values: object = self._driver.start(held)
        if not isinstance(values, Mapping):
            raise self._bug(f"start gives {type(values).__name__}, and not the values of the outputs")
        return values

    def read(self) -> Reading:
        with self._naming_bugs():
            reading: object = self._driver.read()
        if not isinstance(reading, Reading) or not all(isinstance(word, int) for word in reading[:2]):
            raise self._bug("read gives no Reading of whole numbers")
        return reading

    def write(self, values: Values) -> None:
        with self._naming_bugs():
            self._driver.write(values)

    @contextmanager
    def _naming_bugs(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # A transport takes any error for a failed connection. One of Python's own is more likely a bug.
            cause = error.__cause__
            if cause is None or isinstance(cause, OSError) or type(cause).__module__ != "builtins":
                raise
            raise self._bug(_with_place(cause)) from error
        except Exception as error:
            raise self._bug(_with_place(error)) from error

    def _bug(self, what: str) -> OSError:
        return OSError(errno.EIO, f"its driver went wrong ({what}); tell the maker of the package {self._package}")


def _with_place(error: BaseException) -> str:
    what = f"{type(error).__name__}: {error}"
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if not Path(frame.filename).is_relative_to(_OURS):
            return f"{what}, at {Path(frame.filename).name}:{frame.lineno}"
    return what
