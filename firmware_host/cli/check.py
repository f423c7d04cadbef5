"""`seinhuis check`."""

from __future__ import annotations

from collections.abc import Sized

from firmware_host.iomap.bus_time import bus_times
from firmware_host.iomap.model import IoMap
from firmware_host.iomap.reader import MapReader
from interlocking.racktest.circuit_file import load_design
from interlocking.racktest.reference import Design
from interlocking.simulation.rig import Rig
from interlocking.text.mistakes import counted, printable


def check_station(station: str, io: str | None) -> None:
    design = load_design(station)
    box, io_map = design.box, _read_map(design, io) if io else None
    if box:
        Rig(box).get_ready()  # Finds a relay of the station's own that buzzes.
    for warning in (*(box.warnings if box else ()), *(io_map.warnings if io_map else ())):
        print(warning)

    print(summary_of(design))
    if io_map:
        inputs = sum(wire.kind is not None for wire in io_map.wires)
        pins = f"{counted(inputs, 'input')} and {counted(len(io_map.wires) - inputs, 'output')}"
        print(f"IO map: {pins} on {counted(len(io_map.devices), 'device')}")
        for bus, time in bus_times(io_map).items():
            print(printable(f"{bus}: about {time:.1f} ms a round on the wire, against a period of {io_map.period} ms"))
        if io_map.assumed:
            print(printable(f"Detection is assumed, and a jam goes unseen, at point {', '.join(io_map.assumed)}"))


def summary_of(design: Design) -> str:
    things: dict[str, Sized] = {"input": design.circuit.inputs}
    if box := design.box:
        plan = box.station.plan
        things = {"signal": plan.signals, "point": plan.points, "section": plan.sections, "route": box.table.routes}
    counts = [counted(len(each), name) for name, each in (things | {"relay": design.circuit.relays}).items()]
    return f"{printable(design.name)}: {', '.join(counts)}"


def _read_map(design: Design, io: str) -> IoMap:
    reader = MapReader.of(design, io)
    is_for_a_rack = {wire.is_for_bench for wire in reader.for_bench.wires} == {True}
    return reader.for_bench if is_for_a_rack or not design.box else reader.for_running()
