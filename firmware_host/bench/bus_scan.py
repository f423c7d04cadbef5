"""The check of which devices answer on each bus, against the IO map."""

from __future__ import annotations

from dataclasses import replace

from firmware_host.bench.pins import Pins
from firmware_host.bench.reports.record import Record
from firmware_host.devices.model import Device
from firmware_host.devices.transports.i2c import I2cTransport, i2c_bus

GROUP = "devices"
ADDRESSES = range(0x08, 0x78)

_Spot = tuple[int, Device | None, int, int]
"""Bus, switch, channel and address."""


def scan_buses(pins: Pins, record: Record) -> None:
    devices = pins.io_map.devices
    record.plan(GROUP, map(str, devices))
    on_i2c = {_spot_of(device): device for device in devices if isinstance(device.transport, I2cTransport)}
    found = [spot for first in {each.bus: each for each in on_i2c.values()}.values() for spot in _probe(pins, first)]
    strangers = [spot for spot in found if spot not in on_i2c]
    record.facts += [f"Something that is not in the map answers at {_words(spot)}." for spot in strangers]
    for device in devices:
        if isinstance(device.transport, I2cTransport) and _spot_of(device) not in found:
            record.judge(GROUP, str(device), f"it does not answer; {_advice(device, strangers, found)}")
        else:
            record.judge(GROUP, str(device), _fault_of(pins, device), "answers")


def _fault_of(pins: Pins, device: Device) -> str | None:
    link, wires = pins.links.get(device), pins.io_map.wires_of(device)
    for wire in wires:
        if trouble := pins.trouble_with(wire):
            return f"{wire.pin_name}: {trouble}"
    if not link:
        return None
    silent = [wire.pin_name for wire in wires if pins.readings.get(wire.name, False) is None]
    if link.sample and silent:
        return f"it says nothing of {', '.join(silent)}; define them on the device"
    return link.fault


def _spot_of(device: Device) -> _Spot:
    return device.bus, device.behind, device.channel, device.address


def _words(spot: _Spot) -> str:
    bus, switch, channel, address = spot
    return f"{address:#04x} on i2c-{bus}" + (f", channel {channel} of {switch.name}" if switch else "")


def _probe(pins: Pins, on_the_bus: Device) -> list[_Spot]:
    """Finds what answers on a bus. It reads one byte, which changes nothing in the chips that Seinhuis knows."""

    def answering(switch: Device | None, channel: int, addresses: list[int]) -> list[_Spot]:
        spots = []
        with i2c_bus(pins.hardware, replace(on_the_bus, behind=switch, channel=channel), alone=True) as bus:
            for address in addresses:
                try:
                    bus.read_byte(address)
                except OSError:
                    continue
                spots.append((on_the_bus.bus, switch, channel, address))
        return spots

    found = answering(None, 0, list(ADDRESSES))
    free = [address for address in ADDRESSES if (on_the_bus.bus, None, 0, address) not in found]
    for switch in (each for each in pins.io_map.devices if each.kind.channels and _spot_of(each) in found):
        try:
            found += [spot for channel in range(switch.kind.channels) for spot in answering(switch, channel, free)]
        except OSError:
            continue  # Another switch of this bus is missing, which is told of that one.
    return found


def _advice(device: Device, strangers: list[_Spot], found: list[_Spot]) -> str:
    if device.behind and _spot_of(device.behind) not in found:
        return f"see to {device.behind.name} first"
    if likely := [spot for spot in strangers if spot[3] in device.kind.addresses]:
        nearest = min(likely, key=lambda spot: sum(a != b for a, b in zip(spot, _spot_of(device), strict=True)))
        return f"is it the one at {_words(nearest)}? Check its address pins, or change the map"
    return "check its power, its reset pin, SDA and SCL"
