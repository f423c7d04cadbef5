"""Why a lever will not move, and what a frame's routes, windows and lines are waiting for."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from interlocking.explain.causes import State, because
from interlocking.panels.frame.contacts import FULL, KEY_OUT, NORMAL
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.model import Lever, LeverKind
from interlocking.panels.frame.remedies.moves import lever_name
from interlocking.plan.model import Position
from interlocking.routes.model import Route


def _going(lever: Lever, way: str) -> str:
    if way == NORMAL:
        return "be taken out" if lever.kind is LeverKind.KEY else "go back"
    return {FULL: "go on to 90°", "reverse": "be reversed"}.get(way, f"go {way.removesuffix('_30')}")


def cannot_move(frame: Frame, state: State, lever: Lever, way: str) -> str:
    """Says why a lever cannot make a move; empty if the locking allows it."""
    allowed = frame.lever_needs[lever.name, way]
    if state[allowed]:
        return ""
    stuck_at_30 = (lever.name, f"{way}_30") in frame.lever_needs and not cannot_move(frame, state, lever, f"{way}_30")
    verb = "pass 30°" if stuck_at_30 else _going(lever, way)
    reason = because(state, allowed).replace(f"lever {lever.name} ", "it ")
    reason = re.sub(r"by route ([^\s;,]+)", partial(_with_holder, frame, state), reason)
    return f"lever {lever.name} cannot {verb}: {reason}"


def _with_holder(frame: Frame, state: State, mention: re.Match[str]) -> str:
    """Adds the lever that holds a route, as the route's own name is on no plate."""
    route = frame.locking.table.named(mention[1])
    holders = [each for each in frame.locking.holders(route) if state[frame.holds(each, route)]] if route else []
    return f"{mention[0]} of {lever_name(frame, frame.locking.lever_of(holders[0])).en}" if holders else mention[0]


def about_lever(frame: Frame, state: State, name: str, way: str = "") -> list[str]:
    """Says which moves a lever can make. With `way`, the gist is about that one."""
    lever, relays = frame.locking.levers[name], frame.levers[name]
    if lever.buttons:
        return about_barriers(frame, state, lever.works)
    notch = frame.notch_of(lever, state.is_up)
    if not state[relays.readable]:
        return [f"lever {name} cannot be read, so its shaft stays where it was"]
    if not state[relays.in_step]:
        return [f"lever {name} is out of place, and nothing has followed it: {_where_it_belongs(frame, state, lever)}"]
    ways = [throw.side for throw in lever.throws] if abs(notch.angle) < 45 else [FULL, NORMAL]
    if lever.clears_signals and abs(notch.angle) == 90:
        ways = []
    lines = [
        cannot_move(frame, state, lever, each) or f"lever {name} can {_going(lever, each)}"
        for each in sorted(ways, key=lambda each: each != way.removesuffix("_30"))
        if (name, each) in frame.lever_needs
    ]
    return lines or [f"lever {name} stands {notch.name}, and is free to move"]


def _where_it_belongs(frame: Frame, state: State, lever: Lever) -> str:
    if lever.kind is LeverKind.POINT and not any(state[frame.rods[lever.works].put(each)] for each in Position):
        return f"point {lever.works} is not detected either way, and will follow the lever's next move"
    shaft = next((frame.way(throw) for throw in lever.throws if state[frame.at(throw)]), None)
    return f"put it {shaft or (KEY_OUT if lever.kind is LeverKind.KEY else NORMAL)} first"


def about_window(frame: Frame, state: State, name: str) -> list[str]:
    return [*_how_window_stands(frame, state, name), *_what_window_awaits(frame, state, name)]


def _how_window_stands(frame: Frame, state: State, name: str) -> list[str]:
    window = frame.windows[name]
    stands = f"window {name} is {'free' if state[window.free] else 'blocked'}"
    if window.may.name not in state.box.circuit:
        return [f"{stands}; the neighbour frees it by blocking behind its train"]
    if state[window.may]:
        return [f"{stands}, and can be worked: hold its button, and turn the inductor"]
    reason = because(state, window.may)
    gist = f"window {name} cannot be worked: {reason.replace(f'window {name} ', 'it ')}"
    return [gist] if stands in reason else [gist, stands]


def about_barriers(frame: Frame, state: State, name: str) -> list[str]:
    relays = frame.barriers[name]
    lever = next(each for each in frame.locking.of_kind(LeverKind.BARRIER) if each.works == name)
    moving = "is not closed yet" if state[frame.at(lever.throws[0])] else "is not open yet"
    stands = moving if state[relays.warning] else "is open"
    if state[relays.closed]:
        stands = "is closed"
    held = frame.lever_needs[lever.name, NORMAL]
    locked = state[frame.at(lever.throws[0])] and not state[held]
    return [f"crossing {name} {stands}" + (f", and cannot be opened: {because(state, held)}" if locked else "")]


def about_line(frame: Frame, state: State, name: str) -> list[str]:
    if relays := frame.consents.get(name):
        facts = (relays.outgoing("gives"), relays.incoming("gives"), relays.incoming("asks"))
        return [next((each.meaning.up for each in facts if state[each]), f"consent {name} is given to neither box")]
    lines: list[str] = []
    for block in frame.settings.blocks.values():
        if name == block.line_out:
            lines += about_window(frame, state, block.block_window)
        if name == block.line_in:
            lines += about_window(frame, state, block.unblock_window)
    return lines or [f"line {name} has no block, and counts as clear"]


def how_held(frame: Frame, state: State, route: Route) -> str:
    holder = next(throw for throw in frame.locking.holders(route) if state[frame.holds(throw, route)])
    lock, held = frame.route_locks[route], f"route {route.id} is locked by lever {holder}"
    if lock.used.name in state.box.circuit and state[lock.used]:
        return f"{held}, and has had its train"
    if state[frame.worked(route)]:
        return f"{held}, and its signal has gone back to stop; put the signal's lever back, and work it again"
    clearer, ready = frame.locking.clearers(route)[0], frame.coupling_current[route]
    if state[ready]:
        return f"{held}, and lever {clearer.lever} can clear its signal"
    return f"{held}, but its signal cannot be cleared: {because(state, ready)}"


def prospects(frame: Frame, state: State, route: Route) -> str:
    holders = frame.locking.holders(route)
    if throw := next((each for each in holders if state[frame.to_hold[each, route]]), None):
        return f"route {route.id} can be locked with lever {throw}"
    return f"route {route.id} needs lever {holders[0]}, but {because(state, frame.to_hold[holders[0], route])}"


def _what_window_awaits(frame: Frame, state: State, window: str) -> Iterator[str]:
    for name, block in frame.settings.blocks.items():
        relays, entries = frame.blocks[name], [each.window for each in block.arrivals if each.window]
        if window == block.block_window and block.calls and state[relays.call_out]:
            yield f"{name} has been asked for an unblocking, and has not answered"
        if not block.line_in or window not in (block.unblock_window, *entries):
            continue
        if block.calls and state[relays.call_in]:
            yield f"{name} has asked to be unblocked"
        if state[frame.windows[block.unblock_window].blocked] and not state[frame.train_has_come(block)]:
            yield (
                f"a train is expected from {name}; if none is coming, or the treadle has missed it, "
                f"press the sealed button of block {name}"
            )
