"""Gives sections, points and signals the addresses that they have in JMRI. Each gets all of them, or none."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from interlocking.importing.formats.elements import value
from interlocking.importing.formats.jmri_beans import Bean, Beans
from interlocking.importing.formats.jmri_pieces import TurnoutMotor
from interlocking.importing.formats.jmri_pins import NotUnderstood, bus_of, lamp_pin, motor_pins, sensor_pin
from interlocking.importing.graph import (
    GraphNode,
    ImportedAddress,
    ImportedBus,
    ImportedDevice,
    ImportedLayout,
    ImportedPin,
    ImportedSignal,
)

_ACTIVE, _INACTIVE = "2", "4"
_COLOURS = ("green", "yellow", "red")
_A_LAMP_FOR_EACH_COLOUR = ("TripleTurnoutSignalHead", "QuadOutputSignalHead")
_MIXING_YELLOW = ("DoubleTurnoutSignalHead", "TripleOutputSignalHead")
_TOP_HEAD = re.compile(r"IF\$shsm:[^(]*\((.*?)\)(?:\(|$)")


@dataclass(eq=False)
class _AddressGroup:
    """Addresses that are of use only together, such as the motors of one crossover."""

    thing: GraphNode | ImportedSignal | str
    names: list[str] = field(default_factory=list)
    beans: list[Bean] = field(default_factory=list)
    addresses: list[ImportedAddress] = field(default_factory=list)
    fault: str = ""

    def add(self, contact: str, pin: ImportedPin, bean: Bean) -> None:
        address = ImportedAddress(self.thing, contact, pin, bean.title)
        if address not in self.addresses:
            self.addresses.append(address)


class AddressReader:
    def __init__(self, root: Element, layout: ImportedLayout) -> None:
        self._beans, self._layout = Beans(root), layout
        self._groups: list[_AddressGroup] = []

    def read(self, points: Mapping[str, list[GraphNode]], motors: Mapping[str, list[TurnoutMotor]]) -> None:
        for section in dict.fromkeys(piece.section for piece in self._layout.pieces if piece.section):
            self._read_detector(section)
        drawn = {self._beans.find("turnout", name) for name in motors} - {None}
        for name, own in motors.items():
            own = self._without_other_points(own, drawn)
            self._read_motors(points[name][0], own)
            self._read_feedback(points[name][0], own)
        for signal in self._layout.signals:
            self._read_lamps(signal)
        self._refuse_shared_pins()
        for group in self._groups:
            self._hand_over(group)
        self._name_the_rest()

    @contextmanager
    def _group(self, thing: GraphNode | ImportedSignal | str) -> Iterator[_AddressGroup]:
        group = _AddressGroup(thing)
        self._groups.append(group)
        try:
            yield group
        except NotUnderstood as reason:
            group.fault = str(reason)

    def _take(self, group: _AddressGroup, table: str, names: list[str]) -> list[Bean]:
        found = [self._beans.find(table, name) for name in names]
        group.names += (bean.title if bean else name for name, bean in zip(names, found, strict=True) if name)
        beans = [bean for bean in found if bean]
        group.beans += beans
        if len(beans) < len(names):
            raise NotUnderstood(f"the file does not define a {table} that it needs")
        return beans

    def _read_detector(self, section: str) -> None:
        """Reads a section's sensor. A block of the panel that names none has that of the block in JMRI's own table."""
        on_panel, in_table = (self._beans.find(table, section) for table in ("layoutblock", "block"))
        named = (block["occupancysensor"] for block in (on_panel, in_table) if block)
        name = next(filter(None, named), None)
        if not name:
            return
        with self._group(section) as group:
            (sensor,) = self._take(group, "sensor", [name])
            pin, sense = sensor_pin(sensor), (on_panel["occupiedsense"] if on_panel else "") or _ACTIVE
            if sense not in (_ACTIVE, _INACTIVE):
                raise NotUnderstood("its block does not say whether active means occupied")
            group.add("clear", pin.inverse if sense == _ACTIVE else pin, sensor)

    def _without_other_points(self, motors: list[TurnoutMotor], drawn: set[Bean | None]) -> list[TurnoutMotor]:
        """Leaves out a plain point's second turnout if that is another point of the panel, which then drives it."""
        first, own = self._beans.find("turnout", motors[0].turnout), []
        for motor in motors:
            turnout = self._beans.find("turnout", motor.turnout)
            if motor.may_be_another_point and turnout in drawn and turnout is not first:
                pair = f"{motor.turnout} with {motors[0].turnout}"
                self._layout.assume("that a point which JMRI moves with another is worked by itself", pair)
            else:
                own.append(motor)
        return own

    def _read_motors(self, point: GraphNode, motors: list[TurnoutMotor]) -> None:
        with self._group(point) as group:
            turnouts = self._take(group, "turnout", [motor.turnout for motor in motors])
            for motor, turnout in zip(motors, turnouts, strict=True):
                if motor.is_doubtful:
                    raise NotUnderstood("it is not known which way a crossover lies that continues when thrown")
                coils = motor_pins(turnout)
                for position, pin in coils:
                    if motor.is_opposed and len(coils) == 1:
                        pin = pin.inverse
                    elif motor.is_opposed:
                        position = position.other
                    group.add(f"ordered_{position}", pin, turnout)

    def _read_feedback(self, point: GraphNode, motors: list[TurnoutMotor]) -> None:
        """Reads a point's detection.

        The first sensor is active when thrown, and the second when closed, whether or not it is inverted.
        """
        turnouts = list(dict.fromkeys(self._beans.find("turnout", motor.turnout) for motor in motors))
        names = [each[key] for each in turnouts if each for key in ("sensor1", "sensor2") if each[key]]
        if not names:
            return
        with self._group(point) as group:
            sensors = self._take(group, "sensor", names)
            if len(turnouts) > 1 or not turnouts[0]:
                raise NotUnderstood("the feedback of two motors must be put in series, on one pin for each position")
            if turnouts[0]["feedback"] != "TWOSENSOR" or len(sensors) != 2:
                raise NotUnderstood("only feedback from two sensors proves both positions")
            if any(motor.is_doubtful for motor in motors):
                raise NotUnderstood("it is not known which way a crossover lies that continues when thrown")
            for contact, sensor in zip(("detected_reverse", "detected_normal"), sensors, strict=True):
                group.add(contact, sensor_pin(sensor), sensor)

    def _read_lamps(self, signal: ImportedSignal) -> None:
        with self._group(signal) as group:
            head = self._head_of(signal, group)
            if not head or head.java_class == "VirtualSignalHead":
                return
            group.names.append(head.title)
            outputs = head.element.findall("turnoutname") or head.element.findall("turnout")
            names = [value(each, "systemName") or (each.text or "").strip() for each in outputs]
            turnouts = self._take(group, "turnout", names)
            # Old files give only the order.
            colours = [value(each, "defines") for each in outputs if value(each, "defines")] or _COLOURS
            lamps = dict(zip(colours, turnouts, strict=False))
            if head.java_class in _MIXING_YELLOW:
                raise NotUnderstood("its head shows yellow by lighting red and green together")
            if head.java_class not in _A_LAMP_FOR_EACH_COLOUR or not lamps.keys() >= set(_COLOURS):
                raise NotUnderstood("its head has no plain output for each of red, yellow and green")
            for colour in _COLOURS:
                group.add(f"lamp.{colour}", lamp_pin(lamps[colour]), lamps[colour])
            group.beans = [lamps[colour] for colour in _COLOURS]

    def _head_of(self, signal: ImportedSignal, group: _AddressGroup) -> Bean | None:
        """Gives a signal's head, or its mast's top head. A mast and its head often have one name."""
        head, mast = (self._beans.find(table, signal.key) for table in ("signalhead", "signalmast"))
        if not mast or (mast.java_class == "VirtualSignalMast" and not head):
            return head
        made_of = _TOP_HEAD.match(mast["systemName"])
        top = self._beans.find("signalhead", made_of[1]) if made_of else None
        if top and head in (top, None):
            return top
        group.names.append(mast.title)
        raise NotUnderstood("a mast and another head have its name" if head else "its mast is not made of heads")

    def _refuse_shared_pins(self) -> None:
        """Leaves unwired what shares a pin.

        An input still tells the truth to its first reader, but an output that two things drive obeys neither.
        """
        users: dict[tuple[ImportedDevice, str], list[_AddressGroup]] = defaultdict(list)
        for group in self._groups:
            if not group.fault:
                for address in group.addresses:
                    users[address.pin.device, address.pin.name].append(group)
        for groups in users.values():
            if len(groups) < 2:
                continue
            is_input = groups[0].beans[0].table == "sensor"
            refused = groups[1:] if is_input else groups
            for group in refused:
                group.fault = "one pin would serve two purposes"

    def _hand_over(self, group: _AddressGroup) -> None:
        layout = self._layout
        if not group.fault:
            layout.addresses += group.addresses
            return
        owner = group.thing if isinstance(group.thing, str) else group.thing.name
        names = " and ".join(dict.fromkeys(group.names))
        layout.unwired[group.fault].append(owner if names in ("", owner) else f"{names} of {owner}")
        if isinstance(group.thing, str) and not (group.beans and group.beans[0].is_internal):
            layout.unread_sections.add(group.thing)

    def _name_the_rest(self) -> None:
        met = {bean for group in self._groups for bean in group.beans}
        wired = {bean for group in self._groups if not group.fault for bean in group.beans}
        for bean in self._beans.of("sensor", "turnout", "light"):
            if bean.is_internal:
                continue
            if bean not in met:
                self._layout.unwired["it works no section, point or signal of this station"].append(bean.title)
            if bean not in wired and bean.table == "turnout" and bean.is_inverted and bus_of(bean) is ImportedBus.CMRI:
                self._layout.on_when_unwired.append(bean.title)
