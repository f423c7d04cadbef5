"""Makes the test for a rack: a station's own cases, and then a sequence for each contact fault that they miss.

It is one run from switching on. Each case leads back to the state of rest, so that any can be left out.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

from interlocking.circuits.faults import Fault
from interlocking.proof.solver import OutOfTime, TimeIsUp
from interlocking.racktest.composer import Composer, Restless
from interlocking.racktest.fault_simulator import FaultSimulator, in_batches
from interlocking.racktest.random_moves import play_random_moves
from interlocking.racktest.reference import Reference
from interlocking.racktest.sat_search import Buzzes, RackMove, SatSearch
from interlocking.racktest.station_cases import CannotBePlayed, Player, scripts_of
from interlocking.racktest.steps import Case, RackTest, TimeAllowance
from interlocking.text.mistakes import Place, bad_input

Progress = Callable[[str, int, int], None]
START, CONTACTS = "start", "contacts"
MOST_FRUITLESS = 600
FIRST_PATIENCE = 200
"""Questions to the solver that one fault gets before the others have had their turn."""


def generate(reference: Reference, allowance: TimeAllowance, out_of_time: OutOfTime, progress: Progress) -> RackTest:
    """Makes the whole test. The time limit holds for the contact faults only."""
    try:
        generator = _Generator(reference, allowance, out_of_time, progress)
    except Restless as restless:
        advice = "a rack is tested by the states in which it rests, so leave that part out"
        raise bad_input(
            Place(reference.design.source.name), f"relay {restless} never comes to rest; {advice}"
        ) from None
    generator.add_station_cases()
    with suppress(TimeIsUp):
        generator.add_contact_cases()
    undecided = [
        each for each in reference.contact_faults if each not in generator.exposed and each not in generator.unseen
    ]
    unseen = [each for each in reference.contact_faults if each in generator.unseen]
    return RackTest(tuple(generator.cases), len(generator.exposed), tuple(unseen), tuple(undecided))


@dataclass(frozen=True)
class _Suspect:
    """A fault that no case exposes yet."""

    fault: Fault
    lane: int
    at_rest: frozenset[str]
    """The faulty rack's state after the start."""


def _with_a_pause(moves: list[RackMove], reference: Reference) -> Iterator[list[RackMove]]:
    """Gives the moves again with a pause at each place.

    A timer that a fault starts too soon shows only if a good part of its delay passes before the true start.
    """
    plain = [RackMove(move.name) for move in moves]
    for timer in dict.fromkeys(move.name for move in moves if move.name not in reference.played):
        for place in reversed(range(len(plain))):
            yield [*plain[:place], RackMove(timer, partly=True), *plain[place:]]


