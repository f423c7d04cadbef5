"""Writes an IO map from the addresses that came with an imported layout."""

from __future__ import annotations

import csv
import io
import json
import math
from collections.abc import Iterator

from firmware_host.iomap.model import FIELD_ROLES
from firmware_host.iomap.schema import FORMAT, WIRING_FILE
from interlocking.box import Box
from interlocking.importing.graph import GraphNode, ImportedAddress, ImportedBus, ImportedDevice, ImportedSignal
from interlocking.importing.writer import ImportedStation, comment, unwired_notes
from interlocking.plan.model import Position

SMINI_BITS, CARD_BITS = {"input": 24, "output": 48}, 32
TRAVEL_TIME = "4s"
"""Enough for a stall motor, which is the slowest usual kind."""

_UNKNOWN_SETTINGS = {
    ImportedBus.DCC_EX: ["the ports"],
    ImportedBus.CMRI: ["the ports", "the kind of each C/MRI node"],
    ImportedBus.MQTT: ["the broker", "its topics"],
}

_Rows = list[tuple[str, ImportedAddress]]


def imported_map(box: Box, converted: ImportedStation) -> tuple[str, str, list[str]]:
    """Gives the texts of the map and its wiring list, and notes on them."""
    named = [(_name_of(address, box, converted), address) for address in converted.layout.addresses]
    rows = [(name, address) for name, address in named if name in box.circuit]
    wired = {name for name, _ in rows}
    assumed = [
        name
        for name, point in box.points.items()
        if point.ordered(Position.REVERSE).name in wired and point.detected(Position.REVERSE).name not in wired
    ]
    simulated, undecided = _unwired_contacts(box, converted, wired, assumed)
    devices = _device_names([address.pin.device for _, address in rows])
    notes = [
        *_notes_on_rows(rows),
        *(_note_on_unused(name, address) for name, address in named if name not in wired),
        *_notes_on_the_track(assumed, simulated, undecided),
    ]
    lines = [line for note in (*unwired_notes(converted.layout), *notes) for line in comment(note)]
    lines += [f"format = {FORMAT}", f'wiring = "{WIRING_FILE}"', "simulate = ["]
    lines += [*(f"    {_quoted(name)}," for name in simulated), *(f"    # {_quoted(name)}," for name in undecided), "]"]
    if assumed:
        lines += ["", "[assume]", *(f'{_quoted(name)} = "{TRAVEL_TIME}"' for name in assumed)]
    lines += ["", "[devices]", *_device_lines(devices, rows)]
    return "\n".join(lines) + "\n", _wiring_list(rows, devices), notes


def _name_of(address: ImportedAddress, box: Box, converted: ImportedStation) -> str:
    thing = address.thing
    if isinstance(thing, GraphNode):
        return f"point.{box.station.plan.machines[thing.name].point}.{address.contact}"
    if isinstance(thing, ImportedSignal):
        return f"signal.{thing.name}.{address.contact}"
    return f"section.{converted.sections.get(thing, '')}.{address.contact}"


def _unwired_contacts(
    box: Box, converted: ImportedStation, wired: set[str], assumed: list[str]
) -> tuple[list[str], ...]:
    """Divides the unwired contacts into those to simulate, and those left to the user.

    If those were simulated, a real point would seem to lie right, and real track to be clear.
    """
    detection = {point.detected(position).name: name for name, point in box.points.items() for position in Position}
    unread = {f"section.{converted.sections.get(name, '')}.clear" for name in converted.layout.unread_sections}
    simulated, undecided = list[str](), list[str]()
    for name, contact in box.circuit.inputs.items():
        if contact.role in FIELD_ROLES and name not in wired and detection.get(name) not in assumed:
            (undecided if name in detection or name in unread else simulated).append(name)
    return simulated, undecided


