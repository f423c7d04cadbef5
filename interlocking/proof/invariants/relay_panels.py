"""The properties of a box with a relay panel, and its invariants."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from interlocking.box import Box
from interlocking.circuit.expression import NEVER, Contact
from interlocking.circuit.invariant import Invariant
from interlocking.panels.panel import Manner
from interlocking.proof.properties import equipment, handshakes, holding, points, power_cuts, signals, trains
from interlocking.proof.properties.stretches import Stretch
from interlocking.proof.properties.watch import Watch
from interlocking.routes.model import Route
from interlocking.rules.cancelling import RUN_OUT
from interlocking.rules.invariants import point_invariants, route_invariants
from interlocking.rules.remote import remote_buttons
from interlocking.rules.stages import stage_of


def watch_relay_panel(box: Box, watch: Watch, routes: Mapping[Stretch, Route]) -> dict[str, list[Invariant]]:
    panel = box.relay_panel

    def asking(stretch: Stretch) -> list[list[Contact]]:
        if stretch.signal not in box.rack.worked_signals:
            return []
        ways = (panel.presses_to_set(box.rack, stretch.signal, stretch.end, Manner(sight)) for sight in (False, True))
        last = [
            *(presses[-1] for presses in ways if presses),
            *((each,) for each in remote_buttons(stretch.signal)[:2]),
        ]
        return [list(buttons) for buttons in last if all(button.name in box.circuit for button in buttons)]

    def stopwatch(stretch: Stretch) -> str | None:
        if box.station.signals[stretch.signal].shares_timer:
            return RUN_OUT.name
        return box.rack.routes[routes[stretch]].released.name if stretch in routes else None

    signals.track_is_whole(watch)
    signals.authority_is_sole(watch)
    points.points_stay_put(watch, lambda _: NEVER)
    signals.signals_stay_back(
        watch, asking, lambda name: signals.pressed_anew(watch, panel.press_to_cancel(box.rack, name))
    )
    power_cuts.routes_outlast_power_cuts(watch, holding.routes_hold(watch, stopwatch))
    signals.aspects_are_honest(watch)
    trains.trains_are_safe(watch)
    equipment.crossings_warn(watch)
    equipment.lines_have_one_direction(watch)
    handshakes.handshakes_are_kept(watch, {})
    equipment.locks_exclude_routes(watch)
    equipment.blocks_hold_one_train(watch)
    return _invariants(box, watch, routes)


def _invariants(box: Box, watch: Watch, routes: Mapping[Stretch, Route]) -> dict[str, list[Invariant]]:
    found: dict[str, list[Invariant]] = defaultdict(list, {name: [] for name in box.rack.signals})
    near = {point: route.begin for route in box.table.routes for point in route.needs}
    for line in equipment.remembering_lines(watch):
        found[""].append(Invariant(equipment.in_block(watch, line.name), box.rack.lines[line.name].occupied))
    for line in (line for line in box.station.equipment.lines.values() if line.two_way):
        asks = box.rack.lines[line.name].outgoing("asks")
        for stretch in (each for each in equipment.onto(watch, line) if not box.station.signals[each.signal].block):
            stranded = power_cuts.Stranded(watch, stretch)
            owing = (*holding.Debt(watch, stretch).owed[-1:], stranded.coming, stranded.on_it)
            found[stretch.signal] += (Invariant(owed, asks) for owed in owing)
    for name, lock in box.station.equipment.locks.items():
        for route in (route for route in box.table.routes if lock.routes and lock.routes.has(route.begin, route.end)):
            relays = box.rack.routes[route]
            found[route.begin].append(
                Invariant(relays.held | relays.awaited | relays.travelled, ~box.rack.locks[name].released)
            )
    for name, crossing in box.station.equipment.crossings.items():
        for section in crossing.sections:
            if (passed_by := box.rack.crossings[name].passed_by(section)).name in box.circuit:
                begin = box.rack.locks_on[section][0][0].begin
                found[begin].append(Invariant(passed_by, equipment.led_past(watch, name, section)))
    for name in filter(box.rack.has_emergency_release, box.rack.signals):
        found[name].append(Invariant(box.rack.signals[name].emergency, watch.emergency_asked(name)))
    for point in box.rack.points:
        found[near.get(point, "")] += point_invariants(box.rack, point)
    for route in box.table.routes:
        found[route.begin] += route_invariants(box.rack, route)
    for stretch in watch.all_stretches:
        debt = holding.Debt(watch, stretch)
        if stretch in routes:
            found[stretch.signal] += _ties(box, watch, stretch, routes[stretch], debt)
            found[stretch.signal] += _ties_across_a_cut(box, watch, stretch, routes[stretch])
        else:
            unused = [debt.awaited, debt.at_speed, *debt.owed, *trains.heads(watch, stretch)]
            unused += vars(power_cuts.Stranded(watch, stretch)).values()
            found[stretch.signal] += (Invariant(relay, ~relay) for relay in unused if relay.name in watch.circuit)
    return found


def _ties(box: Box, watch: Watch, stretch: Stretch, route: Route, debt: holding.Debt) -> Iterator[Invariant]:
    relays, stages = box.rack.routes[route], box.rack.stages[route]
    may_share = box.station.signals[route.begin].on_sight_when is not None
    binding = relays.committed | relays.set & box.rack.signals[route.begin].off
    yield Invariant(debt.awaited, relays.active & binding)
    if relays.doubted.name in box.circuit:
        yield Invariant(relays.doubted, ~debt.awaited)
    if debt.timer_too_early.name in watch.circuit:
        yield Invariant(debt.timer_too_early, ~relays.timed if relays.timed.name in box.circuit else relays.set)

    for signal, before in stretch.backs:
        shares = relays.shared if may_share and box.station.shares_track(route.begin, signal) else NEVER
        yield Invariant(debt.short_of(before), ~box.rack.signals[signal].active | shares)
    if may_share:
        yield Invariant(debt.at_speed, box.rack.last_lock(route) & ~relays.shared)

    heads = trains.heads(watch, stretch)
    for index, section in enumerate(stretch.sections):
        stage = stage_of(stages, index)
        owed, reached, lock = debt.owed[index], debt.reached[index], relays.lock(stage)
        yield Invariant(owed, lock & binding)
        yield Invariant(debt.owed[index - 1] if index else debt.awaited, owed)
        if not box.station.detected(section):
            yield Invariant(reached, ~reached)
        if index + 1 == holding.beyond_unseen_points(watch, stretch):
            yield Invariant(holding.nearing(watch, stretch) & owed, relays.entered(stage))
            for left in (relays.passed(stage), relays.turned_back(stage)):
                yield from [Invariant(left, holding.seen_beyond(watch, stretch))] if left.name in box.circuit else []
        if stages[stage].detector != section or route.visits[index] is not stages[stage].visits[-1]:
            continue
        yield Invariant(reached & owed, relays.entered(stage) & relays.committed)
        if holding.must_reach_next(watch, stretch, index):
            yield Invariant(relays.passed(stage) & owed, debt.reached[index + 1])
        if index < len(heads):
            yield Invariant(heads[index], lock & relays.committed)


def _ties_across_a_cut(box: Box, watch: Watch, stretch: Stretch, route: Route) -> Iterator[Invariant]:
    rack, relays, stranded = box.rack, box.rack.routes[route], power_cuts.Stranded(watch, stretch)
    debt = holding.Debt(watch, stretch)
    yield from (Invariant(owed & ~debt.awaited, stranded.coming | stranded.on_it) for owed in debt.owed[-1:])
    yield from (
        Invariant(owed & ~debt.awaited, relays.travelled) for owed in debt.owed[-1:] if rack.stages[route][0].visits
    )
    yield Invariant(debt.awaited, stranded.coming)
    yield Invariant(stranded.coming, relays.awaited)
    yield Invariant(stranded.on_it, relays.travelled)
    stands = (
        rack.signals[route.begin].stopped & ~relays.awaited if box.station.signals[route.begin].stopped_when else NEVER
    )
    is_ending = relays.overdue | relays.released & ~relays.active | rack.forced(route) | stands
    yield Invariant(stranded.owed, relays.stranded & ~is_ending)
    yield Invariant(stranded.owed, stranded.coming | stranded.on_it)
