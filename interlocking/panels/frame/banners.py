"""What needs the signalman at a frame."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuits.expression import any_of
from interlocking.explain.advice import Banner, Phrase, Touch, say
from interlocking.explain.causes import State
from interlocking.explain.hindrances import remedy
from interlocking.explain.remedies.model import Task
from interlocking.explain.remedies.sentences import advice_of
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.locking import entry_routes
from interlocking.panels.frame.model import Block


def frame_banners(frame: Frame, state: State) -> Iterator[Banner]:
    for name, relays in frame.levers.items():
        is_astray = not frame.locking.levers[name].buttons and state[relays.astray]
        if is_astray and (advice := remedy(state, relays.in_step)):
            yield Banner(f"lever {name}", "alarm", advice)
    for block in frame.settings.blocks.values():
        if block.line_in:
            yield from _of_block(frame, state, block)
    for line, consent in frame.consents.items():
        giving = any_of(frame.at(throw) for throw in frame.locking.serves if throw.gives == line)
        if state[consent.incoming("asks") & ~giving]:
            words = say("the other box asks for consent on {0}", "de andere post vraagt toestemming op {0}", line)
            if advice := remedy(state, giving, words):
                yield Banner(f"consent {line}", "note", advice)


def _of_block(frame: Frame, state: State, block: Block) -> Iterator[Banner]:
    relays, unblock, key = frame.blocks[block.name], frame.windows[block.unblock_window], f"block {block.name}"
    # Without a lamp for it, a call is known only while the bell rings. One that comes with an unblocking is an answer.
    is_calling = relays.call_in if block.calls else relays.incoming("bell") & ~relays.incoming("gives")
    if state[is_calling & unblock.free]:
        words = say("{0} asks to be unblocked", "{0} vraagt om ontblokking", block.name)
        if advice := remedy(state, unblock.blocked, words):
            yield Banner(key, "note", advice)
    elif state[frame.train_has_come(block)] and (advice := remedy(state, unblock.free)):
        yield Banner(key, "note", advice)
    elif state[frame.train_is_due(block)]:
        yield from _of_train_due(frame, state, block)


def _of_train_due(frame: Frame, state: State, block: Block) -> Iterator[Banner]:
    """Tells of a train that has no signal, or has missed its treadle. Only the simulation can tell which."""
    key, routes = f"block {block.name}", entry_routes(state.box.plan, frame.locking.table, block)
    reported, due = (
        frame.windows[block.unblock_window].free,
        say("a train is due from {0}", "er komt een trein van {0}", block.name),
    )
    if not (advice := remedy(state, reported)) or not advice.control:
        return
    if advice.control != Touch(frame.blocks[block.name].emergency.name):
        yield Banner(key, "note", remedy(state, reported, due) or advice)
    elif state.trains is not None:
        yield Banner(key, "alarm", advice)
    elif not state[any_of(map(frame.worked, routes))]:
        words = Phrase("give it a route", "stel een rijweg voor hem in")
        aside = Phrase(
            "if it has missed the treadle, the emergency button helps",
            "heeft hij het pedaal gemist, dan helpt de noodknop",
        )
        yield Banner(key, "note", advice_of(due, Task(words, aside=aside)))
