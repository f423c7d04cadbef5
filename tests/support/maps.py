"""IO maps from a few lines of text, and emulated rigs on them."""

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.reader import load_io_map
from tests.support.boxes import shipped

DEVICES = """
[devices]
pi = { driver = "gpio" }
left = { driver = "mcp23017", address = 0x20 }
"""
HEADER = "name,device,pin,active,pull_up,debounce,safe,drive\n"


def write_map(folder, rows, devices=DEVICES, top='simulate = ["*"]', header=HEADER):
    (folder / "io.toml").write_text(f"{top}\n{devices}")
    (folder / "wiring.csv").write_text(header + rows.replace("|", "\n"))
    return str(folder)


def map_of(folder, rows, **parts):
    """Makes an IO map for Kruisdorp. Rows are separated by bars."""
    return load_io_map(shipped("kruisdorp"), write_map(folder, rows, **parts))


def emulated(io_map, station="kruisdorp"):
    rig = EmulatedRig(shipped(station), io_map)
    rig.get_ready()
    return rig


def shipped_rig(station):
    return emulated(load_io_map(shipped(station), station), station)


def wire_of(rig, name):
    return next(wire for wire in rig.controller.io_map.wires if wire.name == name)


def chip_of(rig, name):
    return rig.platform.devices[wire_of(rig, name).device.name]


def rig_of(folder, rows, devices="", top="", station="kruisdorp"):
    """Makes an emulated rig. Rows are name, device, pin, active and drive; the devices add to the usual two."""
    header = "name,device,pin,active,drive\n"
    path = write_map(folder, rows, DEVICES + devices, f'simulate = ["*"]\n{top}', header)
    return emulated(load_io_map(shipped(station), path), station)


def watch_pins(rig, time, *names):
    """Gives what the pins show in each period, with one scan to a period."""
    seen = []
    for _ in range(time // 10):
        rig.now += 10
        rig.cycle()
        seen.append(tuple(rig.platform.shown(wire_of(rig, name)) for name in names))
    return seen
