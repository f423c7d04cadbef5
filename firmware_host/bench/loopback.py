"""Checking the wiring unattended, with each output wired back to an input."""

from __future__ import annotations

from collections.abc import Mapping

from firmware_host.bench import defaults
from firmware_host.bench.diagnosis import CheckedWire, WireDiagnosis
from firmware_host.bench.pins import Pins
from firmware_host.bench.reports.record import Record
from firmware_host.bench.trace import Level
from firmware_host.iomap.model import FIELD_ROLES
from interlocking.circuits.model import InputRole
from interlocking.text.durations import parse_duration

GROUP = "loopback"
SETTLING = parse_duration(defaults.LOOPBACK_WITHIN)
NO_LOOP = 'nothing is wired back; name an output under loopback in an input\'s row, or see "wire --harness"'


def check_loopback(pins: Pins, record: Record, settling: int = SETTLING) -> WireDiagnosis:
    loops, record.trace = pins.io_map.loops, pins.trace
    record.plan(GROUP, loops)
    for name in (*pins.inputs, *pins.outputs):
        if name not in loops and name not in loops.values():
            record.leave_out(GROUP, name, NO_LOOP)
    others = {name: CheckedWire(wire.where, wire) for name, wire in pins.inputs.items()}
    diagnosis = WireDiagnosis(others | {name: _checked_wire(pins, loops, name) for name in loops})
    with record.until_stopped():
        pins.darken()
        pins.wait(settling)
        rest = dict(pins.readings)
        diagnosis.wrong_at_rest = {name for name in loops if rest[name]}
        for done, name in enumerate(loops):
            record.progress("Working each wire", done, len(loops))
            with record.trying(GROUP, name):
                changed = _response(pins, loops, [name], rest, settling)
                if pins.readings[name] != rest[name]:
                    diagnosis.stayed.add(name)
                diagnosis.responses[name] = frozenset(
                    each for each in changed if each == name or loops.get(each) != loops[name]
                )
        dead: list[str] = []
        for name in diagnosis.dead:
            if set(dead).isdisjoint(diagnosis.wires[name].never_with):
                dead.append(name)
        if len({loops[name] for name in dead}) > 1:
            with record.trying(GROUP, "the dead wires together"):
                diagnosis.worked_together(dead, _response(pins, loops, dead, rest, settling))
    for name in diagnosis.responses:
        finding = diagnosis.finding(name)
        record.judge(GROUP, name, finding.words if finding else None)
    return diagnosis


def _checked_wire(pins: Pins, loops: Mapping[str, str], name: str) -> CheckedWire:
    output = loops[name]
    others = []
    if pins.has_coil(output) or pins.outputs[output][0].opposite:
        others = [each for each in loops if each != name and not pins.may_go_together(output, loops[each])]
    return CheckedWire(f"{pins.where(output)} to {pins.where(name)}", pins.inputs[name], never_with=tuple(others))


def _response(
    pins: Pins, loops: Mapping[str, str], names: list[str], rest: Mapping[str, Level], settling: int
) -> frozenset[str]:
    outputs = list(dict.fromkeys(loops[name] for name in names))
    readings = pins.hold(outputs, settling)
    pins.wait(settling)
    pins.need([*names, *outputs])
    # A contact that has stayed closed would otherwise seem bridged to every wire after it.
    stayed = {name for name in rest if name not in names and pins.readings[name] != rest[name]}
    moves_a_point = any(pins.outputs[output][0].opposite for output in outputs)
    may_follow = (InputRole.PROVING, *(FIELD_ROLES if moves_a_point else ()))
    watched = [name for name, wire in pins.inputs.items() if name in loops or wire.role not in may_follow]
    return frozenset(name for name in watched if readings[name] not in (rest[name], None)) - stayed
