"""Reads the wiring list: which input or output of the circuit is on which pin."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from firmware_host.devices.interface import Pin, Takes
from firmware_host.devices.model import Device
from firmware_host.iomap.drives import DEFAULT_DIMMED, Drive, Servo, Steady, read_aspects, read_drive
from firmware_host.iomap.model import FIELD_ROLES, HEARTBEAT, PLAY, SENSE, Wire
from firmware_host.iomap.sheet import Cell, read_sheet
from interlocking.box import Box
from interlocking.circuits.expression import Restrictive
from interlocking.circuits.model import InputRole, Output, OutputRole
from interlocking.racktest.reference import Design
from interlocking.rules.contacts import SignalRelays
from interlocking.rules.lighting import DIMMED
from interlocking.text.durations import parse_duration
from interlocking.text.mistakes import BadInput, Findings, bad_input, suggest, unknown
from interlocking.text.source import MOST_BYTES, ZIP_MARK, Source, decode, read_bytes

REQUIRED = ("name", "device", "pin")
OPTIONAL = ("active", "pull_up", "debounce", "safe", "drive")
LOOPBACK = "loopback"
CONTROL_DEBOUNCE = 20
PROVING_DEBOUNCE = 600
"""Longer than the dark half of a flash."""
LONGEST_DEBOUNCE = 5000

_YES_NO = dict.fromkeys(("yes", "true", "on", "1", "ja", "waar"), True) | dict.fromkeys(
    ("no", "false", "off", "0", "nee", "onwaar"), False
)
_WHOLE_NUMBER = re.compile(r"0*([0-9]{1,9})(?:[.,]0*)?")
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}|[0-9]{1,2}[-/. ]+\w{3}\.?|[^\W\d]{3}[-/. ][0-9]{2}")
_T = TypeVar("_T")
_Row = Mapping[str, Cell]


def default_debounce(role: InputRole | None) -> int:
    """Gives the debounce for an empty cell. The circuit delays vacancy, so contacts on the track need none."""
    if role is InputRole.PROVING:
        return PROVING_DEBOUNCE
    return 0 if role is None or role in FIELD_ROLES else CONTROL_DEBOUNCE


def aspect_outputs(box: Box) -> dict[str, str]:
    """Gives the name under which a signal's whole aspect is wired, with the signal."""
    return {f"signal.{signal}.aspect": signal for signal in box.aspects}


def wiring_source(path: Path) -> Source:
    data = read_bytes(path, MOST_BYTES)
    if not data.startswith(ZIP_MARK):
        return decode(str(path), data)
    from firmware_host.iomap.workbook import read_workbook  # Its library is large, and the loop would keep it.

    return read_workbook(str(path), data, REQUIRED)


def read_wiring(source: Source, design: Design, devices: Mapping[str, Device], findings: Findings) -> list[Wire]:
    wires, reader, said = [], _RowReader(design, devices), set()
    for row in read_sheet(source, REQUIRED, (*OPTIONAL, LOOPBACK), findings):
        if not row["name"].text or not (row["device"].text or row["pin"].text):
            continue  # A spare pin, or something that is not wired yet.
        try:
            wires.append(reader.wire(row))
        except BadInput as error:
            # A device that the map lacks is one mistake, however many rows name it.
            (mistake, *_) = error.mistakes
            if mistake.place != row["device"].place or mistake.text not in said:
                findings.add(error)
            said.add(mistake.text)
    return wires


