"""What there is to say about a frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.equipment.lock.words import lock_change
from interlocking.explain.advice import Banner, Phrase, say
from interlocking.explain.causes import IsUp, State
from interlocking.explain.hindrances import easiest
from interlocking.explain.remedies.model import Goal, Remedy
from interlocking.explain.words import Caution, ChangeWords, PanelWords, Topic
from interlocking.panels.frame import answers
from interlocking.panels.frame.banners import frame_banners
from interlocking.panels.frame.contacts import INDUCTOR
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.instructions import frame_instructions
from interlocking.panels.frame.remedies.blocks import BlockRemedies
from interlocking.panels.frame.remedies.goals import frame_goal, likely_moves, lock_met
from interlocking.panels.frame.remedies.levers import LeverRemedies
from interlocking.plan.model import Heading, NodeKind
from interlocking.routes.model import Route
from interlocking.rules.attempts import Wish


def _window_wish(state: State, name: str, way: str) -> Wish:
    return Wish("window", name)


class FrameWords(PanelWords):
    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def topics(self, box: Box) -> Iterator[Topic]:
        frame = self._frame
        about_lever = partial(answers.about_lever, frame)
        lines = [line for line in box.plan.lines if line not in box.station.open_lines]
        yield Topic("line", lines, partial(answers.about_line, frame))
        yield Topic("lock", frame.locks, about_lever, wish=self._lever_wish)
        yield Topic("crossing", frame.barriers, partial(answers.about_barriers, frame), ("warning",))
        yield Topic("lever", frame.levers, about_lever, ("free",), answer_for_way=about_lever, wish=self._lever_wish)
        yield Topic("window", frame.windows, partial(answers.about_window, frame), ("may",), wish=_window_wish)

    def _lever_wish(self, state: State, name: str, way: str) -> Wish:
        return easiest(state, likely_moves(self._frame, state, name, way))

    def changes(self, box: Box) -> Iterator[ChangeWords]:
        frame = self._frame
        for window in frame.windows.values():
            yield ChangeWords(window.free, *window.free.meaning, routine=True)
        for name, barriers in frame.barriers.items():
            yield ChangeWords(barriers.closed, f"crossing {name} is closed")
            yield ChangeWords(barriers.warning, f"crossing {name} warns", f"crossing {name} is open", routine=True)
        for name, block in frame.blocks.items():
            yield ChangeWords(block.incoming("bell"), f"{name} rings")
            yield ChangeWords(block.call_in, f"{name} asks to be unblocked")
            yield ChangeWords(block.answer_out, f"{name} is unblocked, as it asked")
            yield ChangeWords(block.call_out, f"{name} is rung, and asked for an unblocking")
            yield ChangeWords(block.answer_in, f"{name} answers with its unblocking")
            yield ChangeWords(block.line_bells, f"the bells along the line to {name} ring")
        for consent in frame.consents.values():
            for relay in (consent.incoming("asks"), consent.incoming("gives"), consent.outgoing("gives")):
                yield ChangeWords(relay, relay.meaning.up)
        yield from map(lock_change, frame.locks)

    def instructions(self, box: Box) -> Iterator[Phrase]:
        return frame_instructions(self._frame)

    def remedies(self, box: Box) -> Iterator[Remedy]:
        yield from LeverRemedies(self._frame).remedies(box)
        yield from BlockRemedies(self._frame).remedies(box)

    def goal(self, state: State, wish: Wish) -> Goal | None:
        return frame_goal(self._frame, state, wish)

    def lock_met(self, state: State, lever: str, way: str) -> tuple[Wish, str] | None:
        return lock_met(self._frame, state, lever, way)

    def controls(self, box: Box) -> Iterator[tuple[Contact, Phrase]]:
        if self._frame.blocks:
            yield INDUCTOR, Phrase("the inductor", "de inductor")
        for name, block in self._frame.blocks.items():
            yield block.bell_button, say("the bell to {0}", "de wekker naar {0}", name)

    def banners(self, state: State) -> Iterator[Banner]:
        return frame_banners(self._frame, state)

    def fault_words(self, state: State, relay: str) -> str:
        """Names the route that a lever's emergency button frees."""
        frame = self._frame
        for throw, routes in frame.locking.serves.items():
            if relay == frame.levers[throw.lever].emergency.name:
                for route in routes:
                    awaiting = frame.route_locks[route].awaiting
                    if awaiting.name in state.box.circuit and state[frame.holds(throw, route) & awaiting]:
                        return f", which frees route {route.id}"
        return ""

    def cautions(self, box: Box, is_up: IsUp, signal: str, way: Sequence[Heading]) -> Iterator[Caution]:
        on_the_way = box.plan.marks_on(way, NodeKind.CROSSING)
        for name, barriers in self._frame.barriers.items():
            if name in on_the_way and not is_up(barriers.closed.name):
                yield Caution("crossing", name, "is not closed")

    def how_held(self, state: State, route: Route) -> str:
        return answers.how_held(self._frame, state, route) if route.by_lever else super().how_held(state, route)

    def prospects(self, state: State, route: Route) -> str:
        return answers.prospects(self._frame, state, route) if route.by_lever else super().prospects(state, route)

    def doubt_about(self, is_up: IsUp, point: str) -> str:
        return "has its detection bridged" if is_up(self._frame.rods[point].bridged.name) else ""
