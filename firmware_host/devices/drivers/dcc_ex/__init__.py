"""Drives a DCC-EX command station on a serial port, by its native commands."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firmware_host.devices.drivers.dcc_ex.driver import DccEx
from firmware_host.devices.drivers.dcc_ex.emulation import EmulatedDccEx
from firmware_host.devices.drivers.dcc_ex.sensors import IDS
from firmware_host.devices.interface import Pin, PinSetup, Takes, numbered_pin
from firmware_host.devices.model import DeviceKind
from firmware_host.devices.transports.serial_line import Baud, SerialSettings, SerialTransport
from interlocking.text.mistakes import Place, Remark

_ACCESSORIES, _ASPECTS = range(1, 2045), range(32)


class DccExSettings(SerialSettings):
    baud: Baud = 115200
    repeat_points: bool = False


def _pin(settings: DccExSettings, text: str, is_input: bool) -> Pin:
    if is_input:
        return numbered_pin(text, {"sensor": IDS, "vpin": IDS[1:]})
    kinds = {"turnout": IDS, "output": IDS, "vpin": IDS[1:], "accessory": _ACCESSORIES, "aspect": _ACCESSORIES}
    return numbered_pin(text, kinds, {"turnout": Takes.POSITION, "accessory": Takes.POSITION, "aspect": Takes.ASPECT})


def _numbers_used_twice(inputs: Sequence[tuple[Pin, Place]]) -> Iterator[Remark]:
    """Finds a vpin and a sensor with one number. The vpin would be read as that sensor."""
    by_number: dict[str, tuple[Pin, Place]] = {}
    for pin, place in inputs:
        first, first_place = by_number.setdefault(pin.name, (pin, place))
        if first != pin:
            text = f"{pin} is read under the same number as {first} in row {first_place.line}"
            yield Remark(place, f"{text}; give the sensor another number")


def _check_aspect(aspect: str, number: str) -> None:
    if number not in map(str, _ASPECTS):
        raise ValueError(f'"{number}" is no aspect of a DCC accessory; write a number from 0 to 31')


def _hides_foreign_command(pin: Pin) -> str | None:
    if pin.kind in ("accessory", "vpin"):
        return 'define a turnout for it in the command station, and write "turnout" with its number'
    return None


def _safe_caveat(setup: PinSetup) -> str | None:
    return "the command station's word; a decoder behind a short circuit has not heard" if setup.aspects else None


KIND = DeviceKind(
    name="dcc-ex",
    settings=DccExSettings,
    transport=SerialTransport,
    driver=DccEx,
    emulation=lambda device: EmulatedDccEx(),
    rank=11,
    named_pin=_pin,
    input_mistakes=_numbers_used_twice,
    numbers_aspects=True,
    check_aspect=_check_aspect,
    hides_foreign_command=_hides_foreign_command,
    safe_caveat=_safe_caveat,
    bits_a_round=lambda device, setup: 10 * (30 + 8 * setup.inputs.bit_count()),
    rest=20,
    writes_pin_by_pin=True,
)
