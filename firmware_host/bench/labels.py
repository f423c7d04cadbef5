"""Inputs and outputs as the person at the panel knows them."""

from __future__ import annotations

import re
from collections.abc import Collection

from interlocking.circuits.model import InputRole, OutputRole
from interlocking.plan.model import Position
from interlocking.racktest.reference import Design
from interlocking.rules.fittings import Button, Lamp

MOST_OFFERED = 6


class PanelLabels:
    def __init__(self, design: Design) -> None:
        self._circuit, self._at_rest, self._labels = design.circuit, design.at_rest, dict[str, str]()
        self._detections: dict[str, str] = {}
        self._motors: dict[str, str] = {}

        if not (box := design.box):
            return
        for fitting in box.fittings:
            if isinstance(fitting, Button | Lamp):
                contact = fitting.contact if isinstance(fitting, Button) else fitting.output
                group = "" if contact.name.startswith("button.") else fitting.group
                self._labels[contact.name] = f"{group} {fitting.label}".strip()

        for name, point in box.points.items():
            for position in Position:
                way = box.station.plan.hand(name, position) or position
                self._labels[f"panel.point.{name}.{position}"] = f"{name} {way}"
                self._labels[point.key(position).name] = f"the key of point {name} to {way}"
                self._motors[point.ordered(position).name] = f"point {name} driven {way}"
                self._detections[point.detected(position).name] = name

    def label(self, name: str) -> str:
        words = self._labels.get(name)
        return f"{words} ({name})" if words and words != name else name

    def how_to_work(self, name: str) -> str:
        role, label, is_on = self._circuit.inputs[name].role, self.label(name), self._at_rest[name]
        if role is InputRole.BUTTON:
            return f"Press {label}, and let go"
        if role is InputRole.TRACK:
            return f"Occupy section {self._circuit.inputs[name].owner.name} ({name}), and clear it"
        if point := self._detections.get(name):
            return f"Move point {point} {'off normal' if is_on else 'fully reverse'} by hand ({name}), and back"
        if role is InputRole.SWITCH and name in self._labels:
            return f"Turn {label}, and back"
        return f"{'Open' if is_on else 'Close'} the contact {label}, and put it back"

    def is_lamp(self, name: str) -> bool:
        output = self._circuit.outputs.get(name)
        return output is not None and output.role in (OutputRole.LAMP, OutputRole.SIGNAL_LAMP)

    def has_come_on(self, name: str, was_on: bool) -> str:
        is_lamp = self.is_lamp(name)
        if was_on:
            return f"Has {self.label(name)} gone {'out' if is_lamp else 'off'}"
        if name in self._motors:
            return f"Is {self._motors[name]} ({name})"
        return f"Is lamp {self.label(name)} lit" if is_lamp else f"Is {self.label(name)} working"

    def find(self, text: str, among: Collection[str]) -> list[str]:
        """Finds the names in a text with commas, each whole or by enough of its words. Raises ValueError if not."""
        found = []
        for part in filter(None, map(str.strip, text.split(","))):
            fitting = [part] if part in among else [each for each in among if _words(part) <= _words(self.label(each))]
            if len(fitting) != 1:
                offered = ", ".join(fitting[:MOST_OFFERED])
                if len(fitting) > MOST_OFFERED:
                    offered += ", …"
                raise ValueError(f'"{part}" could be {offered}' if fitting else f'nothing here is called "{part}"')
            found += fitting
        return found


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", text.casefold()))
