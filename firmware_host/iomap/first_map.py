"""Writes a station's first IO map, with everything on MCP23017 expanders."""

from __future__ import annotations

import csv
import io
from enum import Enum, auto
from typing import NamedTuple

from firmware_host.devices.drivers.mcp23017 import KIND as MCP23017
from firmware_host.devices.drivers.mcp23017 import risky_pins
from firmware_host.devices.drivers.tca9548a import CHANNELS
from firmware_host.devices.drivers.tca9548a import KIND as TCA9548A
from firmware_host.iomap.model import DEFAULT_PERIOD, FIELD_ROLES, PLAY, SENSE
from firmware_host.iomap.schema import FORMAT, WIRING_FILE
from firmware_host.iomap.wiring import OPTIONAL, REQUIRED, default_debounce
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.racktest.reference import Design
from interlocking.text.durations import show_duration
from interlocking.text.mistakes import Place, bad_input

_ON_THE_PANEL = (OutputRole.LAMP, OutputRole.SOUNDER)
_ON_THE_TRACK = (OutputRole.SIGNAL_LAMP, OutputRole.ARM, OutputRole.SIGNAL, OutputRole.MOTOR)
_CHIPS_A_CHANNEL = 8
_MOST_CHIPS = _CHIPS_A_CHANNEL * CHANNELS * 8

_HEADER = f"""\
# The devices. {WIRING_FILE} says what is on each pin.
format = {FORMAT}
wiring = "{WIRING_FILE}"
period = "{DEFAULT_PERIOD}ms"
"""
_SIMULATE = """
# Every track circuit and point detection must be wired or listed here. For a real panel with simulated
# track, write simulate = ["*"], and empty the device and pin of the rows that you have not wired.
simulate = []
"""
_FAST = """
# So many expanders need a fast bus: add dtparam=i2c_arm_baudrate=400000 to /boot/firmware/config.txt.
i2c_khz = 400
"""


class Purpose(Enum):
    RUNNING = auto()
    LEARNING = auto()
    """With device and pin left open."""
    HARNESS = auto()
    """With a second pin for each, to be joined to the first."""
    RACK = auto()


class _PinGroup(NamedTuple):
    names: list[str]
    are_inputs: bool
    active: str


def first_map(design: Design, purpose: Purpose = Purpose.RUNNING) -> tuple[str, str]:
    """Gives the texts of the IO map and of its wiring list."""
    chips = [(group, chip) for group in _groups(design, purpose) for chip in _share_out(group)]
    if len(chips) > _MOST_CHIPS:
        raise bad_input(Place(design.source.name), f"this needs more than {_MOST_CHIPS} expanders; divide the station")

    wiring = io.StringIO()
    writer = csv.writer(wiring, lineterminator="\n")
    writer.writerow([*REQUIRED, *OPTIONAL])
    for number, (group, chip) in enumerate(chips, start=1):
        for pin, name in chip.items():
            given = design.circuit.inputs.get(name)
            debounce = show_duration(default_debounce(given.role)) if given else ""
            where = ["", ""] if purpose is Purpose.LEARNING else [f"chip{number}", MCP23017.pins[pin]]
            rest = ["yes", debounce, "", ""] if group.are_inputs else ["", "", "off", ""]
            writer.writerow([name, *where, group.active, *rest])
    header = _HEADER
    if purpose is not Purpose.RACK:
        header += _SIMULATE
    if len(chips) > _CHIPS_A_CHANNEL:
        header += _FAST
    return header + _devices(len(chips)), wiring.getvalue()


def _groups(design: Design, purpose: Purpose) -> list[_PinGroup]:
    """Divides the names into panel and track, and inputs and outputs, so that each part can be built by itself."""
    circuit = design.circuit
    inputs = [
        [name for name, each in circuit.inputs.items() if each.role in roles and not each.optional]
        for roles in ((InputRole.BUTTON, InputRole.SWITCH), FIELD_ROLES)
    ]
    outputs = [
        [name for name, each in circuit.outputs.items() if each.role in roles and not each.optional]
        for roles in (_ON_THE_PANEL, _ON_THE_TRACK)
    ]
    own = [*(_PinGroup(each, True, "low") for each in inputs), *(_PinGroup(each, False, "high") for each in outputs)]
    played = [PLAY + name for each in inputs for name in each]
    sensed = [SENSE + name for each in outputs for name in each]
    if purpose is Purpose.RACK:
        return [_PinGroup(played, False, "high"), _PinGroup(sensed, True, "low")]
    if purpose is Purpose.HARNESS:
        return [*own, _PinGroup(played, False, "low"), _PinGroup(sensed, True, "high")]
    return own


def _share_out(group: _PinGroup) -> list[dict[int, str]]:
    risky = risky_pins(len(MCP23017.pins))
    pins = [pin for pin in range(len(MCP23017.pins)) if not (group.are_inputs and pin in risky)]
    return [dict(zip(pins, group.names[start:], strict=False)) for start in range(0, len(group.names), len(pins))]


def _devices(chips: int) -> str:
    tables = []
    for index in range(chips):
        channels, place = divmod(index, _CHIPS_A_CHANNEL)
        switch, channel = divmod(channels, CHANNELS)
        where = "bus = 1"
        if chips > _CHIPS_A_CHANNEL:
            where = f'behind = "switch{switch + 1}", channel = {channel}'
            if (channel, place) == (0, 0):
                address = TCA9548A.addresses[switch]
                tables.append(f'switch{switch + 1} = {{ driver = "tca9548a", address = {address:#04x}, bus = 1 }}')
        tables.append(
            f'chip{index + 1} = {{ driver = "mcp23017", address = {MCP23017.addresses[place]:#04x}, {where} }}'
        )
    return "\n[devices]\n" + "".join(f"{table}\n" for table in tables)
