"""The pins behind one sensor or turnout of JMRI, after its SerialTurnout, MqttTurnout and DCCppTurnout."""

from __future__ import annotations

import re
from typing import NamedTuple

from interlocking.importing.formats.jmri_beans import Bean
from interlocking.importing.graph import ImportedBus, ImportedDevice, ImportedPin
from interlocking.plan.model import Position

_BUSES = {".cmri.": ImportedBus.CMRI, ".mqtt.": ImportedBus.MQTT, ".dccpp.": ImportedBus.DCC_EX}
_SYSTEM_NAME = re.compile(r"([A-Z][0-9]*)[STL](.+)")
_CMRI = re.compile(r"([0-9]{1,3})[B:]([0-9]{1,4})|([0-9]{1,6})")
_NODES, _BITS = range(128), range(1, 1025)
_DCC_EX_IDS, _DCC_ADDRESSES = range(32768), range(1, 2045)
_AS_ACCESSORY = ("", "DIRECT", "ONESENSOR", "TWOSENSOR", "DELAYED")


class NotUnderstood(Exception):
    """An address is left unwired. The text says why."""


class TurnoutCoil(NamedTuple):
    """A pin, with the position that it moves a turnout to. Closed is normal."""

    position: Position
    pin: ImportedPin


def bus_of(bean: Bean) -> ImportedBus | None:
    return next((bus for package, bus in _BUSES.items() if package in bean.manager), None)


def sensor_pin(sensor: Bean) -> ImportedPin:
    """Gives the pin that is on while JMRI calls the sensor active."""
    device, address = _locate(sensor)
    if device.bus is ImportedBus.DCC_EX:
        address = _number(address, _DCC_EX_IDS)
    return ImportedPin(
        device, f"{'input' if device.bus is ImportedBus.CMRI else 'sensor'} {address}", sensor.is_inverted
    )


def motor_pins(turnout: Bean) -> list[TurnoutCoil]:
    device, address = _locate(turnout)
    if device.bus is ImportedBus.CMRI:
        return _cmri_motor(turnout, device, int(address))
    name, is_low = f"turnout {address}", turnout.is_inverted
    if device.bus is ImportedBus.DCC_EX:
        # JMRI chooses its command by the turnout's mode of feedback.
        if turnout["feedback"] == "BSTURNOUT":
            name = f"turnout {_number(address, _DCC_EX_IDS)}"
        elif turnout["feedback"] == "BSOUTPUT":
            name, is_low = f"output {_number(address, _DCC_EX_IDS)}", not is_low
        elif turnout["feedback"] in _AS_ACCESSORY:
            name = f"accessory {_number(address, _DCC_ADDRESSES)}"
        else:
            raise NotUnderstood("its mode of feedback, which chooses the command to DCC-EX, is not known")
    return [TurnoutCoil(Position.REVERSE, ImportedPin(device, name, is_low))]


def lamp_pin(turnout: Bean) -> ImportedPin:
    """Gives the pin that is on while the turnout is thrown, which is how a head lights a lamp."""
    first, *others = motor_pins(turnout)
    if others or first.pin.device.bus is not ImportedBus.CMRI:
        raise NotUnderstood("a lamp is taken only from one steady output of C/MRI")
    return first.pin


def _cmri_motor(turnout: Bean, device: ImportedDevice, bit: int) -> list[TurnoutCoil]:
    """Gives a turnout's C/MRI outputs.

    Of two steady bits the first throws it; of two pulsed ones the first closes it.
    """
    match turnout["numBits"] or "1", turnout["controlType"] or "0":
        case "1", "0":
            positions, is_pulsed = [Position.REVERSE], False
        case "2", "0":
            positions, is_pulsed = [Position.REVERSE, Position.NORMAL], False
        case "2", "1":
            positions, is_pulsed = [Position.NORMAL, Position.REVERSE], True
        case "1", "1":
            raise NotUnderstood("one pulsed output flips its motor, and cannot order a position")
        case _:
            raise NotUnderstood("its number of bits or its control type is not known")
    return [
        TurnoutCoil(
            position, ImportedPin(device, f"output {_number(str(number), _BITS)}", turnout.is_inverted, is_pulsed)
        )
        for number, position in enumerate(positions, start=bit)
    ]


def _locate(bean: Bean) -> tuple[ImportedDevice, str]:
    """Gives a bean's device, and its address on that."""
    if bean.is_internal:
        raise NotUnderstood("it exists only within JMRI")
    bus = bus_of(bean)
    if not bus:
        raise NotUnderstood("it is not on C/MRI, MQTT or DCC-EX")
    if not bean["systemName"].isprintable():
        raise NotUnderstood("its address has unprintable characters")
    name = _SYSTEM_NAME.fullmatch(bean["systemName"])
    if name and bus is ImportedBus.CMRI and (match := _CMRI.fullmatch(name[2])):
        node, bit = divmod(int(match[3]), 1000) if match[3] else (int(match[1]), int(match[2]))
        if node in _NODES and bit in _BITS:
            return ImportedDevice(bus, name[1], node), str(bit)
    elif name and bus is not ImportedBus.CMRI and not re.search(r"[\s+#]", name[2]):
        return ImportedDevice(bus, name[1]), name[2]
    raise NotUnderstood("a wiring list cannot hold its address")


def _number(text: str, allowed: range) -> str:
    if not re.fullmatch(r"[0-9]{1,6}", text) or int(text) not in allowed:
        raise NotUnderstood("a wiring list cannot hold its address")
    return str(int(text))