def _notes_on_rows(rows: _Rows) -> Iterator[str]:
    buses = {address.pin.device.bus for _, address in rows}
    if settings := list(dict.fromkeys(each for bus, own in _UNKNOWN_SETTINGS.items() if bus in buses for each in own)):
        listed = " and ".join(filter(None, [", ".join(settings[:-1]), settings[-1]]))
        yield f"Assumed {listed}, which a panel file does not hold."
    if pulsed := dict.fromkeys(address.source for _, address in rows if address.pin.is_pulsed):
        yield (
            f"Assumed the usual pulse for {', '.join(pulsed)}. JMRI's is 500ms unless you have changed it; "
            'if a point falls short, write "pulse 500ms" under drive.'
        )
    if on_rails := [address.source for _, address in rows if address.pin.name.startswith("accessory")]:
        yield (
            f"Assumed that the DCC address is the number in {', '.join(on_rails)}. Old versions of JMRI sent "
            "one that is 4 lower, so see that the right point moves."
        )


def _note_on_unused(name: str, address: ImportedAddress) -> str:
    danger = " It is inverted, and so is on while it has no row; disconnect it."
    is_left_on = isinstance(address.thing, ImportedSignal) and address.pin.active_low
    return f"Left unwired, as the station has no {name}: {address.source}.{danger if is_left_on else ''}"


def _notes_on_the_track(assumed: list[str], simulated: list[str], undecided: list[str]) -> Iterator[str]:
    if assumed:
        yield (
            f"Assumed that a point without feedback has arrived after {TRAVEL_TIME}; "
            f"nothing notices if it jams: {', '.join(assumed)}."
        )
    if simulated:
        yield f"Assumed that what has no address is simulated; wire it before trains run: {', '.join(simulated)}."
    if undecided:
        yield (
            f"The map is refused until these have a pin in {WIRING_FILE}, as nothing tells how they stand: "
            f"{', '.join(undecided)}. For a point without feedback, wire all its motors and list it under [assume] "
            "instead. To try the map with no trains about, take the # off these names under simulate."
        )


def _wiring_list(rows: _Rows, devices: dict[ImportedDevice, str]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["name", "device", "pin", "active", "drive"])
    for name, (_, _, pin, _) in rows:
        active, drive = "low" if pin.active_low else "high", "pulse" if pin.is_pulsed else ""
        writer.writerow([name, devices[pin.device], pin.name, active, drive])
    return text.getvalue()


def _device_names(devices: list[ImportedDevice]) -> dict[ImportedDevice, str]:
    """Names the devices. Those of a bus's second connection carry its prefix."""
    first: dict[ImportedBus, str] = {}
    names = {}
    for device in devices:
        name = {ImportedBus.CMRI: f"node{device.node}", ImportedBus.MQTT: "broker", ImportedBus.DCC_EX: "station"}[
            device.bus
        ]
        is_first = first.setdefault(device.bus, device.connection) == device.connection
        names[device] = name if is_first else f"{name}_{device.connection}"
    return names


def _device_lines(devices: dict[ImportedDevice, str], rows: _Rows) -> Iterator[str]:
    ports: dict[tuple[ImportedBus, str], str] = {}
    for device, name in devices.items():
        if device.bus is ImportedBus.MQTT:
            yield f'{name} = {{ driver = "mqtt", broker = "localhost" }}'
            continue
        port = ports.setdefault((device.bus, device.connection), f"/dev/ttyUSB{len(ports)}")
        pins = [address.pin.name for _, address in rows if address.pin.device == device]
        driver = '"dcc-ex"' if device.bus is ImportedBus.DCC_EX else f"{_kind_of_node(pins)}, address = {device.node}"
        yield f'{name} = {{ driver = {driver}, port = "{port}" }}'


def _kind_of_node(pins: list[str]) -> str:
    most = {word: max((int(pin.split()[1]) for pin in pins if pin.startswith(word)), default=0) for word in SMINI_BITS}
    if all(most[word] <= SMINI_BITS[word] for word in most):
        return '"smini"'
    cards = [word.removesuffix("put") for word in most for _ in range(math.ceil(most[word] / CARD_BITS))]
    return f'"susic", cards = {json.dumps(cards)}'


def _quoted(name: str) -> str:
    return json.dumps(name, ensure_ascii=False)
