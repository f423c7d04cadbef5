"""A DCC-EX command station on a serial port, by its native commands."""

from __future__ import annotations

from firmware_host.devices.dccex.driver import DccEx
from firmware_host.devices.dccex.messages import messages_in
from firmware_host.devices.dccex.sensors import IDS
from firmware_host.devices.interface import DeviceKind, Pin, Takes, Wiring
from firmware_host.devices.pin_names import numbered_pin
from firmware_host.devices.settings import DeviceTable

__all__ = ["DCC_EX", "messages_in"]

_ACCESSORIES = range(1, 2045)


def _pin(settings: DeviceTable, text: str, is_input: bool) -> Pin:
    if is_input:
        return numbered_pin(text, {"sensor": IDS, "vpin": IDS[1:]})
    kinds = {"turnout": IDS, "output": IDS, "vpin": IDS[1:], "accessory": _ACCESSORIES, "aspect": _ACCESSORIES}
    return numbered_pin(text, kinds, {"turnout": Takes.POSITION, "accessory": Takes.POSITION, "aspect": Takes.ASPECT})


DCC_EX = DeviceKind(
    "dcc-ex",
    Wiring.SERIAL,
    DccEx,
    named_pin=_pin,
    keys=frozenset({"repeat_points"}),
    baud=115200,
    bits_a_round=lambda _, setup: 10 * (30 + 8 * setup.inputs.bit_count()),
    rest=20,
    writes_pin_by_pin=True,
    hides_foreign_commands={
        "accessory": 'define a turnout for it in the command station, and write "turnout" with its number',
        "vpin": 'define a turnout for it in the command station, and write "turnout" with its number',
    },
)
