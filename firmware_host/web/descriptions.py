"""The box as the page needs it, in JSON's terms."""

from __future__ import annotations

from firmware_host.loop.orders import SPEEDS
from firmware_host.processes.mirror import Mirror
from interlocking.box import Box
from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Not, Noted
from interlocking.drawing.face import live_face
from interlocking.equipment.line.table import Line
from interlocking.explain.events import Event
from interlocking.explain.status import all_lamps, lamps_of
from interlocking.explain.words import instructions
from interlocking.rules.contacts import SignalRelays
from interlocking.station.choices import Way
from interlocking.text.durations import show_clock, show_duration

Data = dict[str, object]


def station(mirror: Mirror) -> Data:
    box, rights = mirror.box, mirror.opening.rights
    leaving = {name for name, line in box.station.all(Line).items() if line.runs is Way.OUT}
    leaving |= {name for name in box.station.plan.lines if box.station.one_way(name) is Way.OUT}
    return {
        "type": "station",
        "name": box.station.name,
        "mode": mirror.opening.mode,
        "face": live_face(box),
        "instructions": instructions(box),
        "names": box.circuit.names,
        "signals": [_signal(box, name) for name in (*box.station.signals, *box.station.distants)],
        "lamps": all_lamps(box),
        "routes": [route.id for route in box.table.routes if not box.station.signals[route.begin].block],
        "lines": sorted(box.station.plan.lines, key=leaving.__contains__),
        "neighbours": box.station.lines_with_neighbours,
        "keyless": [name for name, point in box.station.points.items() if not point.has_key],
        "frame": box.station.panel.has_levers,
        "wired": sorted(rights.wired),
        "trains": rights.trains,
        "speeds": SPEEDS if rights.free else [],
    }


def _signal(box: Box, name: str) -> Data:
    prefix = SignalRelays(name).lamp("").name
    lamps = {each.removeprefix(prefix): [each, box.circuit.outputs[each].flasher] for each in lamps_of(box, name)}
    aspects = [aspect.name for aspect in box.aspects.get(name, ())]
    return {"name": name, "lamps": lamps, "aspects": aspects, "dims": name in box.worked_signals}


def state(mirror: Mirror) -> Data:
    return {"type": "state", "up": [number for number, up in enumerate(mirror.relays) if up]}


def events(happened: list[Event], fresh: bool) -> Data:
    listed = [{"time": show_clock(each.time), "kind": each.kind, "text": each.text} for each in happened]
    return {"type": "events", "events": listed, "fresh": fresh}


def report(mirror: Mirror) -> Data:
    latest = mirror.report
    return {
        "type": "report",
        "time": show_clock(latest.now)[:-3],
        "speed": latest.speed,
        "loop": mirror.health,
        "devices": latest.devices,
    }


def relay(box: Box, name: str) -> Data:
    found = box.circuit.relays.get(name)
    if not found:
        kind = "input"
    elif found.delay:
        kind = f"timed, {show_duration(found.delay)}"
    else:
        kind = "latched" if found.latched else ""
    return {"type": "relay", "name": name, "kind": kind, "coil": _network(found.coil, True) if found else None}


def _network(expr: Expr, front: bool) -> Data:
    """Gives a coil's contacts in series and parallel.

    Negations are pushed down to the contacts, as only a contact can be a back contact.
    """
    match expr:
        case Contact(name):
            return {"contact": name, "front": front}
        case Not(inner):
            return _network(inner, not front)
        case Noted(inner):
            return _network(inner, front)
        case AllOf(parts) | AnyOf(parts):
            return {
                "series" if isinstance(expr, AllOf) is front else "parallel": [_network(part, front) for part in parts]
            }
    raise TypeError(expr)
