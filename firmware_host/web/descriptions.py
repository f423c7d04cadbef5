"""The box as the page needs it, in JSON's terms. The page's side of each message is in page/box/messages.js."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict

from firmware_host.loop.orders import SPEEDS
from firmware_host.processes.messages import Opening
from firmware_host.processes.mirror import Mirror
from firmware_host.web.simulated import faults_of
from interlocking.box import Box
from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Not, Noted
from interlocking.circuits.model import OutputRole
from interlocking.drawing.face import live_face
from interlocking.explain.banners import Banner
from interlocking.explain.causes import State
from interlocking.explain.events import Event
from interlocking.explain.status import lamps_of
from interlocking.explain.words import instructions
from interlocking.rules.contacts import SignalRelays
from interlocking.rules.lighting import DIMMED
from interlocking.simulation.picture import Picture
from interlocking.text.durations import show_clock, show_duration

Data = dict[str, object]


def station(box: Box, opening: Opening) -> Data:
    rights = opening.rights
    return {
        "type": "station",
        "name": box.station.name,
        "mode": opening.mode,
        "face": live_face(box),
        "instructions": instructions(box),
        "names": box.circuit.names,
        "signals": [_signal(box, name) for name in (*box.station.signals, *box.station.distants)],
        "wired": sorted(rights.wired),
        "trains": rights.trains,
        "power": rights.power,
        "speeds": SPEEDS if rights.free else [],
        "line": opening.line,
    }


def _signal(box: Box, name: str) -> Data:
    relays, outputs = SignalRelays(name), box.circuit.outputs
    lamps = {output.removeprefix(relays.lamp("").name): output for output in lamps_of(box, name)}
    aspects = {aspect.name: relays.aspect(aspect.name).name for aspect in box.aspects.get(name, ())}
    return {
        "name": name,
        "lamps": [{"name": lamp, "output": each, "flasher": outputs[each].flasher} for lamp, each in lamps.items()],
        "arms": box.circuit.outputs_of(relays.owner, OutputRole.ARM),
        # A distant has no relays for its aspects, so its lamps tell them.
        "aspects": list((aspects or lamps).items()),
        "lit": relays.lit.name,
        "dimmer": DIMMED.name if name in box.worked_signals else None,
    }


def numbers_up(relays: Sequence[bool]) -> list[int]:
    return [number for number, up in enumerate(relays) if up]


def state(mirror: Mirror) -> Data:
    return {"type": "state", "up": numbers_up(mirror.relays)}


def status(now: State, banners: Iterable[Banner]) -> Data:
    signals = now.box.station.signals
    locked = [each.id for each, relays in now.box.routes.items() if not signals[each.begin].block and now[relays.held]]
    return {"type": "status", "banners": [asdict(banner) for banner in banners], "locked": locked}


def picture(seen: Picture) -> Data:
    trains = [
        {"name": each.name, "doing_words": each.doing_words, "wrecked": each.wrecked, "pieces": each.pieces}
        for each in seen.trains
    ]
    return {
        "type": "picture",
        "trains": trains,
        "waiting": [asdict(each) for each in seen.waiting],
        "faults": [asdict(each) for each in faults_of(seen)],
        "senders": seen.senders,
        "actors": seen.actors,
        "powered": seen.powered,
        "failed_lamps": seen.failed_lamps,
    }


def event(happened: Event) -> Data:
    return {
        "time": show_clock(happened.time),
        "kind": happened.kind,
        "text": happened.text,
        "subject": happened.subject,
    }


def whole_seconds(time: int) -> str:
    return show_clock(time)[:-3]


def report(mirror: Mirror) -> Data:
    latest = mirror.report
    return {
        "type": "report",
        "time": whole_seconds(latest.now),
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
    meaning = (found or box.circuit.inputs[name]).meaning
    coil = _network(found.coil, True) if found else None
    return {"type": "relay", "name": name, "kind": kind, "meaning": meaning, "coil": coil}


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
