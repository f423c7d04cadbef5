"""The kinds of mutant that behave differently and are still proved, and why no property should refute them.

The reasons are model-labelled: a language model read each kind's coil.
"""

from tests.support.mutation.mutants import Mutant

_KINDS = {
    "a free point with no vehicle on it moves unasked, or stays": (
        "point.called: bridge route.granted",
        "point.called: drop route.granted",
        "point.thrown: bridge point.called",
        "point.thrown: bridge point.key",
    ),
    "a request gets past one barrier; the next refuses it, or its signal waits for points and track": (
        "route.granted: bridge point.free",
        "route.granted: bridge point.key",
        "route.granted: bridge point.ordered",
        "route.granted: bridge signal.alone",
        "route.granted: bridge signal.entered",
        "route.granted: bridge signal.opposed",
        "route.granted: bridge section.claimed",
        "route.granted: bridge route.wanted",
        "route.set: drop route.granted",
        "route.granted: bridge signal.from_panel",
        "section.locked: drop route.lock",
        "signal.alone: bridge signal.by_hand",
    ),
    "a route changes between on sight and proceed, over track that is clear and locked for it": (
        "route.granted: bridge signal.asked_on_sight",
        "route.granted: bridge signal.off",
        "route.granted: bridge signal.sight_chosen",
        "signal.active: drop route.active",
        "signal.sight_chosen: drop signal.active",
        "signal.sight_chosen: drop signal.asked_on_sight",
        "signal.sight_chosen: drop signal.granted",
        "signal.sight_chosen: drop signal.sight_chosen",
    ),
    "a section frees sooner, but still behind a train that was seen to move on, or after the cancel time": (
        "route.lock: drop route.passed",
        "route.passed: bridge route.active",
        "route.passed: bridge route.moved",
        "route.passed: bridge route.entered",
        "route.passed: bridge section.clear",
        "route.passed: bridge section.vacant",
        "route.releasing: bridge route.lock",
        "route.releasing: bridge route.releasing",
        "route.releasing: bridge section.vacant",
        "route.releasing: bridge signal.cancel",
    ),
    "plain track beyond a route's last points frees once it is clear, as it may when a train turns back": (
        "route.passed: bridge route.passed",
    ),
    "a free point is ordered, or one that is detected is passed, although its device has failed": (
        "point.free: bridge point.writable",
        "route.ready: bridge point.writable",
    ),
    "it does not wait after a power cut, when the proof assumes that no train is moving": (
        "point.free: bridge power.recovered",
        "route.granted: bridge power.recovered",
    ),
    "a signal clears before its route is on disk, which the proof takes to be at once": (
        "signal.ready: bridge route.on_disk",
        "signal.ready: bridge route.set",
    ),
    "an emergency release is not called off, or is for more signals, but has its sealed button and its time": (
        "signal.emergency: bridge signal.called_off",
        "signal.emergency: bridge signal.cancel_from_panel",
    ),
    "a route frees whose signal has never been off": (
        "route.committed: drop signal.entered",
        "section.struck: bridge section.was_occupied",
        "signal.entered: bridge section.struck",
    ),
}


def reason_for(mutant: Mutant) -> str | None:
    return next((reason for reason, kinds in _KINDS.items() if mutant.kind in kinds), None)
