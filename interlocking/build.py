"""Builds a box: from the station file to its routes, and from those to its circuit."""

from __future__ import annotations

from collections.abc import Sequence
from types import MappingProxyType

from interlocking.box import Box
from interlocking.circuits.builder import NameTaken
from interlocking.circuits.expression import all_of
from interlocking.equipment.kind import Equipment
from interlocking.registry import EQUIPMENT, PANELS
from interlocking.routes.table import derive_table
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.lanterns import light_lanterns
from interlocking.station import reader
from interlocking.station.files import find_station
from interlocking.station.model import Station
from interlocking.text.mistakes import Findings, Place, bad_input, unknown
from interlocking.text.source import Source, read_source


def load_box(station: str) -> Box:
    """Builds the box of a file, a folder with a station.toml, or a shipped station of that name."""
    return build_box(read_source(find_station(station)))


def read_station(source: Source, findings: Findings, equipment: Sequence[Equipment] = EQUIPMENT) -> Station:
    return reader.read_station(source, findings, PANELS, [kind.table for kind in equipment])


def build_box(source: Source, equipment: Sequence[Equipment] = EQUIPMENT) -> Box:
    findings = Findings()
    station = read_station(source, findings, equipment)
    table = derive_table(station, findings)
    for kind in equipment:
        if kind.check_routes:
            kind.check_routes(station, table, findings)
    findings.stop_if_wrong()

    builder = BoxBuilder(station, table, [kind.relays for kind in equipment])
    for things in (builder.sections, builder.points, builder.signals, builder.routes):
        builder.publish(things.values())
    panel = next(each for each in PANELS if each.name == station.panel.name)
    try:
        facets = [*panel.wire(builder, findings)]
        light_lanterns(builder)
    except NameTaken as taken:
        raise bad_input(
            Place(source.name), f'two relays would be called "{taken}"; take the dots out of that name'
        ) from None
    if builder.phases_to_come:
        raise ValueError(f"panel {panel.name} has left out the equipment's relays for {builder.phases_to_come[0]}")
    facets += (facet for kind in equipment for facet in kind.facets)

    box = _finish(builder, source, findings, facets)
    _check_formulas(box, findings)
    return box


def _finish(builder: BoxBuilder, source: Source, findings: Findings, facets: list[object]) -> Box:
    return Box(
        source=source,
        station=builder.station,
        table=builder.table,
        circuit=builder.circuit.finish(),
        warnings=findings.warnings,
        facets=tuple(facets),
        aspects=MappingProxyType({name: tuple(shown) for name, shown in builder.aspects.items()}),
        published=tuple(builder.published),
        fittings=tuple(builder.fittings),
        attempts=tuple(builder.attempts),
        comes_about=MappingProxyType(builder.comes_about),
        faults=tuple(builder.faults),
        marked=MappingProxyType(builder.marked),
        doubts=MappingProxyType({name: tuple(doubts) for name, doubts in builder.doubts.items()}),
        writable=MappingProxyType(builder.writable),
        may_be_set=MappingProxyType({route: all_of(builder.to_set[route]) for route in builder.routes}),
        block_runs=MappingProxyType({name: all_of(builder.block_runs[name]) for name in builder.signals}),
        distant_worked=MappingProxyType(builder.distant_worked),
        lines_in_use=MappingProxyType(builder.lines_in_use),
    )


def _check_formulas(box: Box, findings: Findings) -> None:
    """Checks the contacts that the station's conditions name, which are known only now."""
    public = set(box.public_names)
    for formula in box.station.formulas:
        for name, place in formula.mentions:
            if name not in public:
                findings.mistake(place, unknown("contact", name, box.public_names))
    findings.stop_if_wrong()
