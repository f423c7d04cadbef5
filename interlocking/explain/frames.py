"""Why a lever will not move, and what a frame's routes, windows and lines are waiting for."""

from __future__ import annotations

from interlocking.explain.causes import State, because
from interlocking.frames.contacts import FULL, KEY_OUT, NORMAL
from interlocking.frames.frame import Frame
from interlocking.routes.model import Route
from interlocking.station.choices import LeverKind
from interlocking.station.frame import Lever


def _frame(state: State) -> Frame:
    assert state.box.frame
    return state.box.frame


def _going(lever: Lever, way: str) -> str:
    if way == NORMAL:
        return "be taken out" if lever.kind is LeverKind.KEY else "go back"
    return "go on to 90°" if way == FULL else "be reversed" if way == "reverse" else f"go {way.removesuffix('_30')}"


def cannot_move(state: State, lever: Lever, way: str) -> str:
    """Empty if the locking allows it."""
    allowed = _frame(state).to_move[lever.name, way]
    if state[allowed]:
        return ""
    stuck_at_30 = (lever.name, f"{way}_30") in _frame(state).to_move and not cannot_move(state, lever, f"{way}_30")
    verb = "pass 30°" if stuck_at_30 else _going(lever, way)
    return f"lever {lever.name} cannot {verb}: {because(state, allowed).replace(f'lever {lever.name} ', 'it ')}"


def about_lever(state: State, name: str, way: str = "") -> list[str]:
    """With `way`, the gist is about that move."""
    frame = _frame(state)
    lever, relays = frame.locking.levers[name], frame.levers[name]
    if lever.buttons:
        return about_barriers(state, lever.works)
    notch = frame.notch_of(lever, state.is_up)
    if not state[relays.readable]:
        return [f"lever {name} cannot be read, so its shaft stays where it was"]
    if not state[relays.in_step]:
        return [f"lever {name} is out of place, and nothing has followed it: {_where_it_belongs(state, lever)}"]
    ways = [throw.side for throw in lever.throws] if abs(notch.angle) < 45 else [FULL, NORMAL]
    ways = [] if lever.clears_signals and abs(notch.angle) == 90 else ways
    lines = [
        cannot_move(state, lever, each) or f"lever {name} can {_going(lever, each)}"
        for each in sorted(ways, key=lambda each: each != way.removesuffix("_30"))
        if (name, each) in frame.to_move
    ]
    return lines or [f"lever {name} stands {notch.name}, and is free to move"]


def _where_it_belongs(state: State, lever: Lever) -> str:
    frame = _frame(state)
    if lever.kind is LeverKind.POINT and not any(
        state.is_up(f"point.{lever.works}.put_{e}") for e in (NORMAL, "reverse")
    ):
        return f"point {lever.works} is not detected either way, and will follow the lever's next move"
    shaft = next((frame.way(throw) for throw in lever.throws if state[frame.at(throw)]), None)
    return f"put it {shaft or (KEY_OUT if lever.kind is LeverKind.KEY else NORMAL)} first"


def about_window(state: State, name: str) -> list[str]:
    window = _frame(state).windows[name]
    stands = f"window {name} is {'free' if state[window.free] else 'blocked'}"
    if window.may.name not in state.box.circuit:
        return [f"{stands}; the neighbour frees it by blocking behind its train"]
    if state[window.may]:
        return [f"{stands}, and can be worked: hold its button, and turn the inductor"]
    return [f"window {name} cannot be worked: {because(state, window.may)}", stands]


def about_barriers(state: State, name: str) -> list[str]:
    frame = _frame(state)
    relays = frame.barriers[name]
    lever = next(each for each in frame.locking.of_kind(LeverKind.BARRIER) if each.works == name)
    moving = "is not closed yet" if state[frame.at(lever.throws[0])] else "is not open yet"
    stands = "is closed" if state[relays.closed] else moving if state[relays.warning] else "is open"
    held = frame.to_move[lever.name, NORMAL]
    locked = state[frame.at(lever.throws[0])] and not state[held]
    return [f"crossing {name} {stands}" + (f", and cannot be opened: {because(state, held)}" if locked else "")]


def about_line(state: State, name: str) -> list[str]:
    frame = _frame(state)
    if relays := frame.consents.get(name):
        facts = (relays.outgoing("gives"), relays.incoming("gives"), relays.incoming("asks"))
        return [next((each.meaning.up for each in facts if state[each]), f"consent {name} is given to neither box")]
    lines: list[str] = []
    for block in frame.settings.blocks.values():
        windows = [block.block_window] * (name == block.line_out) + [block.unblock_window] * (name == block.line_in)
        lines += (line for window in windows for line in about_window(state, window))
    return lines or [f"line {name} has no block, and counts as clear"]


def how_held(state: State, route: Route) -> str:
    frame = _frame(state)
    holder = next(throw for throw in frame.locking.holders(route) if state[frame.holds(throw, route)])
    lock, held = frame.route_locks[route], f"route {route.id} is locked by lever {holder}"
    if lock.used.name in state.box.circuit and state[lock.used]:
        return f"{held}, and has had its train"
    if state[frame.worked(route)]:
        return f"{held}, and its signal has gone back to stop; put the signal's lever back, and work it again"
    clearer, ready = frame.locking.clearers(route)[0], frame.coupling_current(route)
    if state[ready]:
        return f"{held}, and lever {clearer.lever} can clear its signal"
    return f"{held}, but its signal cannot be cleared: {because(state, ready)}"


def prospects(state: State, route: Route) -> str:
    frame = _frame(state)
    holders = frame.locking.holders(route)
    if throw := next((each for each in holders if state[frame.to_hold[each, route]]), None):
        return f"route {route.id} can be locked with lever {throw}"
    return f"route {route.id} needs lever {holders[0]}, but {because(state, frame.to_hold[holders[0], route])}"
