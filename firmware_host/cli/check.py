"""`seinhuis check` names the mistakes in a station, a circuit or a line of boxes."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from firmware_host.cli.arguments import Map, StationOrLine, line_file_of
from interlocking.text.mistakes import counted, printable

if TYPE_CHECKING:
    from firmware_host.iomap.model import IoMap
    from interlocking.racktest.reference import Design


def command(station: StationOrLine, io: Map = None) -> None:
    """Name each mistake in a station and its IO map. It touches no hardware, and takes a relay circuit too."""
    if line_file := line_file_of(station, io=io):
        _check_line_of_boxes(line_file)
    else:
        _check_station(station, io)


def _check_station(station: str, io: str | None) -> None:
    from interlocking.racktest.circuit_file import load_design
    from interlocking.simulation.rig import Rig

    design = load_design(station)
    io_map = _read_map(design, io) if io else None
    if design.box:
        Rig(design.box).get_ready()  # Finds a relay of the station's own that buzzes.
        for warning in design.box.warnings:
            print(warning)
    if io_map:
        for warning in io_map.warnings:
            print(warning)
    print(design.summary)
    if io_map:
        _print_map_summary(io_map)


def _read_map(design: Design, io: str) -> IoMap:
    from firmware_host.iomap.reader import MapReader

    reader = MapReader.of(design, io)
    is_for_a_rack = {wire.is_for_bench for wire in reader.for_bench.wires} == {True}
    return reader.for_bench if is_for_a_rack or not design.box else reader.for_running()


def _print_map_summary(io_map: IoMap) -> None:
    from firmware_host.iomap.bus_time import bus_times

    inputs = sum(wire.role is not None for wire in io_map.wires)
    pins = f"{counted(inputs, 'input')} and {counted(len(io_map.wires) - inputs, 'output')}"
    print(f"IO map: {pins} on {counted(len(io_map.devices), 'device')}")
    for bus, time in bus_times(io_map).items():
        print(printable(f"{bus}: about {time:.1f} ms a round on the wire, against a period of {io_map.period} ms"))
    if io_map.assumed:
        print(printable(f"Detection is assumed, and a jam goes unseen, at point {', '.join(io_map.assumed)}"))


def _check_line_of_boxes(path: Path) -> None:
    from interlocking.lines.reader import load_line_of_boxes

    line_of_boxes = load_line_of_boxes(path)
    for box in dict.fromkeys(line_of_boxes.boxes.values()):
        for warning in box.warnings:
            print(warning)
    joins = counted(len(line_of_boxes.joins), "join")
    print(printable(f"{line_of_boxes.name}: {', '.join(line_of_boxes.boxes)}, with {joins}"))
