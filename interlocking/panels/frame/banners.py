"""What needs the signalman at a frame."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.circuits.expression import any_of
from interlocking.explain.advice import Banner, Phrase, say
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
    elif state[frame.train_has_come(block) | (is_calling & frame.train_is_due(block))]:
        if advice := remedy(state, unblock.free):
            yield Banner(key, "note", advice)
    elif state[frame.train_is_due(block)]:
        routes = entry_routes(state.box.plan, frame.locking.table, block)
        if not state[any_of(map(frame.worked, routes))] and (advice := remedy(state, unblock.free)):
            is_seen = state.trains is not None
            words = say("a train is due from {0}", "er komt een trein van {0}", block.name)
            yield Banner(
                key,
                "note",
                advice if is_seen else advice_of(words, Task(Phrase("give it a route", "stel een rijweg voor hem in"))),
            )
