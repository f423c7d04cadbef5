"""Makes the wiring schedule: each chip with what is on each of its pins."""

from __future__ import annotations

from collections.abc import Iterator

from firmware_host.iomap.cross_checks import pins_of_buses
from firmware_host.iomap.drives import Aspects, Pulse, Servo
from firmware_host.iomap.model import IoMap, Wire
from interlocking.exporting.tables import TextTable
from interlocking.text.durations import show_duration
from interlocking.text.mistakes import natural_order


def wiring_schedule(io_map: IoMap) -> Iterator[TextTable]:
    """Gives a table for each device. Spare pins are listed too, where a device has a fixed set."""
    for device in io_map.devices:
        if not device.kind.driver:
            continue
        wires = {wire.pin_name: wire for wire in io_map.wires_of(device)}
        pins = device.kind.pins or sorted(wires, key=natural_order)
        buses = {}
        if device.transport.is_header:
            buses = {pins[pin]: bus for pin, bus in pins_of_buses(io_map.devices).items()}
        free = {pin: ("", buses.get(pin, "spare"), "", "") for pin in pins}
        rows = [(device.name, pin, *(_cells(wires[pin]) if pin in wires else free[pin])) for pin in pins]
        yield TextTable(("Device", "Pin", "Name", "Way", "On is", "Notes"), rows, str(device))


def _cells(wire: Wire) -> tuple[str, str, str, str]:
    return wire.name, "input" if wire.role else "output", "low" if wire.active_low else "high", "; ".join(_notes(wire))


def _notes(wire: Wire) -> Iterator[str]:
    if wire.pull_up and not wire.named:
        yield "pull-up"
    if wire.debounce:
        yield f"debounce {show_duration(wire.debounce)}"
    if wire.on_when_safe:
        yield "on when safe"
    match wire.drive:
        case Pulse(length):
            yield f"pulse {show_duration(length)}"
        case Servo(off, on, time):
            yield f"servo {off} to {on} µs in {show_duration(time)}"
        case Aspects(codes):
            yield " ".join(f"{aspect}={code}" for aspect, code in codes.items())
        case steady:
            if steady.flashes:
                yield "flashes"
            if steady.bright < 100:
                yield f"dimmed to {steady.bright}%"
