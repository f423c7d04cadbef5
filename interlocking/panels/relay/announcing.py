"""Announcing a train. After the appendix to the Uitgeest manual, article 7(1)."""

from interlocking.circuits.expression import NEVER, Contact, Expr, any_of
from interlocking.circuits.model import OutputRole
from interlocking.equipment.line.contacts import LineRelays
from interlocking.equipment.line.table import Line
from interlocking.rules.box_relays import condition
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.contacts import SignalRelays, relay
from interlocking.rules.fittings import Lamp
from interlocking.rules.lighting import panel_lamp
from interlocking.station.choices import Colour, Sound

BUZZER, BUZZED = Contact("panel.buzzer"), Contact("panel.buzzed")


class AnnouncerRelays(SignalRelays):
    """What announcing adds to a signal."""

    reported = relay()
    far_off = relay()
    none_far_off = relay()
    unannounced = relay()
    announces = relay()
    announced = relay()
    unanswered = relay("has a train announced", "has no train announced")


def announce_trains(box: BoxBuilder) -> None:
    """Adds the buzzer and the lamps that announce a train.

    Only one train is announced until the signal has been passed.
    """
    circuit = box.circuit
    announced = [name for name, settings in box.station.signals.items() if settings.announces]
    for name in announced:
        signal, settings = AnnouncerRelays(name), box.station.signals[name]
        is_silenced = signal.dot_up if settings.automatic and not settings.announced_with_dot_up else NEVER
        wanted = condition(settings.announced_when) & ~is_silenced
        coming, still_there, gone = _by_track(box, name) if settings.announced_by else _by_report(box, name)
        circuit.relay(signal.unannounced, coming | signal.unannounced & still_there & ~signal.announces)
        circuit.relay(signal.announces, signal.unannounced & wanted & ~signal.announced)
        goes_on = signal.announced & ~signal.entered & ~gone
        circuit.relay(signal.announced, signal.announces | goes_on)
        circuit.relay(signal.unanswered, (signal.announces | signal.unanswered) & signal.announced & ~signal.off)
        lamp = panel_lamp(box, f"signal.{name}.announced", signal.unanswered)
        box.fittings.append(Lamp(name, "", lamp, Colour.YELLOW, near=box.plan.signals[name].heading))
    if announced:
        fresh = any_of(AnnouncerRelays(name).announces for name in announced)
        circuit.relay(BUZZED, BUZZER & ~fresh, delay=box.station.times.buzzer)
        circuit.lamp(BUZZER, OutputRole.SOUNDER, fresh | BUZZER & ~BUZZED)
        box.fittings.append(Lamp("", "zoemer", BUZZER, Colour.YELLOW, Sound.BUZZER))


def _by_track(box: BoxBuilder, name: str) -> tuple[Expr, Expr, Expr]:
    """Gives when a train comes, while it can still be announced, and when it has gone."""
    signal, settings = AnnouncerRelays(name), box.station.signals[name]
    first, is_empty = box.sections[settings.announced_by[0]], box.all_vacant(settings.announced_by)
    strikes = first.struck & ~_leaving(box, name) & ~_waved_out(box, name)
    if not settings.announced_early_when:
        return strikes, ~first.vacant, is_empty
    # Like a section, it counts as clear only after the vacancy time. That bridges a boundary, and dirty wheels.
    is_seen = settings.announced_early_when.expr
    box.circuit.relay(signal.none_far_off, ~is_seen, delay=box.station.times.vacancy)
    box.circuit.relay(signal.far_off, is_seen | signal.far_off & ~signal.none_far_off)
    box.circuit.pulse(signal.reported, signal.far_off)
    return signal.reported | strikes & ~signal.far_off, signal.far_off | ~first.vacant, ~signal.far_off & is_empty


def _by_report(box: BoxBuilder, name: str) -> tuple[Expr, Expr, Expr]:
    settings = box.station.signals[name]
    is_there = condition(settings.announced_when)
    reported = AnnouncerRelays(name).reported
    box.circuit.pulse(reported, is_there)
    return reported, is_there, ~is_there & box.all_vacant(settings.approach) & box.berth_vacant(name)


def _leaving(box: BoxBuilder, signal: str) -> Expr:
    """Conducts while a route holds the first section for a train that runs away from the signal."""
    plan, sections = box.plan, box.station.signals[signal].announced_by
    away = [plan.signals[signal].heading.back]
    for heading in away:
        away += [
            way.to for way in plan.passages[heading] if way.to not in away and plan.section_of(heading) != sections[0]
        ]
        if len(away) > len(plan.tracks):
            break
    outward = {heading for heading in away if plan.section_of(heading) == sections[0]}
    holding = ((route, stage) for route, stage in box.locks_on[sections[0]] if outward & route.headings)
    return any_of(box.routes[route].lock(stage) for route, stage in holding)


def _waved_out(box: BoxBuilder, signal: str) -> Expr:
    """Conducts while a train without a route comes from the station's side, on a line that is not set inward."""
    sections = box.station.signals[signal].announced_by
    inner = sections[1] if sections[1:] else box.plan.section_behind(box.plan.signals[signal])
    lines = (line for line in box.station.all(Line).values() if line.two_way and sections[0] in line.sections)
    if not inner or not box.station.detected(inner):
        return NEVER
    has_come_in = AnnouncerRelays(signal).announced | any_of(relays.held for relays in box.routes_from(signal))
    return box.sections[inner].occupied & ~has_come_in & any_of(~LineRelays(line.name).inward for line in lines)
