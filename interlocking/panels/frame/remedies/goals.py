"""What it takes to move a lever, work a window, or set a frame's route."""

from __future__ import annotations

from itertools import pairwise

from interlocking.circuits.expression import Contact, Expr
from interlocking.explain.advice import Phrase
from interlocking.explain.causes import State
from interlocking.explain.remedies import names
from interlocking.explain.remedies.model import Goal, Option
from interlocking.explain.remedies.track import CANNOT_MOVE
from interlocking.panels.frame.answers import cannot_move
from interlocking.panels.frame.contacts import FULL, NORMAL
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import Lever, LeverKind
from interlocking.panels.frame.remedies.blocks import BlockRemedies, window_name
from interlocking.panels.frame.remedies.levers import LeverRemedies
from interlocking.panels.frame.remedies.moves import cannot_go, lever_name, notch_named, rest_of, shaft_notch
from interlocking.plan.model import Position
from interlocking.rules.attempts import Wish


def frame_goal(frame: Frame, state: State, wish: Wish) -> Goal | None:
    box, name, levers = state.box, wish.name, LeverRemedies(frame)
    if wish.kind == "lever" and name in frame.levers:
        return _lever_goal(frame, state, frame.locking.levers[name], wish.way)
    if wish.kind == "in-place" and name in frame.levers:
        lever, in_step = frame.locking.levers[name], frame.levers[name].in_step
        options = () if state[in_step] else levers.put_in_place(lever, state)
        return Goal(lever_name(frame, lever), names.DOES_NOTHING, in_step, options, has_last_move=False)
    if wish.kind == "point" and name in frame.rods and wish.way in list(Position):
        lever, position = frame.locking.point_levers[name], Position(wish.way)
        if lever.kind is LeverKind.POINT:
            return _lever_goal(frame, state, lever, position)
        put = frame.rods[name].put(position)
        is_there = state[put & box.points[name].ordered(position)]
        return Goal(names.point(name), CANNOT_MOVE, put, [] if is_there else [Option(needs=(box.points[name].free,))])
    if wish.kind == "window" and name in frame.windows and (may := frame.windows[name].may).name in box.circuit:
        needs = BlockRemedies(frame).before_working(state, name)
        return Goal(
            window_name(name), Phrase("cannot be worked", "kan niet worden bediend"), may, [Option(needs=needs)]
        )
    if wish.kind == "route" and (route := box.table.named(name)) and route.by_lever:
        relays = box.routes[route]
        is_set = state[relays.set & ~box.signals[route.begin].tripped]
        ways = [] if is_set else [Option(needs=needs) for needs, _ in levers.clearing(route, state)]
        return Goal(names.signal(route.begin), names.GETS_NO_ROUTE, relays.granted, ways)
    return None


def _lever_goal(frame: Frame, state: State, lever: Lever, way: str) -> Goal | None:
    relays, levers, called = frame.levers[lever.name], LeverRemedies(frame), lever_name(frame, lever)
    if lever.buttons:
        is_closed = way == NORMAL and state[frame.at(lever.throws[0])]
        options = [Option(needs=levers.before_going_back(lever, state))] if is_closed else []
        return Goal(names.crossing(lever.works), Phrase("cannot open", "kan niet open"), relays.may(NORMAL), options)
    if not (notch := notch_named(frame, state, lever, way)):
        return None
    side, shaft = notch.name.split()[0], shaft_notch(frame, state, lever) or ""
    throw = next((each for each in lever.throws if frame.way(each) == side), None)
    needs: tuple[Expr, ...] = ()
    if lever.kind is LeverKind.POINT:
        lock, needs = relays.may(side), levers.before_putting(lever.works, Position(side), state.box)
    elif not throw:
        lock, needs = relays.may(NORMAL), levers.before_going_back(lever, state)
    elif lever.is_signal_knob and abs(notch.angle) == 90:
        lock, needs = relays.may(FULL), levers.before_turning_on(throw, state)
    else:
        lock, needs = relays.may(side), levers.before_throw(throw, state)
        shaft = shaft.partition(" ")[0]
    is_there = shaft == (notch.name if lock is relays.may(FULL) else side)
    start = lock if lock.name in state.box.circuit else relays.in_step
    return Goal(
        called, cannot_go(lever, notch.name), start, [] if is_there else [Option(needs=needs)], may_be_held=True
    )


def lock_met(frame: Frame, state: State, name: str, way: str) -> tuple[Wish, str] | None:
    """Gives the move to the next notch on a lever's way, if its lock refuses that, and the causes in full."""
    lever = frame.locking.levers.get(name)
    if not lever or not (target := notch_named(frame, state, lever, way)) or not state[frame.levers[name].in_step]:
        return None
    notches = frame.notches(lever)
    here, there = notches.index(frame.notch_of(lever, state.is_up)), notches.index(target)
    passed = notches[here : there + 1] if here <= there else notches[there : here + 1][::-1]
    for before, after in pairwise(passed):
        is_outward = abs(after.angle) > abs(before.angle)
        lock = _way_of(frame, lever, after.out if is_outward else before.back)
        if lock and not state[frame.lever_needs[name, lock]]:
            wanted = after.name.removesuffix(" 30") if is_outward else rest_of(lever)
            return Wish("lever", name, str(wanted)), cannot_move(frame, state, lever, lock)
        # Only at 30° is the shaft still where it was, so that the next lock can be told from here.
        if not (is_outward and abs(after.angle) == 30):
            return None
    return None


def _way_of(frame: Frame, lever: Lever, lock: Contact | None) -> str | None:
    relays = frame.levers[lever.name]
    return next((way for name, way in frame.lever_needs if name == lever.name and relays.may(way) == lock), None)


def likely_moves(frame: Frame, state: State, name: str, way: str) -> list[Wish]:
    """Gives the moves that somebody may mean who asks about a lever."""
    lever = frame.locking.levers[name]
    if not state[frame.levers[name].in_step]:
        return [Wish("in-place", name)]
    if lever.buttons:
        return [Wish("lever", name, NORMAL)]
    if notch := notch_named(frame, state, lever, way if way != "90" else FULL):
        return [Wish("lever", name, str(notch.name))]
    shaft = shaft_notch(frame, state, lever) or NORMAL
    if shaft == rest_of(lever):
        return [Wish("lever", name, str(frame.way(throw))) for throw in lever.throws]
    goes_on = lever.is_signal_knob and not shaft.endswith(" 90") and not state[frame.levers[name].cleared]
    return [Wish("lever", name, f"{shaft} 90" if goes_on else rest_of(lever))]
