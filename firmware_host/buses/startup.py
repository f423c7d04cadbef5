"""Setting up the devices of an IO map."""

from __future__ import annotations

import math
from collections import defaultdict

from firmware_host.buses.bus import Clock, DeviceBus
from firmware_host.buses.device_link import DeviceLink, cause_of
from firmware_host.devices.interface import Missing
from firmware_host.devices.model import Device, Hardware
from firmware_host.iomap.model import IoMap, Wire, pin_setup
from interlocking.text.mistakes import BadInput, Remark


def link_to(device: Device, wires: list[Wire], hardware: Hardware) -> DeviceLink:
    assert device.kind.driver
    setup = pin_setup(wires)
    return DeviceLink(device, device.kind.driver(hardware, device, setup), setup, setup.safe)


def buses_of(links: list[DeviceLink], clock: Clock, time_to_write: float = math.inf) -> list[DeviceBus]:
    by_bus: dict[str, list[DeviceLink]] = defaultdict(list)
    for link in links:
        by_bus[link.device.bus_name].append(link)
    return [DeviceBus(name, each, clock, time_to_write) for name, each in by_bus.items()]


def start_links(links: list[DeviceLink], io_map: IoMap, now: int) -> None:
    """Makes the outputs of every device safe, even if a bus is missing. One that does not answer is tried later."""
    missing: dict[str, Remark] = {}
    for link in sorted(links, key=lambda link: not link.setup.outputs):
        try:
            link.start()
        except OSError as error:
            link.fail(error, now)
            if isinstance(error, Missing) or link.device.transport.is_header:
                place = io_map.device_places[link.device.name]
                missing.setdefault(cause_of(error), Remark(place, f"{link.device}: {cause_of(error)}"))
    if missing:
        raise BadInput(*missing.values())
