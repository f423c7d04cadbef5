"""A signal box: a station with its routes and the circuit that was built for them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from interlocking.circuit.model import Circuit, InputKind, NameTaken
from interlocking.circuit.program import Program
from interlocking.frames.frame import Frame
from interlocking.frames.locking_reader import derive_locking
from interlocking.frames.wiring import wire_frame
from interlocking.panels import PANELS
from interlocking.panels.markers import allow_markers
from interlocking.panels.panel import Panel
from interlocking.routes.model import ControlTable
from interlocking.routes.table import derive_table
from interlocking.rules import (
    announcing,
    aspects,
    cancelling,
    crossings,
    emergency,
    extras,
    granting,
    lamp_proving,
    lanterns,
    lines,
    locking,
    locks,
    outputs,
    overlaps,
    own,
    points,
    recovery,
    remote,
    requests,
    sections,
    signals,
    stopping,
    stranding,
)
from interlocking.rules.rack import Rack
from interlocking.station.files import find_station
from interlocking.station.model import Station
from interlocking.station.reader import read_station
from interlocking.text.mistakes import Findings, Place, Remark, bad_input, unknown
from interlocking.text.source import Source, read_source

SETTLING = 200


@dataclass(frozen=True, eq=False)
class Box:
    source: Source
    station: Station
    table: ControlTable
    circuit: Circuit
    rack: Rack
    panel: Panel | Frame
    aspects: Mapping[str, list[aspects.Aspect]]
    warnings: tuple[Remark, ...]

    @cached_property
    def program(self) -> Program:
        return Program(self.circuit)

    @property
    def frame(self) -> Frame | None:
        return self.panel if isinstance(self.panel, Frame) else None

    @property
    def relay_panel(self) -> Panel:
        """For a box that is known to have no frame."""
        assert not isinstance(self.panel, Frame)
        return self.panel

    @property
    def ready_after(self) -> int:
        """From the start until empty track counts as vacant and the lines have their direction."""
        times = self.station.times
        return times.vacancy + (times.direction + SETTLING if self.rack.lines else 0)

    @cached_property
    def public_names(self) -> list[str]:
        """The inputs and relays that station files, wiring lists and scenarios may name."""
        rack, circuit = self.rack, self.circuit
        things = [*rack.sections.values(), *rack.points.values(), *rack.signals.values(), *rack.routes.values()]
        things += [*rack.lines.values(), *rack.crossings.values(), *rack.locks.values()]
        things += self.frame.parts if self.frame else []
        names = [name for thing in things for name in thing.public_names() if name in circuit]
        names += [relay.name for relay in (recovery.RECOVERED, remote.IN_CONTROL) if relay.name in circuit]
        names += [rack.signals[name].aspect(each.name).name for name, shown in self.aspects.items() for each in shown]
        names += [
            name for name, each in circuit.inputs.items() if each.kind not in (InputKind.READABLE, InputKind.START)
        ]
        return list(dict.fromkeys([*names, *circuit.outputs, *(relay.name for relay in self.station.relays)]))


def load_box(station: str) -> Box:
    """`station` is a file, a folder with a station.toml, or the name of a shipped station."""
    return build_box(read_source(find_station(station)))


def build_box(source: Source) -> Box:
    findings = Findings()
    station = read_station(source, findings)
    rack = Rack(station, derive_table(station, findings))
    panel = (
        Frame(rack, station.frame, derive_locking(station, station.frame, rack.table, findings))
        if station.frame
        else PANELS[station.panel]
    )
    try:
        shown = wire_frame(panel) if isinstance(panel, Frame) else _wire(rack, panel)
        lanterns.light_lanterns(rack)
    except NameTaken as taken:
        raise bad_input(
            Place(source.name), f'two relays would be called "{taken}"; take the dots out of that name'
        ) from None
    box = Box(source, station, rack.table, rack.circuit, rack, panel, shown, findings.warnings)

    public = set(box.public_names)
    for formula in station.formulas:
        for name, place in formula.mentions:
            if name not in public:
                findings.mistake(place, unknown("contact", name, box.public_names))
    findings.stop_if_wrong()
    return box


def _wire(rack: Rack, panel: Panel) -> dict[str, list[aspects.Aspect]]:
    """The order of the scan: whatever restricts reaches the outputs in the scan that sees it."""
    sections.sense_sections(rack)
    points.sense_points(rack)
    outputs.sense_outputs(rack)
    lamp_proving.prove_lamps(rack)
    recovery.sense_start(rack)
    own.add_own_relays(rack)
    extras.add_switches(rack)
    recovery.recover(rack)
    stranding.keep_stranded_routes(rack)
    remote.change_over(rack, keys_are_placed=not panel.points_run_by_themselves)
    extras.hang_collars(rack, panel.has_end_buttons)
    locks.work_locks(rack)
    points.free_points(rack)
    locking.sense_passing(rack)
    lines.work_lines(rack)
    announcing.announce_trains(rack)
    emergency.add_emergency_buttons(rack)
    panel.add_controls(rack)
    allow_markers(rack, panel)
    stopping.choose_stop(rack, lambda begins: panel.choosing(rack, begins), panel.stop_needs_door)
    requests.let_signals_ask(rack)
    requests.gather_requests(rack)
    granting.grant_routes(rack, panel.points_run_by_themselves)
    locking.sense_stopping(rack)
    points.order_points(rack)
    outputs.let_motors_run(rack)
    emergency.release_in_emergency(rack)
    cancelling.run_shared_timer(rack)
    for route in rack.table.routes:
        locking.commit_route(rack, route)
        cancelling.cancel_route(rack, route)
        locking.set_route(rack, route)
        locking.hold_route(rack, route)
    locking.gather_signals(rack)
    overlaps.hold_overlaps(rack)
    sections.lock_sections(rack)
    sections.report_lost_detection(rack)
    points.lock_points(rack)
    signals.choose_manner(rack)
    stopping.hold_signals(rack)
    crossings.work_crossings(rack)
    signals.clear_signals(rack)
    stranding.remember_trains(rack)
    signals.preset_shunt_signals(rack)
    shown = aspects.show_aspects(rack)
    lines.show_lines(rack)
    panel.add_lamps(rack)
    extras.mark_rust(rack)
    extras.annunciate_faults(rack)
    own.add_own_lamps(rack)
    recovery.wake_up(rack)
    return shown
