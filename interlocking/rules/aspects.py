"""What a signal shows, and with which lamps."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from interlocking.circuit.expression import ALWAYS, NEVER, Expr, any_of, none_of
from interlocking.circuit.model import OutputKind
from interlocking.routes.model import Route
from interlocking.rules.contacts import SignalRelays
from interlocking.rules.lamp_proving import shunt_signals_lit
from interlocking.rules.rack import Rack
from interlocking.station.choices import Extra, Signalling
from interlocking.station.signal_reader import DEPARTURE

LOW_SPEED = 40


@dataclass(frozen=True)
class Aspect:
    name: str
    lamps: tuple[str, ...]
    flashing: str | None = None


RED = Aspect("red", ("red",))
YELLOW = Aspect("yellow", ("yellow",))
GREEN = Aspect("green", ("green",))
FLASHING_YELLOW = Aspect("flashing-yellow", (), flashing="yellow")
CALLING_ON = Aspect("calling-on", ("red", "white"))
WHITE = Aspect("white", ("white",))


def yellow_with_digit(speed: int) -> Aspect:
    """Be down to this speed at the next signal."""
    return Aspect(f"yellow-{speed // 10}", ("yellow", f"digit_{speed // 10}"))


def flashing_green(speed: int) -> Aspect:
    """Pass at no more than this speed. A failed digit leaves the lowest."""
    if speed <= LOW_SPEED:
        return Aspect("flashing-green", (), flashing="green")
    return Aspect(f"flashing-green-{speed // 10}", (f"digit_{speed // 10}",), flashing="green")


def is_aspect_name(name: str) -> bool:
    with_digits = (make(speed) for make in (yellow_with_digit, flashing_green) for speed in range(LOW_SPEED, 170, 10))
    return any(name == aspect.name for aspect in (RED, YELLOW, GREEN, FLASHING_YELLOW, CALLING_ON, WHITE, *with_digits))


def show_aspects(rack: Rack) -> dict[str, list[Aspect]]:
    """Gives the aspects that each signal can show."""
    for name, signal in rack.signals.items():
        for speed in _speeds(rack, name):
            routes = [route for route in rack.table.starting_at(name) if route.speed == speed]
            rack.circuit.relay(signal.limit(speed), any_of(rack.routes[route].set for route in routes))

    shown = {}
    for name, signal in rack.signals.items():
        feeds = _feeds(rack, name)
        for aspect, feed in feeds.items():
            rack.circuit.relay(signal.aspect(aspect.name), feed)
        lamps = dict.fromkeys(lamp for aspect in feeds for lamp in (*aspect.lamps, aspect.flashing) if lamp)
        for lamp in lamps:
            steady = any_of(signal.aspect(aspect.name) for aspect in feeds if lamp in aspect.lamps)
            flashing = any_of(signal.aspect(aspect.name) for aspect in feeds if lamp == aspect.flashing)
            rack.circuit.lamp(signal.lamp(lamp), OutputKind.SIGNAL, steady, None if flashing is NEVER else flashing)
        shown[name] = list(feeds)
    for name, signal in rack.signals.items():
        for lamp, formula in rack.station.signals[name].lamps.items():
            proved = signal.lit if lamp == DEPARTURE else ALWAYS
            rack.circuit.lamp(signal.lamp(lamp), OutputKind.SIGNAL, formula.expr & proved)
        if _is_semaphore(rack, name) and not rack.station.signals[name].fixed:
            for arm, chosen in (rack.arms[name] or {"": ALWAYS}).items():
                rack.circuit.lamp(signal.arm(arm), OutputKind.SIGNAL, signal.proceed & chosen)
    for name, announced in rack.station.equipment.distants.items():
        distant = SignalRelays(name)
        clear = rack.signals[announced].seen_to_proceed & rack.distant_worked.get(name, ALWAYS)
        slowing = _show_digits(rack, distant, announced, clear)
        rack.circuit.lamp(distant.lamp("yellow"), OutputKind.SIGNAL, ~clear | slowing)
        rack.circuit.lamp(distant.lamp("green"), OutputKind.SIGNAL, clear & ~slowing)
        if _is_semaphore(rack, announced):
            rack.circuit.lamp(distant.arm(), OutputKind.SIGNAL, clear)
    return shown


def _show_digits(rack: Rack, distant: SignalRelays, announced: str, clear: Expr) -> Expr:
    """A distant with a digit box shows the speed at its signal, beside yellow. Gives when it does."""
    has_box = Extra.DISTANT_DIGITS in rack.station.extras
    if not has_box or rack.station.signals[announced].signalling is not Signalling.NS1954:
        return NEVER
    limits = {speed: rack.signals[announced].limit(speed) for speed in _speeds(rack, announced)}
    for speed, limit in limits.items():
        rack.circuit.lamp(distant.lamp(f"digit_{speed // 10}"), OutputKind.SIGNAL, clear & limit)
    return any_of(limits.values())


def _is_semaphore(rack: Rack, signal: str) -> bool:
    settings = rack.station.signals[signal]
    return settings.signalling is Signalling.SEMAPHORE and not settings.shunt


def _speeds(rack: Rack, signal: str) -> list[int]:
    return sorted({route.speed for route in rack.table.starting_at(signal) if route.speed and not route.on_sight_only})


def _feeds(rack: Rack, name: str) -> dict[Aspect, Expr]:
    signal, settings = rack.signals[name], rack.station.signals[name]
    if settings.shunt:
        preset = NEVER if rack.station.frame else signal.preset
        return {RED: ~signal.off & ~preset, WHITE: signal.off | preset}

    by_aspect: dict[Aspect, list[Expr]] = defaultdict(list)
    for route in rack.table.starting_at(name):
        for aspect, when in [] if route.on_sight_only else _proceed_aspects(rack, route, settings.signalling):
            if when is not NEVER:
                by_aspect[aspect].append(rack.routes[route].set & when)
    feeds = {RED: ~signal.off} | {aspect: signal.proceed & any_of(terms) for aspect, terms in by_aspect.items()}
    can_be_asked = any(request.on_sight is not NEVER for request in rack.requests[name])
    if any(can_be_asked or route.on_sight_only for route in rack.table.starting_at(name)):
        feeds[FLASHING_YELLOW if settings.signalling is Signalling.NS1954 else CALLING_ON] = signal.on_sight
    return feeds


def _proceed_aspects(rack: Rack, route: Route, signalling: Signalling) -> list[tuple[Aspect, Expr]]:
    """A line without a neighbour counts as clear, and a buffer or a dark signal as a signal at stop."""
    if not signalling.looks_ahead:
        return [(GREEN, ALWAYS)]
    beyond = rack.signal_beyond.get(route.line, ALWAYS) if route.line else NEVER
    clear_ahead = rack.signals[route.next_signal].seen_to_proceed if route.next_signal else beyond
    clear_ahead &= shunt_signals_lit(rack, route)
    if signalling is Signalling.THREE_ASPECT:
        return [(YELLOW, ~clear_ahead), (GREEN, clear_ahead)]

    slower = {
        speed: rack.signals[route.next_signal].limit(speed)
        for speed in (_speeds(rack, route.next_signal) if route.next_signal else ())
        if route.next_signal and (route.speed is None or speed < route.speed)
    }
    return [
        (YELLOW, ~clear_ahead),
        *((yellow_with_digit(speed), clear_ahead & limit) for speed, limit in slower.items()),
        (flashing_green(route.speed) if route.speed else GREEN, clear_ahead & none_of(slower.values())),
    ]
