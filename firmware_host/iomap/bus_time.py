"""How long it takes to serve each bus once, from the bits on its wire."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from firmware_host.devices.interface import Wiring
from firmware_host.iomap.model import IoMap, pin_setup

LOOK_IN_EVERY = 50
"""Milliseconds between the checks of a device that has only outputs."""
BITS_TO_SWITCH = 20


def bus_times(io_map: IoMap) -> dict[str, float]:
    """In milliseconds, for a round in which every input is read and the outputs of one device change."""
    reading, writing = defaultdict[str, float](float), defaultdict[str, float](float)
    channels = set()
    for device in io_map.devices:
        if device.kind.wiring not in (Wiring.I2C, Wiring.SERIAL) or not (wires := io_map.wires_of(device)):
            continue
        setup, on_i2c = pin_setup(wires), device.kind.wiring is Wiring.I2C
        bit_time = 1 / io_map.i2c_khz if on_i2c else 1000 / device.baud
        whole, read = (device.kind.bits_a_round(device, each) for each in (setup, replace(setup, safe={})))
        switching = BITS_TO_SWITCH if device.behind and (device.behind, device.channel) not in channels else 0
        channels.add((device.behind, device.channel))
        share = min(io_map.period / LOOK_IN_EVERY, 1) if on_i2c and not setup.inputs else 1
        reading[device.bus_name] += ((read if on_i2c else whole) * share + switching) * bit_time
        writing[device.bus_name] = max(writing[device.bus_name], (whole - read) * bit_time * on_i2c)
    return {bus: time + writing[bus] for bus, time in reading.items()}
