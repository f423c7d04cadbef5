"""Adds the relays for what each signal shows, and its lamps."""

from __future__ import annotations

from collections import defaultdict

from interlocking.circuits.expression import ALWAYS, NEVER, Expr, any_of, none_of
from interlocking.circuits.model import OutputRole
from interlocking.routes.model import Route
from interlocking.rules.aspects import (
    CALLING_ON,
    FLASHING_YELLOW,
    GREEN,
    RED,
    WHITE,
    YELLOW,
    Aspect,
    flashing_green,
    yellow_with_digit,
)
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.contacts import SignalRelays
from interlocking.rules.lamp_proving import shunt_signals_lit
from interlocking.station.choices import Extra, Signalling
from interlocking.station.signal_reader import DEPARTURE


def show_aspects(box: BoxBuilder) -> None:
    """Adds a relay for each aspect that a signal can show, and its lamps and arms."""
    for name, signal in box.signals.items():
        for speed in _speeds(box, name):
            routes = [route for route in box.table.starting_at(name) if route.speed == speed]
            box.circuit.relay(signal.limit(speed), any_of(box.routes[route].set for route in routes))

    for name, signal in box.signals.items():
        feeds = _feeds(box, name)
        for aspect, feed in feeds.items():
            box.circuit.relay(signal.aspect(aspect.name), feed)
        lamps = dict.fromkeys(lamp for aspect in feeds for lamp in (*aspect.lamps, aspect.flashing) if lamp)
        for lamp in lamps:
            steady = any_of(signal.aspect(aspect.name) for aspect in feeds if lamp in aspect.lamps)
            flashing = any_of(signal.aspect(aspect.name) for aspect in feeds if lamp == aspect.flashing)
            box.circuit.lamp(signal.lamp(lamp), OutputRole.SIGNAL_LAMP, steady, None if flashing is NEVER else flashing)
        box.aspects[name] = list(feeds)
    for name, signal in box.signals.items():
        for lamp, formula in box.station.signals[name].lamps.items():
            proved = signal.lit if lamp == DEPARTURE else ALWAYS
            box.circuit.lamp(signal.lamp(lamp), OutputRole.SIGNAL_LAMP, formula.expr & proved)
        if _is_semaphore(box, name) and not box.station.signals[name].fixed:
            for arm, chosen in (box.arms[name] or {"": ALWAYS}).items():
                box.circuit.lamp(signal.arm(arm), OutputRole.ARM, signal.proceed & chosen)
    for name, announced in box.station.distants.items():
        distant = SignalRelays(name)
        clear = box.signals[announced].seen_to_proceed & box.distant_worked.get(name, ALWAYS)
        slowing = _show_digits(box, distant, announced, clear)
        box.circuit.lamp(distant.lamp("yellow"), OutputRole.SIGNAL_LAMP, ~clear | slowing)
        box.circuit.lamp(distant.lamp("green"), OutputRole.SIGNAL_LAMP, clear & ~slowing)
        if _is_semaphore(box, announced):
            box.circuit.lamp(distant.arm(), OutputRole.ARM, clear)


def _show_digits(box: BoxBuilder, distant: SignalRelays, announced: str, clear: Expr) -> Expr:
    """Lights the digits of a distant that has them, beside yellow. Gives when one is lit."""
    has_box = Extra.DISTANT_DIGITS in box.station.extras
    if not has_box or box.station.signals[announced].signalling is not Signalling.NS1954:
        return NEVER
    limits = {speed: box.signals[announced].limit(speed) for speed in _speeds(box, announced)}
    for speed, limit in limits.items():
        box.circuit.lamp(distant.lamp(f"digit_{speed // 10}"), OutputRole.SIGNAL_LAMP, clear & limit)
    return any_of(limits.values())


def _is_semaphore(box: BoxBuilder, signal: str) -> bool:
    settings = box.station.signals[signal]
    return settings.signalling is Signalling.SEMAPHORE and not settings.shunt


def _speeds(box: BoxBuilder, signal: str) -> list[int]:
    return sorted({route.speed for route in box.table.starting_at(signal) if route.speed and not route.on_sight_only})


def _feeds(box: BoxBuilder, name: str) -> dict[Aspect, Expr]:
    signal, settings = box.signals[name], box.station.signals[name]
    if settings.shunt:
        preset = NEVER if settings.by_lever else signal.preset
        return {RED: ~signal.off & ~preset, WHITE: signal.off | preset}

    by_aspect: dict[Aspect, list[Expr]] = defaultdict(list)
    for route in box.table.starting_at(name):
        if route.on_sight_only:
            continue
        for aspect, when in _proceed_aspects(box, route, settings.signalling):
            if when is not NEVER:
                by_aspect[aspect].append(box.routes[route].set & when)
    feeds = {RED: ~signal.off} | {aspect: signal.proceed & any_of(terms) for aspect, terms in by_aspect.items()}
    can_be_asked = any(request.on_sight is not NEVER for request in box.requests[name])
    if any(can_be_asked or route.on_sight_only for route in box.table.starting_at(name)):
        feeds[FLASHING_YELLOW if settings.signalling is Signalling.NS1954 else CALLING_ON] = signal.on_sight
    return feeds


def _proceed_aspects(box: BoxBuilder, route: Route, signalling: Signalling) -> list[tuple[Aspect, Expr]]:
    """Gives the aspects that a route may show, each with its condition.

    A line without a neighbour counts as clear, and a buffer or a dark signal as a signal at stop.
    """
    if not signalling.looks_ahead:
        return [(GREEN, ALWAYS)]
    beyond = box.signal_beyond.get(route.line, ALWAYS) if route.line else NEVER
    clear_ahead = box.signals[route.next_signal].seen_to_proceed if route.next_signal else beyond
    clear_ahead &= shunt_signals_lit(box, route)
    if signalling is Signalling.THREE_ASPECT:
        return [(YELLOW, ~clear_ahead), (GREEN, clear_ahead)]

    slower = {
        speed: box.signals[route.next_signal].limit(speed)
        for speed in (_speeds(box, route.next_signal) if route.next_signal else ())
        if route.next_signal and (route.speed is None or speed < route.speed)
    }
    return [
        (YELLOW, ~clear_ahead),
        *((yellow_with_digit(speed), clear_ahead & limit) for speed, limit in slower.items()),
        (flashing_green(route.speed) if route.speed else GREEN, clear_ahead & none_of(slower.values())),
    ]
