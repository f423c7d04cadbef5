"""What a lever is called, and its moves in words."""

from __future__ import annotations

from interlocking.explain.advice import LeverMove, Phrase, say
from interlocking.explain.causes import State
from interlocking.explain.remedies.model import Task
from interlocking.panels.frame.contacts import FULL, KEY_IN, KEY_OUT, NORMAL
from interlocking.panels.frame.frame import Frame, Notch
from interlocking.panels.frame.model import Lever, LeverKind, Side
from interlocking.plan.model import Position

_SIDES = {"left": Phrase("left", "naar links"), "right": Phrase("right", "naar rechts")}


def lever_name(frame: Frame, lever: Lever) -> Phrase:
    if lever.kind is LeverKind.KEY:
        return say("key {0}", "sleutel {0}", lever.name)
    if frame.is_electric:
        return say("knob {0}", "knop {0}", lever.name)
    if lever.clears_signals or lever.kind in (LeverKind.POINT, LeverKind.LOCK):
        return say("lever {0}", "handel {0}", lever.name)
    return say("handle {0}", "krukje {0}", lever.name)


def rest_of(lever: Lever) -> str:
    return KEY_OUT if lever.kind is LeverKind.KEY else NORMAL


def move(frame: Frame, lever: Lever, notch: str) -> Task:
    return Task(_words(frame, lever, notch), LeverMove(lever.name, notch))


def move_back_to_45(frame: Frame, lever: Lever, side: str) -> Task:
    return Task(
        say("turn {0} back to 45°", "draai {0} terug naar 45°", lever_name(frame, lever)), LeverMove(lever.name, side)
    )


def _words(frame: Frame, lever: Lever, notch: str) -> Phrase:
    called, (side, _, angle) = lever_name(frame, lever), notch.partition(" ")
    if notch == KEY_IN:
        return say("put {0} in", "steek {0} erin", called)
    if notch == KEY_OUT:
        return say("take {0} out", "neem {0} uit", called)
    if notch == NORMAL:
        return say("put {0} back", "leg {0} terug", called)
    if notch == Side.REVERSE:
        return say("reverse {0}" if frame.is_electric else "pull {0}", "leg {0} om", called)
    if angle or lever.is_signal_knob:
        return say("turn {0} {1} to {2}°", "draai {0} {1} tot {2}°", called, _SIDES[side], angle or "45")
    return say("turn {0} {1}", "draai {0} {1}", called, _SIDES[side])


def cannot_go(lever: Lever, notch: str) -> Phrase:
    if notch == rest_of(lever):
        return (
            Phrase("cannot be taken out", "kan er niet uit")
            if notch == KEY_OUT
            else Phrase("cannot go back", "kan niet terug")
        )
    if notch.endswith(" 90"):
        return Phrase("cannot go on to 90°", "kan niet door naar 90°")
    side = _SIDES.get(notch.split(maxsplit=1)[0])
    return say("cannot go {0}", "kan niet {0}", side) if side else Phrase("cannot be thrown", "kan niet om")


def shaft_notch(frame: Frame, state: State, lever: Lever) -> str | None:
    """Gives where the locking takes a lever to stand; None for a point's that was never found to lie."""
    if lever.kind is LeverKind.POINT:
        return next((each.value for each in Position if state[frame.rods[lever.works].put(each)]), None)
    side = next((str(frame.way(throw)) for throw in lever.throws if state[frame.at(throw)]), None)
    is_right_over = side and lever.is_signal_knob and state[frame.levers[lever.name].at(FULL)]
    return f"{side} 90" if is_right_over else side or rest_of(lever)


def notch_named(frame: Frame, state: State, lever: Lever, way: str) -> Notch | None:
    """Gives a notch by its name, or by that of the lock before it."""
    if way == FULL:
        way = f"{frame.notch_of(lever, state.is_up).name.split()[0]} 90"
    way = rest_of(lever) if way == NORMAL else way.replace("_", " ")
    return next((each for each in frame.notches(lever) if each.name == way), None)