class _Generator:
    def __init__(
        self, reference: Reference, allowance: TimeAllowance, out_of_time: OutOfTime, progress: Progress
    ) -> None:
        self._reference, self._allowance = reference, allowance
        self._out_of_time, self._progress = out_of_time, progress
        self._questions_left = math.inf
        self._searcher = SatSearch(reference, allowance.tolerance, self._gives_up)
        self.exposed: set[Fault] = set()
        self.unseen = {each for each in reference.contact_faults if each.relay not in reference.in_view.relays}
        self._composer = composer = Composer(reference, allowance)
        composer.wait_out(look=False)  # The rack may have been on for longer.
        composer.let_go(reference.played, look=False)
        composer.wait_out()
        composer.look()
        self._rest = composer.state
        self.cases = [Case(START, "at rest after switching on", composer.take_steps())]

    def add_station_cases(self) -> None:
        box = self._reference.design.box
        if not box:
            return
        scripts = list(scripts_of(box))
        for done, (group, name, script) in enumerate(scripts):
            self._progress("Writing the station's cases", done, len(scripts))
            trial = self._composer.copy()
            try:
                player = Player(box, trial)
                script(player)
                player.tidy_up()
                trial.wait_out()
            except CannotBePlayed as reason:
                self.cases.append(Case(group, name, left_out=str(reason)))
            except Restless as restless:
                self.cases.append(Case(group, name, left_out=f"relay {restless} does not come to rest"))
            else:
                self._keep(group, name, trial)

    def add_contact_cases(self) -> None:
        in_view = [each for each in self._reference.contact_faults if each not in self.unseen]
        for place, batch in enumerate(in_batches(in_view)):
            self._simulate(
                FaultSimulator(self._reference, self._allowance, batch), self.cases, whatever_the_time=not place
            )
        for batch in in_batches([each for each in in_view if each not in self.exposed]):
            simulator = FaultSimulator(self._reference, self._allowance, batch)
            self._simulate(simulator, self.cases[:1])
            suspects = [_Suspect(fault, lane, simulator.state_of(lane)) for lane, fault in enumerate(batch)]
            self._simulate(simulator, self.cases[1:])
            self._add_random_cases(simulator)
            for suspect in self._find_tests_easiest_first(suspects, simulator):
                self._find_test(suspect, simulator, must_return=False)

    def _add_random_cases(self, simulator: FaultSimulator) -> None:
        """Keeps each that shows a new fault, until a long row of them has shown none."""
        box, chance, fruitless = self._reference.design.box, random.Random(1), 0
        while box and box.table.routes and fruitless < MOST_FRUITLESS:
            if self._out_of_time():
                raise TimeIsUp
            trial, fruitless = self._composer.copy(), fruitless + 1
            with suppress(Restless):
                play_random_moves(Player(box, trial), chance)
                shows_more = not self.exposed.issuperset(simulator.among(simulator.copy().exposed_by(trial.steps)))
                if shows_more and self._tidy_up(trial):
                    self._keep_sequence(trial, simulator)
                    fruitless = 0

    def _find_tests_easiest_first(self, suspects: list[_Suspect], simulator: FaultSimulator) -> list[_Suspect]:
        """Finds tests so that a few hard faults do not take all the time.

        It gives the suspects whose test leaves no way back.
        """
        one_way, patience = [], FIRST_PATIENCE
        while suspects:
            hard = []
            for suspect in suspects:
                self._questions_left = patience
                try:
                    if self._find_test(suspect, simulator, must_return=True):
                        one_way.append(suspect)
                except TimeIsUp:
                    if self._out_of_time():
                        raise
                    hard.append(suspect)
            suspects, patience = hard, patience * 4
        self._questions_left = math.inf
        return one_way

    def _gives_up(self) -> bool:
        self._questions_left -= 1
        return self._questions_left < 0 or self._out_of_time()

    def _simulate(self, simulator: FaultSimulator, cases: Sequence[Case], whatever_the_time: bool = False) -> None:
        """Plays cases on the faulty racks, and notes the faults that they expose."""
        for case in cases:
            if self._out_of_time() and not whatever_the_time:
                raise TimeIsUp
            self.exposed.update(simulator.among(simulator.exposed_by(case.steps)))
            self._show_progress()

    def _show_progress(self) -> None:
        done = len(self.exposed) + len(self.unseen)
        self._progress("Looking for tests of the contacts", done, len(self._reference.contact_faults))

    def _find_test(self, suspect: _Suspect, simulator: FaultSimulator, must_return: bool) -> bool:
        """Finds and keeps a test for one fault.

        It gives True, and keeps nothing, if `must_return` and the test leaves no way back to rest.
        """
        if suspect.fault in self.exposed:
            return False
        self._show_progress()
        with suppress(Buzzes, Restless):
            for moves in self._sequences(suspect, simulator):
                for looks in (True, False):
                    if self._exposes(moves, looks, suspect, simulator):
                        trial = self._played(self._shortened(moves, looks, suspect, simulator), looks)
                        if not self._lead_back(trial) and must_return:
                            return True
                        self._keep_sequence(trial, simulator, suspect.fault.words(self._reference.design.circuit))
                        return False
        return False

    def _sequences(self, suspect: _Suspect, simulator: FaultSimulator) -> Iterator[list[RackMove]]:
        """Gives sequences of moves to try.

        The first may need timers to run out in an order that cannot be brought about.
        """
        fault, exposing = suspect.fault, self._searcher.exposing
        moves = exposing(fault, self._rest, suspect.at_rest)
        if moves is None:
            self.unseen.add(fault)
            return
        yield moves
        yield from _with_a_pause(moves, self._reference)
        if moves := exposing(fault, self._composer.state, simulator.state_of(suspect.lane), any_order=False):
            yield moves

    def _played(self, moves: Sequence[RackMove], looks: bool) -> Composer:
        """Plays moves on a copy of the test so far.

        Without `looks` it is quicker, so more can be done while a short timer runs.
        """
        trial, relays = self._composer.copy(), self._reference.in_view.relays
        for move in moves:
            if move.name not in relays:
                trial.change(move.name, not trial.scan[move.name], looks or move is moves[-1])
            elif move.partly:
                trial.pass_until(trial.now + (relays[move.name].delay or 0) // 2)
            elif move.only_faulty:
                trial.pass_until(trial.now + round((relays[move.name].delay or 0) * (1 + self._allowance.tolerance)))
                trial.look()
            else:
                trial.wait_for(move.name)
        return trial

    def _exposes(self, moves: Sequence[RackMove], looks: bool, suspect: _Suspect, simulator: FaultSimulator) -> bool:
        if self._out_of_time():
            raise TimeIsUp
        return bool(simulator.copy().exposed_by(self._played(moves, looks).steps) >> suspect.lane & 1)

    def _shortened(
        self, moves: list[RackMove], looks: bool, suspect: _Suspect, simulator: FaultSimulator
    ) -> list[RackMove]:
        places = range(len(moves))
        pairs = [(one, other) for one, other in combinations(places, 2) if moves[one] == moves[other]]
        left_out: set[int] = set()
        for more in (*pairs, *((place,) for place in places)):
            if left_out.isdisjoint(more):
                fewer = [move for place, move in enumerate(moves) if place not in left_out and place not in more]
                if self._exposes(fewer, looks, suspect, simulator):
                    left_out.update(more)
        return [move for place, move in enumerate(moves) if place not in left_out]

    def _tidy_up(self, trial: Composer) -> bool:
        """Works the rack back towards rest as an operator would, and gives whether it got there."""
        home, box = self._composer.state, self._reference.design.box
        trial.let_go(self._reference.played)
        if box and trial.state != home:
            Player(box, trial).tidy_up()
        trial.wait_out()
        return trial.state == home

    def _lead_back(self, trial: Composer) -> bool:
        home = self._composer.state
        if not self._tidy_up(trial) and (moves := self._searcher.way_to(home, trial.state)):
            for move in moves:
                if move.name in self._reference.played:
                    trial.change(move.name, not trial.scan[move.name])
                else:
                    trial.wait_for(move.name)
        return trial.state == home

    def _keep_sequence(self, trial: Composer, simulator: FaultSimulator, made_for: str = "") -> None:
        self._keep(CONTACTS, f"sequence {sum(case.group == CONTACTS for case in self.cases) + 1}", trial, made_for)
        self._simulate(simulator, self.cases[-1:])

    def _keep(self, group: str, name: str, trial: Composer, made_for: str = "") -> None:
        is_back = trial.state == self._composer.state
        self.cases.append(Case(group, name, trial.take_steps(), ends_as_begun=is_back, made_for=made_for))
        self._composer = trial
