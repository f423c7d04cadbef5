"""Filling in a wiring list from what a person presses, and sees lit."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from firmware_host.bench.guide import AT_REST
from firmware_host.bench.labels import PanelLabels
from firmware_host.bench.operator import NO, SKIP, Operator, Prompt, wait_for_answer, watch_contacts
from firmware_host.bench.pins import Pins
from firmware_host.devices.interface import Pin, Takes
from firmware_host.devices.model import Device
from firmware_host.devices.transports.header import HAT_PINS
from firmware_host.iomap.cross_checks import pins_of_buses
from firmware_host.iomap.model import IoMap, Wire
from firmware_host.iomap.wiring_editor import WiringList
from interlocking.circuits.model import InputRole, OutputRole
from interlocking.racktest.reference import Design
from interlocking.text.mistakes import Place, bad_input, unknown


def with_spare_pins(io_map: IoMap, lamps_on: list[str], lamps_low: bool) -> IoMap:
    """Gives each unused pin a row: as an output on the devices that have only lamps, and else as an input."""
    devices = {device.name: device for device in io_map.devices}
    for name in lamps_on:
        if name not in devices:
            raise bad_input(Place("--lamps"), unknown("device", name, devices))
    spare = [wire for device in io_map.devices for wire in _spare(io_map, device, device.name in lamps_on, lamps_low)]
    return replace(io_map, wires=(*io_map.wires, *spare))


def _spare(io_map: IoMap, device: Device, has_lamps: bool, lamps_low: bool) -> Iterator[Wire]:
    kind, wires = device.kind, io_map.wires_of(device)
    pins: list[tuple[int, Pin | None, bool]] = []
    if kind.named_pin:
        wired = {wire.named for wire in wires}
        for named, is_input in kind.all_named_pins(device.settings):
            if named not in wired and (has_lamps or is_input):
                pins.append((len(wires) + len(pins), named, is_input))
    elif has_lamps or kind.takes is Takes.LEVEL:
        taken = {wire.pin for wire in wires}
        if device.transport.is_header:
            taken.update(pins_of_buses(io_map.devices), HAT_PINS)
        if not has_lamps:
            taken.update(kind.refused_inputs(device.settings))
        pins = [(pin, None, not has_lamps) for pin in range(len(kind.pins)) if pin not in taken]
    for number, pin, is_input in pins:
        is_low = not is_input and (lamps_low or kind.only_sinks)
        wire = Wire(
            "", device, number, InputRole.SWITCH if is_input else None, is_low, is_input, 0, False, Place(""), pin
        )
        yield replace(wire, name=wire.where)


class Learner:
    def __init__(self, design: Design, listed: IoMap, wiring: WiringList, operator: Operator) -> None:
        self._design, self._wiring, self._operator, self._labels = design, wiring, operator, PanelLabels(design)
        self._known = {wire.name for wire in listed.wires}
        self.inputs = [
            name
            for name in dict.fromkeys(wiring.open_names)
            if name in design.circuit.inputs and name not in self._known
        ]
        outputs = design.circuit.outputs
        self.lamps = [
            name for name in wiring.open_names if name in outputs and outputs[name].role is not OutputRole.MOTOR
        ]

    def learn_inputs(self, pins: Pins) -> None:
        names = {name: name for name in pins.inputs if name in self._known}
        if not self.inputs or len(names) == len(pins.inputs):
            return
        wait_for_answer(Prompt(AT_REST), self._operator, pins)
        levels = dict(pins.readings)
        for name in self.inputs:
            if found := self._find(pins, name, names):
                names[found] = name
                self._fill(name, pins.inputs[found], active_low=levels[found] != self._design.at_rest[name])

    def _find(self, pins: Pins, name: str, names: dict[str, str]) -> str | None:
        prompt = Prompt(f"{self._labels.how_to_work(name)}. Press Enter if it is not wired.", work=(name,))
        while True:
            changed = watch_contacts(pins, self._operator, prompt, pins.inputs, first=self._design.at_rest[name])
            if changed in ("", NO, SKIP):
                return None
            if isinstance(changed, str):
                continue
            found = min(changed)
            if len(changed) > 1:
                self._operator.tell(f"{' and '.join(sorted(changed))} changed together; are they bridged?")
            elif found in names:
                self._operator.tell(f"That was {names[found]}, on {pins.where(found)}.")
            else:
                return found

    def learn_lamps(self, pins: Pins) -> None:
        left = list(self.lamps)
        pins.darken()
        for spare in (name for name in pins.outputs if name not in self._known):
            if not left:
                return
            pins.need([spare])
            with pins.fed(pins.outputs[spare]):
                name = self._named(pins, spare, left)
            if name:
                left.remove(name)
                self._fill(name, pins.outputs[spare][0], pins.outputs[spare][0].active_low)

    def _named(self, pins: Pins, spare: str, left: list[str]) -> str | None:
        prompt = Prompt(f"{spare} is on. Which lamp is lit? Name it, or press Enter for none.", look_at=(spare,))
        while (answer := wait_for_answer(prompt, self._operator, pins)) not in ("", NO, SKIP):
            try:
                named = self._labels.find(answer, dict.fromkeys(left))
                if len(named) == 1:
                    return named[0]
                self._operator.tell("Name one lamp. If two are lit, their wires touch.")
            except ValueError as advice:
                self._operator.tell(str(advice))
        return None

    def _fill(self, name: str, wire: Wire, active_low: bool) -> None:
        active = "low" if active_low else "high"
        self._wiring.fill(name, {"device": wire.device.name, "pin": wire.pin_name, "active": active})
        self._operator.tell(f"{name} is on {wire.where}, active {active}.")
