"""Calculates how long it takes to serve each bus once, from the bits on its wire."""

from __future__ import annotations

from collections import defaultdict

from firmware_host.devices.model import Device
from firmware_host.iomap.model import IoMap, pin_setup


def bus_times(io_map: IoMap) -> dict[str, float]:
    """Gives the milliseconds of a round in which every input is read and the outputs of one device change."""
    always: dict[str, float] = defaultdict(float)
    to_write: dict[str, float] = defaultdict(float)
    served: list[Device] = []
    for device in io_map.devices:
        wires = io_map.wires_of(device)
        if not wires:
            continue
        if time := device.transport.round_time(pin_setup(wires), io_map.period, io_map.i2c_khz, served):
            always[device.bus_name] += time.always
            to_write[device.bus_name] = max(to_write[device.bus_name], time.to_write)
        served.append(device)
    return {bus: time + to_write[bus] for bus, time in always.items() if time + to_write[bus]}