class _RowReader:
    def __init__(self, design: Design, devices: Mapping[str, Device]) -> None:
        self._circuit, self._devices, box, own = design.circuit, devices, design.box, design.public_names
        self._aspects = {name: box.aspects[signal] for name, signal in aspect_outputs(box).items()} if box else {}
        self._signals = {name: SignalRelays(signal) for name, signal in aspect_outputs(box).items()} if box else {}
        self._own = dict.fromkeys([*own, *self._aspects, HEARTBEAT])
        self._for_bench = dict.fromkeys((PLAY if name in self._circuit.inputs else SENSE) + name for name in own)
        self._numbers: dict[Device, dict[Pin, int]] = defaultdict(dict)

    def wire(self, row: _Row) -> Wire:
        name = row["name"].text
        known = self._for_bench if name.startswith((PLAY, SENSE)) else self._own
        if name not in known:
            raise bad_input(row["name"].place, unknown("input or output", name, known))
        device, given = self._device(row["device"]), self._circuit.inputs.get(name)
        role = given.role if given else None
        if not given and name.startswith(SENSE):
            role = InputRole.SWITCH
        if row[LOOPBACK].text and not role:
            raise bad_input(row[LOOPBACK].place, f"{name} is an output; name it in the row of the input that reads it")
        with _mistakes_at(row["pin"]):
            pin, named = self._pin(row["pin"].text, device, role is not None)
        if named and role is InputRole.TRACK and not row["active"].text:
            advice = 'write "low" under active if it is 1 or ACTIVE when occupied, and "high" if it is so when clear'
            raise bad_input(row["active"].place, f"detectors on {device.name} may work either way round; {advice}")
        wire = Wire(
            name=name,
            device=device,
            pin=pin,
            role=role,
            active_low=_choice(
                row["active"], {"low": True, "high": False}, not named if role else device.kind.only_sinks
            ),
            pull_up=_choice(row["pull_up"], _YES_NO, default=role is not None),
            debounce=_debounce(row["debounce"], role),
            on_when_safe=_choice(row["safe"], _YES_NO, default=False),
            place=row["name"].place,
            named=named,
            loopback=row[LOOPBACK].text or None,
        )
        wire = self._with_its_part(wire)
        with _mistakes_at(row["drive"] if row["drive"].text else row["pin"]):
            wire = replace(wire, drive=self._drive(wire, row["drive"].text))
        if not role:
            self._check_output(wire, row)
        elif wire.on_when_safe:
            raise bad_input(row["safe"].place, f"{name} is an input, which has no safe state; leave that empty")
        return wire

    def _device(self, cell: Cell) -> Device:
        if cell.text in self._devices:
            return self._devices[cell.text]
        devices, plain = self._devices.values(), _as_number(cell.text)
        meant = [device for device in devices if _as_number(device.name) == plain]
        # Among devices that are named by numbers, another number is more likely a slip than an address.
        if meant or plain.startswith("0x") or not any(_WHOLE_NUMBER.fullmatch(name) for name in self._devices):
            meant += [device for device in devices if device not in meant and plain in device.transport.aliases]
        if len(meant) > 1:
            names = " or ".join(f'"{device.name}"' for device in meant)
            raise bad_input(cell.place, f'"{cell.text}" may mean {names}; write the name, in a column set to text')
        if not meant:
            raise bad_input(cell.place, unknown("device", cell.text, self._devices) + _if_a_date(cell))
        return meant[0]

    def _pin(self, text: str, device: Device, is_input: bool) -> tuple[int, Pin | None]:
        kind = device.kind
        if kind.named_pin:
            try:
                named, numbers = kind.named_pin(device.settings, text, is_input), self._numbers[device]
            except ValueError as ways:
                direction = "input" if is_input else "output"
                raise ValueError(f'{device.name} has no {direction} "{text}"; {ways}') from None
            return numbers.setdefault(named, len(numbers)), named
        if not kind.pins:
            raise ValueError(f"{device.name} has no pins of its own; name the device behind it")
        plain = text.upper().replace(" ", "").removesuffix(".0").removesuffix(",0")
        spellings = (
            (name, name.removeprefix("GP"), str(number), f"{number:02}") for number, name in enumerate(kind.pins)
        )
        pin = next((number for number, each in enumerate(spellings) if plain in each), None)
        if pin is None:
            advice = f"write {kind.pins[0]} to {kind.pins[-1]}, or 0 to {len(kind.pins) - 1}"
            raise ValueError(f'{device.name} has no pin "{text}"; {advice}')
        if is_input and kind.takes is Takes.DUTY:
            raise ValueError(f"a {kind.name} has only outputs; take another device")
        refused = kind.refused_inputs(device.settings) if is_input else {}
        if pin in refused:
            raise ValueError(f"{kind.pins[pin]} of {device.name} cannot be an input: {refused[pin]}")
        return pin, None

    def _drive(self, wire: Wire, text: str) -> Drive:
        if (wire.name in self._aspects) != (wire.takes is Takes.ASPECT):
            raise ValueError(
                'a name like signal.2.aspect goes with a pin like "aspect 5" or "mast 5"; use both or neither'
            )
        if wire.takes is Takes.ASPECT:
            shown = [aspect.name for aspect in self._aspects[wire.name]]
            return read_aspects(text, shown, wire.device.kind)
        drive = read_drive(text, wire.takes)
        if drive != Steady() and (wire.role or wire.name == HEARTBEAT or (wire.opposite and isinstance(drive, Steady))):
            raise ValueError(f"{wire.name} cannot be driven so; leave drive empty")
        if not isinstance(drive, Steady):
            return drive
        if drive.dimmed and DIMMED.name not in self._circuit:
            raise ValueError(
                'the station has no switch for low lighting; give one brightness, or add the extra "dimming"'
            )
        lamps = self._circuit.outputs_of(wire.owner, OutputRole.SIGNAL_LAMP)
        is_signal_lamp = wire.takes is Takes.DUTY and wire.owner.kind == SignalRelays.kind and wire.name in lamps
        if is_signal_lamp and not drive.dimmed and DIMMED.name in self._circuit:
            return replace(drive, dimmed=max(drive.bright * DEFAULT_DIMMED // 100, 1))
        return drive

    def _with_its_part(self, wire: Wire) -> Wire:
        """Adds what the circuit says of it. The bench's own pins and the heartbeat are no part of that."""
        if wire.name in self._signals:
            return replace(wire, owner=self._signals[wire.name].owner)
        if wire.name not in self._circuit:
            return wire
        part = self._circuit[wire.name]
        opposite = part.opposite if isinstance(part, Output) else None
        return replace(wire, owner=part.owner, restrictive=part.restrictive, opposite=opposite)

    def _check_output(self, wire: Wire, row: _Row) -> None:
        output = self._circuit.outputs.get(wire.name)
        may_stay_on = output and _may_stay_on(output)
        if wire.pull_up or wire.debounce:
            raise bad_input(
                wire.place, f"{wire.name} is an output, which has no pull_up or debounce; leave those empty"
            )
        if wire.on_when_safe and not (may_stay_on and isinstance(wire.drive, Steady)):
            raise bad_input(row["safe"].place, "only a red signal lamp or a panel lamp may be on when safe; write off")
        if wire.device.kind.only_sinks and not wire.active_low:
            reason = f"a {wire.device.kind.name} is high whenever it has just got power, and can only pull down"
            raise bad_input(row["active"].place, f"{reason}; wire the load to plus, and write low")
        if wire.active_low and (isinstance(wire.drive, Servo) or wire.takes is Takes.ASPECT):
            raise bad_input(row["active"].place, "this cannot be low; swap the values under drive instead")
        if wire.name == HEARTBEAT and not wire.device.transport.is_header:
            raise bad_input(row["device"].place, "the heartbeat must not depend on a bus; take a pin of the Pi itself")


def _may_stay_on(output: Output) -> bool:
    is_red_lamp = output.role is OutputRole.SIGNAL_LAMP and output.restrictive is Restrictive.ON
    return is_red_lamp or output.role in (OutputRole.LAMP, OutputRole.SOUNDER)


def _as_number(text: str) -> str:
    """Gives a name as a spreadsheet would leave it, which drops the zeros of 007 and 58.0."""
    match = _WHOLE_NUMBER.fullmatch(text)
    return match[1] if match else text.lower()


def _if_a_date(cell: Cell) -> str:
    if _DATE.fullmatch(cell.text):
        return " (if your spreadsheet has made a date of it, set this column to text)"
    return ""


@contextmanager
def _mistakes_at(cell: Cell) -> Iterator[None]:
    """Turns a ValueError into a message about that cell."""
    try:
        yield
    except ValueError as error:
        raise bad_input(cell.place, f"{error}{_if_a_date(cell)}") from None


def _choice(cell: Cell, choices: Mapping[str, _T], default: _T) -> _T:
    if cell.text and cell.text.lower() not in choices:
        raise bad_input(cell.place, f'"{cell.text}" cannot stand in this column; {suggest(cell.text, choices)}')
    return choices.get(cell.text.lower(), default)


def _debounce(cell: Cell, role: InputRole | None) -> int:
    with _mistakes_at(cell):
        debounce = parse_duration(cell.text) if cell.text else default_debounce(role)
    if debounce > LONGEST_DEBOUNCE:
        raise bad_input(cell.place, f"a debounce is at most {LONGEST_DEBOUNCE // 1000}s; did you mean ms?")
    return debounce
