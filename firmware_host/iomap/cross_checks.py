"""Finds the mistakes and risks that show only across the rows of a wiring list."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from firmware_host.devices.model import Device
from firmware_host.iomap.drives import Pulse
from firmware_host.iomap.model import FAIL_SAFE_ROLES, Wire
from interlocking.circuits.expression import Restrictive
from interlocking.circuits.model import InputRole
from interlocking.rules.contacts import SignalRelays
from interlocking.text.mistakes import Findings, unknown


def check_across_rows(wires: list[Wire], devices: Collection[Device], findings: Findings) -> None:
    _used_once(wires, findings)
    _ask_drivers(wires, devices, findings)
    _leave_buses_their_pins(wires, devices, findings)
    outputs = [wire.name for wire in wires if not wire.role]
    for wire in wires:
        if wire.loopback and wire.loopback not in outputs:
            findings.mistake(wire.place, f"under loopback, {unknown('wired output', wire.loopback, outputs)}")
        if wire.role in FAIL_SAFE_ROLES and _is_on_when_open(wire):
            reading = "lit" if wire.role is InputRole.PROVING else "clear or detected"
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
    coils = (each for each in wires if each.owner == wire.owner and isinstance(each.drive, Pulse))
    if any(each.restrictive is Restrictive.ON for each in coils):
        findings.warn(wire.place, "a signal on solenoids stays as it is when the box stops or its device fails")
    else:
        red = SignalRelays(wire.owner.name).lamp("red").name
        findings.mistake(wire.place, f"this coil could never be undone; wire {red} with a pulse too")


def _is_on_when_open(wire: Wire) -> bool:
    if wire.named:
        return wire.active_low and wire.device.kind.open_input_reads_low
    return (wire.pull_up or wire.device.kind.only_sinks) and not wire.active_low


def _used_once(wires: list[Wire], findings: Findings) -> None:
    by_pin: dict[tuple[str, int], Wire] = {}
    by_input: dict[str, Wire] = {}
    for wire in wires:
        other = by_pin.setdefault((wire.device.name, wire.pin), wire)
        if other is not wire:
            findings.mistake(
                wire.place,
                f"pin {wire.pin_name} of {wire.device.name} is used twice, "
                f"in rows {other.place.line} and {wire.place.line}; move one of them",
            )
        elif wire.role and wire.name not in by_input:
            by_input[wire.name] = wire
        elif wire.role:
            findings.mistake(
                wire.place,
                f"{wire.name} is wired twice, in rows {by_input[wire.name].place.line} and {wire.place.line}; "
                "put the contacts in series on one pin",
            )


def _ask_drivers(wires: list[Wire], devices: Iterable[Device], findings: Findings) -> None:
    for device in devices:
        inputs = [(wire.named, wire.place) for wire in wires if wire.device is device and wire.role and wire.named]
        for mistake in device.kind.input_mistakes(inputs):
            findings.mistake(mistake.place, mistake.text)


def pins_of_buses(devices: Iterable[Device]) -> dict[int, str]:
    """Gives the Pi's own pins that carry a bus of these devices."""
    taken: dict[int, str] = {}
    for device in devices:
        taken.update(device.transport.header_pins)
    return taken


def _leave_buses_their_pins(wires: list[Wire], devices: Collection[Device], findings: Findings) -> None:
    taken = pins_of_buses(devices)
    for wire in wires:
        if wire.device.transport.is_header and wire.pin in taken:
            findings.mistake(
                wire.place, f"{wire.pin_name} carries {taken[wire.pin]}, which this map uses; take another pin"
            )
