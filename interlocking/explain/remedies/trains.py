"""Where trains are, as far as the track circuits and the simulation show it."""

from __future__ import annotations

from collections.abc import Iterable

from interlocking.explain.causes import State


def first_with_train(state: State, sections: Iterable[str]) -> str | None:
    """Gives the first of these sections on which a train is, or may be."""
    simulated = {state.box.plan.section_of(heading) for body in state.trains or () for heading in body}
    return next((name for name in sections if name in simulated or _reads_occupied(state, name)), None)


def is_train_before(state: State, signal: str) -> bool:
    """Gives whether a train is on its way to a signal, or waits at it. One that is seen to face away is neither."""
    box, plan = state.box, state.box.plan
    sections = {plan.section_before(plan.signals[signal]), *box.station.signals[signal].approach}
    rightwards = plan.signals[signal].heading.rightwards
    for body in state.trains or ():
        if plan.section_of(body[-1]) in sections and body[-1].rightwards == rightwards:
            return True
    sections -= {plan.section_of(heading) for body in state.trains or () for heading in body}
    return any(name and _reads_occupied(state, name) for name in sections)


def _reads_occupied(state: State, section: str) -> bool:
    return state.box.station.detected(section) and state[state.box.sections[section].occupied]
