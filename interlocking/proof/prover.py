"""Decides each property: by induction where that works, and otherwise by looking for a run that breaks it."""

from __future__ import annotations

import contextlib
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property

from interlocking.box import Box
from interlocking.explain.causes import State, because
from interlocking.proof.counterexample import as_scenario
from interlocking.proof.deeper import DeeperInduction
from interlocking.proof.induction import Claim, inductive_claims
from interlocking.proof.logic import Logic
from interlocking.proof.properties.watch import Danger, Property
from interlocking.proof.result import Result, Verdict
from interlocking.proof.search import Search
from interlocking.proof.solver import OutOfTime, TimeIsUp
from interlocking.proof.trace import Origin, Trace
from interlocking.proof.watched import watch_box
from interlocking.simulation.rig import Rig

LONGEST_RUN = 30
DEEPEST_INDUCTION = 8
HEAD_START = 3

Progress = Callable[[str, int, int], None]
"""Hears what is being done, and how many of how many parts of that are finished."""


class Prover:
    def __init__(self, box: Box, out_of_time: OutOfTime, progress: Progress = lambda *_: None) -> None:
        self.box = box
        self.watched = watch_box(box)
        self.logic = Logic(self.watched.box.circuit)
        self.out_of_time = out_of_time
        self.progress = progress
        self.proved: set[Claim] = set()
        self._claims = {
            danger: Claim.of(self.logic, danger.relay) for each in self.watched.properties for danger in each.dangers
        }
        self._verdicts: dict[Property, Verdict] = {}

    def decide(self, longest_run: int = LONGEST_RUN, stop_at_violation: bool = False) -> tuple[Verdict, ...]:
        why_undecided = "the time was up"
        with contextlib.suppress(TimeIsUp):
            self.induct()
            self._go_deeper(longest_run, stop_at_violation)
            why_undecided = f"no run of up to {longest_run} scans breaks it, and no proof was found"
        return tuple(
            self._verdicts.get(each) or Verdict(each.name, each.claim, Result.UNDECIDED, why_undecided)
            for each in self.watched.properties
        )

    def induct(self) -> None:
        groups: dict[str, list[Claim]] = defaultdict(list)
        for signal, invariants in self.watched.invariants.items():
            groups[signal] += (Claim.of(self.logic, each.given & ~each.then, each.given) for each in invariants)
        for danger, claim in self._claims.items():
            groups[danger.about].append(claim)
        self.proved = inductive_claims(
            self.logic,
            list(groups.values()),
            self.out_of_time,
            lambda done: self.progress("Proving", done, len(groups)),
        )
        for each in self.watched.properties:
            if not self._open_dangers(each):
                self._verdicts[each] = Verdict(each.name, each.claim, Result.PROVED)

    @cached_property
    def ready(self) -> Origin:
        """The state in which every scenario starts."""
        rig = Rig(self.watched.box)
        rig.get_ready()
        return Origin(rig.scan, rig.now)

    @cached_property
    def _searches(self) -> list[Search]:
        return [Search(self.logic, self.ready, self.out_of_time, with_cuts) for with_cuts in (False, True)]

    @cached_property
    def _deeper(self) -> DeeperInduction:
        return DeeperInduction(self.logic, self.proved, self.out_of_time)

    def run_of(self, scans: int, goals: list[int]) -> Trace | None:
        """Finds a run that reaches a goal. A run without a power cut is easier to follow, so it gets a head start."""
        steady, with_cuts = self._searches
        found = steady.run_of(scans, goals)
        return found or (with_cuts.run_of(scans - HEAD_START, goals) if scans > HEAD_START else None)

    def _open_dangers(self, claimed: Property) -> list[Danger]:
        return [danger for danger in claimed.dangers if self._claims[danger] not in self.proved]

    def _go_deeper(self, longest_run: int, stop_at_violation: bool) -> None:
        for scans in range(1, longest_run + 1):
            for each in (each for each in self.watched.properties if each not in self._verdicts):
                self.progress("Searching", scans - 1, longest_run)
                dangers = self._open_dangers(each)
                goals = {self.ready.scan.index[danger.relay.name]: danger for danger in dangers}
                if trace := self.run_of(scans, list(goals)):
                    self._verdicts[each] = self._violated(each, trace.simplified(goals), goals)
                    if stop_at_violation:
                        return
                elif scans <= DEEPEST_INDUCTION and self._deeper.proves([self._claims[d] for d in dangers], scans):
                    self._verdicts[each] = Verdict(each.name, each.claim, Result.PROVED)

    def _violated(self, claimed: Property, trace: Trace, goals: dict[int, Danger]) -> Verdict:
        reached = trace.reaches(goals)
        assert reached is not None
        danger = goals[reached]
        sentence = danger.sentence
        if danger.shown_by is not None:
            relays, index = next(state for _, state in trace.play() if state[reached]), self.ready.scan.index
            sentence += f": {because(State(self.box, lambda name: relays[index[name]]), danger.shown_by)}"
        scenario = as_scenario(self.watched.box, trace, claimed.name, sentence)
        return Verdict(claimed.name, claimed.claim, Result.VIOLATED, sentence, scenario)
