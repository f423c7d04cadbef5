"""Announcing a train. After the appendix to the Uitgeest manual, article 7(1)."""

from interlocking.circuit.expression import NEVER, Contact, Expr, any_of
from interlocking.circuit.model import OutputKind
from interlocking.rules.fittings import Lamp
from interlocking.rules.panel_lamps import panel_lamp
from interlocking.rules.rack import Rack, condition
from interlocking.station.choices import Colour, Sound

BUZZER, BUZZED = Contact("panel.buzzer"), Contact("panel.buzzed")


def announce_trains(rack: Rack) -> None:
    """Only one train is announced until the signal has been passed."""
    circuit = rack.circuit
    announced = [name for name, settings in rack.station.signals.items() if settings.announces]
    for name in announced:
        signal, settings = rack.signals[name], rack.station.signals[name]
        is_silenced = signal.dot_up if settings.automatic and not settings.announced_with_dot_up else NEVER
        wanted = condition(settings.announced_when) & ~is_silenced
        coming, still_there, gone = _by_track(rack, name) if settings.announced_by else _by_report(rack, name)
        circuit.relay(signal.unannounced, coming | signal.unannounced & still_there & ~signal.announces)
        circuit.relay(signal.announces, signal.unannounced & wanted & ~signal.announced)
        goes_on = signal.announced & ~signal.entered & ~gone
        circuit.relay(signal.announced, signal.announces | goes_on)
        circuit.relay(signal.unanswered, (signal.announces | signal.unanswered) & signal.announced & ~signal.off)
        lamp = panel_lamp(rack, f"signal.{name}.announced", signal.unanswered)
        rack.fittings.append(Lamp(name, "", lamp, Colour.YELLOW, near=rack.plan.signals[name].heading))
    if announced:
        fresh = any_of(rack.signals[name].announces for name in announced)
        circuit.relay(BUZZED, BUZZER & ~fresh, delay=rack.station.times.buzzer)
        circuit.lamp(BUZZER, OutputKind.LAMP, fresh | BUZZER & ~BUZZED)
        rack.fittings.append(Lamp("", "zoemer", BUZZER, Colour.YELLOW, Sound.BUZZER))


def _by_track(rack: Rack, name: str) -> tuple[Expr, Expr, Expr]:
    """When a train comes, while it can still be announced, and when it has gone."""
    signal, settings = rack.signals[name], rack.station.signals[name]
    first, is_empty = rack.sections[settings.announced_by[0]], rack.all_vacant(settings.announced_by)
    strikes = first.struck & ~_leaving(rack, name) & ~_waved_out(rack, name)
    if not settings.announced_early_when:
        return strikes, ~first.vacant, is_empty
    # Like a section, it counts as clear only after the vacancy time. That bridges a boundary, and dirty wheels.
    is_seen = settings.announced_early_when.expr
    rack.circuit.relay(signal.none_far_off, ~is_seen, delay=rack.station.times.vacancy)
    rack.circuit.relay(signal.far_off, is_seen | signal.far_off & ~signal.none_far_off)
    rack.circuit.pulse(reported := signal.contact("reported"), signal.far_off)
    return reported | strikes & ~signal.far_off, signal.far_off | ~first.vacant, ~signal.far_off & is_empty


def _by_report(rack: Rack, name: str) -> tuple[Expr, Expr, Expr]:
    settings = rack.station.signals[name]
    is_there = condition(settings.announced_when)
    rack.circuit.pulse(reported := rack.signals[name].contact("reported"), is_there)
    return reported, is_there, ~is_there & rack.all_vacant(settings.approach) & rack.berth_vacant(name)


def _leaving(rack: Rack, signal: str) -> Expr:
    """A route holds the first section for a train that runs away from the signal."""
    plan, sections = rack.plan, rack.station.signals[signal].announced_by
    away = [plan.signals[signal].heading.back]
    for heading in away:
        away += [
            way.to for way in plan.passages[heading] if way.to not in away and plan.section_of(heading) != sections[0]
        ]
        if len(away) > len(plan.tracks):
            break
    outward = {heading for heading in away if plan.section_of(heading) == sections[0]}
    holding = ((route, stage) for route, stage in rack.locks_on[sections[0]] if outward & route.headings)
    return any_of(rack.routes[route].lock(stage) for route, stage in holding)


def _waved_out(rack: Rack, signal: str) -> Expr:
    """A train without a route comes from the station's side, on a line that is not set inward."""
    sections = rack.station.signals[signal].announced_by
    inner = sections[1] if sections[1:] else rack.plan.section_behind(rack.plan.signals[signal])
    lines = (line for line in rack.station.equipment.lines.values() if line.two_way and sections[0] in line.sections)
    if not inner or not rack.station.detected(inner):
        return NEVER
    has_come_in = rack.signals[signal].announced | any_of(relays.held for relays in rack.routes_from(signal))
    return rack.sections[inner].occupied & ~has_come_in & any_of(~rack.lines[line.name].inward for line in lines)
