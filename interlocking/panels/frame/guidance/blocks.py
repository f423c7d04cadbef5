"""Working a frame's block instruments."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.explain.advice import Advice, Phrase, Touch, say
from interlocking.explain.remedies.controls import sealed
from interlocking.explain.remedies.model import Task
from interlocking.explain.remedies.sentences import advice_of
from interlocking.guide.chores import let_rest, withdraw
from interlocking.guide.interface import Chore, When
from interlocking.guide.scene import Scene
from interlocking.guide.words import wait_until
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.locking import entry_routes
from interlocking.panels.frame.model import Block
from interlocking.panels.frame.remedies.blocks import BlockRemedies


class BlockAdvice:
    def __init__(self, scene: Scene, frame: Frame, block: Block) -> None:
        self._scene, self._frame, self._block = scene, frame, block
        self._relays, self._windows = frame.blocks[block.name], frame.windows
        self._is_single = block.line_in == block.line_out
        self._far_end = scene.picture.far_ends[block.line_in or block.line_out or ""]

    def chores(self) -> Iterator[Chore]:
        block = self._block
        if block.line_out and self._may_work(block.block_window):
            purpose = self._say("to block the line to {0} again", "om de lijn naar {0} weer te blokken")
            yield Chore(When.BEHIND_A_TRAIN, self._work(block.block_window, purpose))
        for window in (each.window for each in block.arrivals if each.window):
            if self._may_work(window):
                purpose = self._say("to report the train from {0} in", "om de trein van {0} binnen te melden")
                yield Chore(When.BEHIND_A_TRAIN, self._work(window, purpose))
        if self._have_crossed():
            yield Chore(When.TO_COME_TO_REST, self._hand_back())
        if self._waits_in_vain():
            if self._scene.sees_trains:
                when, situation = (
                    When.BEHIND_A_TRAIN,
                    self._say(
                        "no train from {0} will strike the treadle", "geen trein van {0} zal het pedaal nog berijden"
                    ),
                )
            else:
                when, situation = (
                    When.TO_COME_TO_REST,
                    self._say(
                        "only if the train from {0} has missed its treadle",
                        "alleen als de trein van {0} zijn pedaal heeft gemist",
                    ),
                )
            yield Chore(when, self._sealed(situation))

    def admit(self) -> Advice | None:
        scene, block = self._scene, self._block
        unblock, passing = self._windows[block.unblock_window], self._windows[block.passing_window]
        if self._is_single and scene[self._windows[block.block_window].free & ~self._relays.used]:
            return self._hand_back()
        if scene.trains_in(scene.box.plan.line_sections(block.line_in or "")):
            return None  # The instrument knows nothing of a train that it has not let in itself.
        if scene[unblock.may]:
            return self._work(unblock.name, self._say("to let {0} send its train", "om {0} zijn trein te laten sturen"))
        if scene[unblock.blocked | passing.blocked | self._relays.incoming("sent")]:
            return None
        return scene.towards(unblock.may)

    def ask(self) -> Advice | None:
        """Gives what gets the line for a train that is to leave."""
        scene, block, relays = self._scene, self._block, self._relays
        if self._far_end.told != "rests":
            return let_rest(scene, block.line_out or "")
        if scene[self._windows[block.block_window].free]:
            return self._hand_back() if self._have_crossed() else None
        if self._is_single and (advice := withdraw(scene, block.line_in or "")):
            return advice
        if scene[relays.outgoing("sent")] or (self._is_single and scene[self._frame.train_is_due(block)]):
            return wait_until("the line to {0} is clear", "de lijn naar {0} vrij is", block.name)
        if self._far_end.has_been_rung and self._far_end.is_joined:
            en = "{0} has unblocked the line, which somebody must do on the page of that box"
            return wait_until(en, "{0} heeft ontblokt; dat moet iemand op de pagina van die post doen", block.name)
        if self._far_end.has_been_rung:
            return wait_until("{0} has unblocked the line", "{0} heeft ontblokt", block.name)
        ring = Task(
            self._say("ring {0}, to ask for the line", "bel {0}, om de lijn te vragen"), Touch(relays.bell_button.name)
        )
        return advice_of(None, ring)

    def awaits_treadle(self) -> bool:
        return self._scene[self._windows[self._block.unblock_window].blocked & ~self._frame.train_has_come(self._block)]

    def _say(self, en: str, nl: str) -> Phrase:
        return say(en, nl, self._block.name)

    def _have_crossed(self) -> bool:
        """Gives whether both ends of a single line have unblocked it at once."""
        if not self._is_single:
            return False
        ours, theirs = self._windows[self._block.passing_window], self._windows[self._block.block_window]
        return self._scene[ours.blocked & theirs.free & ~self._relays.used]

    def _hand_back(self) -> Advice:
        """Gives up an unblocking on a single line, which holds up the neighbour's train as long as it is unused."""
        return self._sealed(
            self._say("the unblocking from {0} must go back unused", "de ontblokking van {0} moet ongebruikt terug")
        )

    def _may_work(self, window: str) -> bool:
        return self._scene[self._windows[window].may & ~self._relays.incoming("sent")]

    def _work(self, window: str, purpose: Phrase) -> Advice:
        return advice_of(purpose, BlockRemedies(self._frame).work(self._scene.state, window))

    def _sealed(self, situation: Phrase) -> Advice:
        words = self._say("press the emergency button of {0}", "druk op de noodknop van {0}")
        return advice_of(situation, sealed(Task(words, Touch(self._relays.emergency.name))))

    def _waits_in_vain(self) -> bool:
        """Gives whether the neighbour has handed its unblocking back, or the treadle has missed the train."""
        scene, block, plan = self._scene, self._block, self._scene.box.plan
        if not block.line_in or not scene[self._frame.train_is_due(block) & ~self._frame.train_has_come(block)]:
            return False
        before_home = plan.plain_way(plan.ways_in[block.line_in])
        beyond_home = {heading for route in entry_routes(plan, scene.box.table, block) for heading in route.headings}
        heads = [(train.body[-1], train.runs) for train in scene.trains if train.body]
        is_coming = any(head in before_home or (runs and head in beyond_home) for head, runs in heads)
        return not is_coming and not self._far_end.has_train_on_its_way
