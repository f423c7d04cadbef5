"""Block instruments, and the consent of the station's other box."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from interlocking.box import Box
from interlocking.circuits.expression import ALWAYS, Expr, any_of
from interlocking.explain.advice import Phrase, Touch, say
from interlocking.explain.causes import State
from interlocking.explain.remedies.controls import next_of, sealed
from interlocking.explain.remedies.model import (
    Cost,
    Obstacle,
    Option,
    Remedy,
    Task,
    Weight,
    await_track,
    fact,
    fixed,
)
from interlocking.explain.remedies.trains import first_with_train, is_train_before
from interlocking.panels.frame.contacts import INDUCTOR, BoundaryRelays
from interlocking.panels.frame.frame import Frame
from interlocking.panels.frame.locking import entry_routes
from interlocking.panels.frame.model import Arrival, Block
from interlocking.plan.model import NodeKind
from interlocking.routes.model import Route

_OTHER_BOX = Phrase("the other box", "de andere post")
_AWAIT_IT = await_track(Phrase("wait until it does", "wacht daarop"), cost=Cost.MOMENT)


def window_name(name: str) -> Phrase:
    return say("window {0}", "venster {0}", name)


def _await_box(name: str, cost: int = Cost.TRAIN) -> Task:
    return await_track(say("wait for {0} to answer", "wacht op het antwoord van {0}", name), cost=cost)


def _await_consent(relays: BoundaryRelays, state: State) -> Iterator[Option]:
    asked = (relays.outgoing("asks"),)
    if state[relays.incoming("asks")]:
        obstacle = fact(_OTHER_BOX, "wants that track for a train of its own", "wil dat spoor zelf gebruiken")
        words = Phrase("wait until it gives way", "wacht tot hij ervan afziet")
        yield Option(obstacle, asked, await_track(words, f"neighbour {relays.name} rests"))
    else:
        yield Option(
            fact(_OTHER_BOX, "has not given its consent", "heeft nog geen toestemming gegeven"), asked, _AWAIT_IT
        )


def _await_clear(relays: BoundaryRelays, state: State) -> Iterator[Option]:
    if state[relays.incoming("arrived")]:
        obstacle = fact(
            _OTHER_BOX, "has had its one train on this consent", "heeft op deze toestemming al een trein gehad"
        )
        yield Option(obstacle, (~relays.outgoing("asks"),), _AWAIT_IT)
    else:
        obstacle = fact(
            _OTHER_BOX, "does not report its track clear", "meldt zijn spoor niet vrij", weight=Weight.SYMPTOM
        )
        yield Option(obstacle, (relays.incoming("gives"),), _AWAIT_IT)


class BlockRemedies:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def remedies(self, box: Box) -> Iterator[Remedy]:
        for block in self._frame.settings.blocks.values():
            if block.line_out:
                yield from self._of_sending(box, block)
            if block.line_in:
                yield from self._of_receiving(block)
        for relays in self._frame.consents.values():
            yield relays.incoming("gives"), partial(_await_consent, relays)
            yield relays.incoming("clear"), partial(_await_clear, relays)
            unasked = fact(_OTHER_BOX, "has not asked for consent", "heeft geen toestemming gevraagd")
            yield fixed(
                relays.incoming("asks"),
                Option(
                    unasked, (~relays.outgoing("asks"),), await_track(_AWAIT_IT.words, f"neighbour {relays.name} takes")
                ),
            )
            still_given = fact(
                _OTHER_BOX, "has yet to take its last consent back", "moet zijn vorige toestemming nog terugnemen"
            )
            yield fixed(~relays.incoming("gives"), Option(still_given, task=_AWAIT_IT))

    def work(self, state: State, window: str) -> Task:
        words = say(
            "press the button of window {0} and then turn the inductor",
            "druk op de knop van venster {0} en draai dan de inductor",
            window,
        )
        return Task(words, next_of(state, (self._frame.windows[window].button, INDUCTOR)), Cost.TIME)

    def before_working(self, state: State, window: str) -> tuple[Expr, ...]:
        """Gives what a window needs, in the order in which that comes about."""
        frame, relays = self._frame, self._frame.windows[window]
        may = state.box.circuit.relays[relays.may.name].coil
        for name, block in frame.settings.blocks.items():
            if window == block.block_window and block.line_out:
                return relays.free, frame.blocks[name].used, may
            if block.line_in and window in (each.window for each in block.arrivals):
                return frame.windows[block.unblock_window].blocked, relays.unlocked, may
        return (may,)

    def _working(self, window: str, obstacle: Obstacle | None, state: State) -> Iterator[Option]:
        yield Option(obstacle, self.before_working(state, window), self.work(state, window))

    def _of_sending(self, box: Box, block: Block) -> Iterator[Remedy]:
        relays, window = self._frame.blocks[block.name], self._frame.windows[block.block_window]
        yield from ((each, partial(self._ring, block)) for each in (window.free, relays.incoming("gives")))
        unblocked = Obstacle(
            say("{0} has unblocked the line for us", "{0} heeft voor ons ontblokt", block.name), Weight.SYMPTOM
        )
        yield ~window.free, partial(self._working, window.name, unblocked)
        had_train = fact(window_name(window.name), "has had its one train", "heeft zijn ene trein gehad")
        yield ~relays.used, partial(self._working, window.name, had_train)
        unused = Obstacle(
            say("no train has been signalled to {0}", "er is geen sein bediend voor een trein naar {0}", block.name)
        )
        yield fixed(
            relays.used, Option(unused, (any_of(box.routes[each].granted for each in self._frame.exit_routes(block)),))
        )

    def _ring(self, block: Block, state: State) -> Iterator[Option]:
        frame, relays = self._frame, self._frame.blocks[block.name]
        obstacle = Obstacle(say("{0} has not unblocked the line", "{0} heeft niet ontblokt", block.name))
        is_single = block.line_in == block.line_out
        needs = (
            (frame.windows[block.unblock_window].free & frame.windows[block.passing_window].free,) if is_single else ()
        )
        if state[relays.outgoing("sent")] or (block.calls and state[relays.call_out]):
            yield Option(None if needs and not state[needs[0]] else obstacle, needs, _await_box(block.name, Cost.TIME))
        else:
            yield Option(None if needs and not state[needs[0]] else obstacle, needs, self._bell(block))

    def _bell(self, block: Block) -> Task:
        words = say("ring {0}", "bel {0}", block.name)
        aside = Phrase(
            "the button under its bell, and wait for the answer", "de knop onder zijn wekker, en wacht op antwoord"
        )
        return Task(words, Touch(self._frame.blocks[block.name].bell_button.name), Cost.ROUTE, aside=aside)

    def _of_receiving(self, block: Block) -> Iterator[Remedy]:
        frame = self._frame
        unblock, passing = frame.windows[block.unblock_window], frame.windows[block.passing_window]
        not_due = Obstacle(say("{0} has not been unblocked", "{0} is niet ontblokt", block.name))
        yield unblock.blocked, partial(self._working, unblock.name, not_due)
        yield fixed(passing.blocked, Option(needs=(unblock.blocked,)))
        yield ~unblock.blocked, partial(self._receive, block)
        yield ~passing.blocked, partial(self._await_sending, block)
        answering = Obstacle(say("{0} is still blocking", "{0} is nog aan het blokken", block.name))
        yield fixed(
            ~frame.blocks[block.name].incoming("sent"), Option(answering, task=_await_box(block.name, Cost.TIME))
        )
        for arrival in (each for each in block.arrivals if each.window):
            assert arrival.window
            yield frame.windows[arrival.window].unlocked, partial(self._unlock, block, arrival)

    def _await_sending(self, block: Block, state: State) -> Iterator[Option]:
        obstacle = Obstacle(
            say(
                "{0} is unblocked, and has sent no train yet",
                "{0} is ontblokt en heeft nog geen trein gestuurd",
                block.name,
            )
        )
        if block.line_in == block.line_out:
            # On a single line, a ring has the unblocking handed back.
            yield Option(obstacle, task=self._bell(block))
        else:
            yield Option(obstacle, task=await_track(Phrase("wait for that train", "wacht die trein af")))

    def _receive(self, block: Block, state: State) -> Iterator[Option]:
        if window := self.window_to_work(block, state):
            obstacle = Obstacle(
                say(
                    "the train from {0} has not been reported in",
                    "de trein van {0} is nog niet binnengemeld",
                    block.name,
                )
            )
            yield from self._working(window, obstacle, state)
        else:
            yield from self._strike(block, block.arrivals, state)

    def window_to_work(self, block: Block, state: State) -> str | None:
        """Gives the entry window that a train has unlocked."""
        windows = filter(None, (each.window for each in block.arrivals))
        return next((name for name in windows if state[self._frame.windows[name].unlocked]), None)

    def _unlock(self, block: Block, arrival: Arrival, state: State) -> Iterator[Option]:
        if other := self.window_to_work(block, state):
            obstacle = Obstacle(
                say("the train has come in by window {0}", "de trein is via venster {0} binnengekomen", other)
            )
            yield from self._working(other, obstacle, state)
        elif not state[blocked := self._frame.windows[block.unblock_window].blocked]:
            yield Option(needs=(blocked,))
        else:
            is_on_its_way = bool(self._awaited(state, block, [arrival]))
            yield from self._strike(block, [arrival] if is_on_its_way else block.arrivals, state)

    def _strike(self, block: Block, arrivals: Sequence[Arrival], state: State) -> Iterator[Option]:
        """Gives how the train that is due comes to strike its treadle, or else the emergency button."""
        frame, box = self._frame, state.box
        if state[frame.windows[block.passing_window].blocked]:
            yield from self._await_sending(block, state)
            return
        words = say(
            "the train from {0} has not struck its treadle",
            "de trein van {0} heeft het pedaal niet bereden",
            block.name,
        )
        task = await_track(Phrase("leave its signal as it is until it has", "laat het sein staan tot dat gebeurd is"))
        for route in self._awaited(state, block, arrivals):
            is_off = box.signals[route.begin].off if block.treadle_needs_signal else ALWAYS
            admitted = frame.worked(route) & is_off
            needs = () if state[admitted] else (box.routes[route].set, is_off)
            yield Option(Obstacle(words), (box.signals[route.begin].lit, *needs), task)
        press = say("press the emergency button of {0}", "druk op de noodknop van {0}", block.name)
        aside = Phrase(
            "only if it is past its signal or not coming, as this breaks the seal",
            "alleen als hij het sein voorbij is of niet komt, want dit verbreekt het zegel",
        )
        yield Option(Obstacle(words), task=sealed(Task(press, Touch(frame.blocks[block.name].emergency.name)), aside))

    def _awaited(self, state: State, block: Block, arrivals: Sequence[Arrival]) -> list[Route]:
        """Gives the routes by which the train that is due can still come to one of these treadles."""
        plan, table = state.box.plan, self._frame.locking.table
        ways = ((each, route) for each in arrivals for route in entry_routes(plan, table, block, each))
        return [route for each, route in ways if self._may_yet_strike(state, block, each, route)]

    def _may_yet_strike(self, state: State, block: Block, arrival: Arrival, route: Route) -> bool:
        """Gives whether the train is short of a treadle. If no train can be seen, a signal that is worked says so."""
        box, plan = state.box, state.box.plan
        assert block.line_in
        if is_train_before(state, route.begin):
            return True
        if state.trains is None:
            is_seen = all(map(box.station.detected, route.sections))
            return state[self._frame.worked(route)] and (not is_seen or bool(first_with_train(state, route.sections)))
        heads = [body[-1] for body in state.trains]
        if any(head in plan.plain_way(plan.ways_in[block.line_in]) for head in heads):
            return True
        ahead = (route.headings.intersection(plan.reach(head)) for head in heads if head in route.headings)
        return any(arrival.treadle in plan.marks_on(way, NodeKind.TREADLE) for way in ahead)
