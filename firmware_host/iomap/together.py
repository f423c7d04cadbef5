"""Mistakes and risks that show only across the rows of a wiring list."""

from __future__ import annotations

import re
from collections.abc import Iterable

from firmware_host.devices.dccex import DCC_EX
from firmware_host.devices.gpio import GPIO, I2C_PINS, UART_PINS, UART_PORTS
from firmware_host.devices.interface import Device, Wiring
from firmware_host.iomap.drives import Pulse
from firmware_host.iomap.model import FAIL_SAFE_KINDS, Wire
from interlocking.circuit.model import InputKind
from interlocking.text.mistakes import Findings, unknown

_RED = ".lamp.red"


def check_together(wires: list[Wire], devices: Iterable[Device], findings: Findings) -> None:
    _used_once(wires, findings)
    _sensors_once(wires, findings)
    _leave_buses_their_pins(wires, devices, findings)
    for wire in wires:
        if wire.loopback and wire.loopback not in (outputs := [each.name for each in wires if not each.kind]):
            findings.mistake(wire.place, f"under loopback, {unknown('wired output', wire.loopback, outputs)}")
        if wire.kind in FAIL_SAFE_KINDS and _is_on_when_open(wire):
            reading = "lit" if wire.kind is InputKind.PROVING else "clear or detected"
            findings.warn(
                wire.place,
                f"{wire.name} is on when its pin is left open, so a broken wire reads as {reading}; "
                "if you can, use a contact that closes to ground instead",
            )
        if wire.is_lone_motor:
            if isinstance(wire.drive, Pulse):
                findings.mistake(wire.place, f"this coil could never be undone; wire {wire.opposite} too")
            else:
                risk = "a motor on one pin runs back whenever the box stops or the device resets, even under a train"
                findings.warn(wire.place, f"{risk}; wire {wire.opposite} too")
        if wire.clears_a_signal_by_pulse:
            _check_solenoid_signal(wire, wires, findings)


def _check_solenoid_signal(wire: Wire, wires: list[Wire], findings: Findings) -> None:
    red = re.split(r"\.lamp\.[^.]*$|\.[^.]*$", wire.name)[0] + _RED
    if any(each.name == red and isinstance(each.drive, Pulse) for each in wires):
        findings.warn(wire.place, "a signal on solenoids stays as it is when the box stops or its device fails")
    else:
        findings.mistake(wire.place, f"this coil could never be undone; wire {red} with a pulse too")


def _is_on_when_open(wire: Wire) -> bool:
    if wire.named:
        return wire.active_low and wire.device.kind.wiring is not Wiring.NETWORK
    return (wire.pull_up or wire.device.kind.only_sinks) and not wire.active_low


def _used_once(wires: list[Wire], findings: Findings) -> None:
    by_pin: dict[tuple[str, int], Wire] = {}
    by_input: dict[str, Wire] = {}
    for wire in wires:
        if (other := by_pin.setdefault((wire.device.name, wire.pin), wire)) is not wire:
            findings.mistake(
                wire.place,
                f"pin {wire.pin_name} of {wire.device.name} is used twice, "
                f"in rows {other.place.line} and {wire.place.line}; move one of them",
            )
        elif wire.kind and (other := by_input.setdefault(wire.name, wire)) is not wire:
            findings.mistake(
                wire.place,
                f"{wire.name} is wired twice, in rows {other.place.line} and {wire.place.line}; "
                "put the contacts in series on one pin",
            )


def _sensors_once(wires: list[Wire], findings: Findings) -> None:
    """DCC-EX reads a vpin as the sensor of that number."""
    by_number: dict[tuple[str, str], Wire] = {}
    for wire in (wire for wire in wires if wire.kind and wire.device.kind is DCC_EX):
        other = by_number.setdefault((wire.device.name, wire.pin_name.split()[-1]), wire)
        if other.pin != wire.pin:
            text = f"{wire.pin_name} is read under the same number as {other.pin_name} in row {other.place.line}"
            findings.mistake(wire.place, f"{text}; give the sensor another number")


def pins_of_buses(devices: Iterable[Device]) -> dict[int, str]:
    """The Pi's own pins that carry a bus of these."""
    taken: dict[int, str] = {}
    for device in devices:
        if device.bus_name == "i2c-1":
            taken |= dict.fromkeys(I2C_PINS, "I2C bus 1")
        elif device.bus_name in UART_PORTS:
            taken |= dict.fromkeys(UART_PINS, device.bus_name)
    return taken


def _leave_buses_their_pins(wires: list[Wire], devices: Iterable[Device], findings: Findings) -> None:
    taken = pins_of_buses(devices)
    for wire in wires:
        if wire.device.kind is GPIO and wire.pin in taken:
            findings.mistake(
                wire.place, f"{wire.pin_name} carries {taken[wire.pin]}, which this map uses; take another pin"
            )
