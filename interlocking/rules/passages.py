"""Telling a train that passes from a dip in the detectors' supply, which makes sections read occupied together."""

from __future__ import annotations

from itertools import takewhile

from interlocking.circuits.expression import ALWAYS, NEVER, Contact, Expr, any_of
from interlocking.routes.model import Route
from interlocking.rules.box_relays import BoxRelays
from interlocking.rules.builder import BoxBuilder
from interlocking.rules.contacts import SectionRelays

OUTLASTS_BY = 50
"""Milliseconds. Sections that clear closer together than this have cleared together."""


def before_signal(box: BoxRelays, signal: str) -> tuple[str, ...]:
    """Gives the sections with a track circuit in which a train is seen to come towards the signal.

    Without an `approach`, that is the plain track back to the last signal, points or line.
    """
    plan, placed = box.plan, box.plan.signals[signal]
    listed = [*box.station.signals[signal].approach, plan.section_before(placed)]
    if not box.station.signals[signal].approach:
        for back in plan.plain_way(placed.heading.back):
            if plan.signal_ahead.get(back.back, placed) is not placed:
                break
            listed.append(plan.section_of(back))
    return tuple(name for name in dict.fromkeys(listed) if name and box.station.detected(name))


def seen_from(box: BoxRelays, route: Route, visit: int) -> tuple[str, ...]:
    """Gives the route's sections from this visit on, as far as they have track circuits without a gap."""
    return tuple(takewhile(box.station.detected, route.sections[visit:]))


def way_of(box: BoxRelays, route: Route) -> tuple[str, ...]:
    """Gives the sections that a train must leave before it can stay."""
    ends_plain = any(box.plan.sections[name].plain for name in route.sections[-1:])
    return route.sections[:-1] if ends_plain else route.sections


def may_be_doubted(box: BoxRelays, route: Route) -> bool:
    """Gives whether a route is only a berth, with track circuits that show what enters it and what waits before it."""
    is_berth = not box.stages[route][0].visits
    return is_berth and bool(seen_from(box, route, 0)) and bool(before_signal(box, route.begin))


def believe_train(box: BoxBuilder, route: Route, expected: Expr, has_entered: Expr) -> Expr:
    """Conducts once what entered the route has lasted longer than a dip, or while no train is seen before its signal.

    A section further on counts only if all were clear while the train was `expected`, or it may show another train.
    """
    rear, seen = before_signal(box, route.begin), seen_from(box, route, 0)
    if not rear or not seen:
        return ALWAYS
    relays, (first, *further) = box.routes[route], (box.sections[name] for name in seen)
    lasted: Expr = first.sustained
    if further:
        all_clear = box.all_clear(seen[1:])
        box.circuit.relay(relays.clear_ahead, expected & all_clear | relays.clear_ahead & ~expected & has_entered)
        lasted |= relays.clear_ahead & any_of(section.sustained for section in further)
    box.circuit.relay(relays.believed, has_entered & ~expected & (lasted | relays.believed))
    return relays.believed | box.all_vacant(rear)


def sections_ahead(box: BoxRelays, route: Route, visit: int) -> tuple[str, ...]:
    """Gives where a train must show once it has left this visit.

    After the last one, that is the section beyond the route.
    """
    if visit == len(route.sections) - 1:
        return (route.beyond,) if route.beyond and box.station.detected(route.beyond) else ()
    return seen_from(box, route, visit + 1)


def moved_like_a_train(box: BoxBuilder, route: Route, visit: int, under_way: Expr) -> Contact:
    """Gives a relay that is up once something has moved along the route as only a train does.

    A short fast train may be gone from all of `sections_ahead` before the one that it left counts as vacant.

    The visits that have track circuits without a gap share this relay.
    """
    while visit and box.station.detected(route.sections[visit - 1]):
        visit -= 1
    last = visit + len(sections_ahead(box, route, visit))
    contact = box.routes[route].moved(min(last, len(route.sections) - 1))
    if contact.name not in box.circuit:
        way = (box.plan.section_before(box.plan.signals[route.begin]), *route.sections, route.beyond)
        seen = [box.sections[name] for name in way[visit : last + 3] if name and box.station.detected(name)]
        steps = any_of(_steps_on(*three) for three in zip(seen, seen[1:], seen[2:], strict=False))
        box.circuit.relay(contact, under_way & (steps | _runs_out(box, route, last) | contact))
    return contact


def _steps_on(left: SectionRelays, under: SectionRelays, entered: SectionRelays) -> Expr:
    """Conducts as a section is entered after another has been left, which no dip does."""
    return entered.struck & under.occupied & _just_left(left)


def _just_left(section: SectionRelays) -> Expr:
    return section.readable & section.clear & ~section.vacant


def _runs_out(box: BoxBuilder, route: Route, last: int) -> Expr:
    """Conducts while the train is alone in the last section in sight, and goes on as far as that can be seen."""
    *_, left, alone, onward = (*route.sections, route.beyond or "", "")[: last + 2]
    if last == len(route.sections) - 1 and not route.next_signal and not route.line:
        return NEVER
    goes_on = box.sections[onward].occupied if onward and box.station.detected(onward) else ALWAYS
    return outlasts(box, alone, left) & goes_on


def outlasts(box: BoxBuilder, section: str, left: str) -> Contact:
    """Gives a relay that is up while a section is still occupied a moment after its neighbour has cleared."""
    contact = box.sections[section].outlasts(left)
    if contact.name not in box.circuit:
        box.circuit.relay(contact, box.sections[section].occupied & _just_left(box.sections[left]), delay=OUTLASTS_BY)
    return contact
