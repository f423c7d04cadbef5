"""A sound rack and a faulty one side by side, as a SAT problem: can any test tell them apart?

In a step, one input changes or one timer runs out, and then both racks come to rest. The faulty rack is first supposed
to share all its memory with the sound one. A relay gets its own only when a run shows that it needs it.
"""

from __future__ import annotations

import copy
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from pysat.card import CardEnc, EncType

from interlocking.circuits.expression import conducts
from interlocking.circuits.faults import Fault
from interlocking.circuits.model import Circuit
from interlocking.circuits.probes import fed, with_probes
from interlocking.proof.logic import FALSE, TRUE, Logic, ScanFrames
from interlocking.proof.reachability import Cube, Reachability, StateMachine
from interlocking.proof.solver import OutOfTime, Solver
from interlocking.racktest.reference import Reference

FEWEST_UNROLLED, MOST_UNROLLED = 2, 8
"""Scans in one step of the solver."""

State = Collection[str]


class Buzzes(Exception):
    """A rack may not come to rest, so nothing can be said."""


@dataclass(frozen=True)
class RackMove:
    name: str
    """An input that changes, or a timer that runs out."""
    only_faulty: bool = False
    partly: bool = False
    """Only a part of that timer's delay passes."""


class SatSearch:
    def __init__(self, reference: Reference, tolerance: float, out_of_time: OutOfTime) -> None:
        self.reference, self.tolerance, self.out_of_time = reference, tolerance, out_of_time
        circuit = with_probes(reference.in_view)
        self.logic = Logic(circuit)
        self.names = dict(enumerate(circuit.names, start=1))
        self.played = [self.logic.number[name] for name in reference.played]
        self.memory = [number for number in self.logic.coils if number not in self.logic.memoryless]
        self.never: list[Cube] = []
        """States that the sound rack never reaches from rest. Each proof adds to them, and shortens the next."""
        self._scans = FEWEST_UNROLLED

    def exposing(self, fault: Fault, sound: State, faulty: State, any_order: bool = True) -> list[RackMove] | None:
        """Gives moves that expose a fault, or None if there are none.

        `sound` must be the state of rest. Without `any_order`, timers of one delay run out together.
        """
        name, logic = fault.relay, copy.copy(self.logic)
        circuit = fault.built_into(self.reference.in_view)
        coil, sound, faulty = (
            circuit.relays[name].coil,
            _probed(sound, self.reference.in_view),
            _probed(faulty, circuit),
        )
        number = logic.number[fed(name).name if logic.number[name] in logic.delays else name]
        logic.coils = logic.coils | {number: logic.network(coil)[0]}
        apart = {each for each in self.memory if (self.names[each] in sound) != (self.names[each] in faulty)}
        scans = self._scans
        while scans <= MOST_UNROLLED:
            step = _SolverStep(self, scans, any_order, logic, apart)
            machine = step.machine(
                sound, faulty, step.solver.any_of([step.seen, step.restless, *step.parting.values()])
            )
            if not step.solver.possible([*machine.initial]):
                break
            reaching = Reachability(machine)
            way = reaching.way()
            if way is None:
                if any_order:
                    self.never += [cube for cube in reaching.never if max(map(abs, cube)) <= step.last_sound]
                return None
            way = step.follow(machine, way)
            if step.solver.holds(step.restless):
                scans += 1
                if step.solver.holds(step.sound_is_restless):
                    self._scans += 1
            elif step.solver.holds(step.seen):
                return [step.moves[each] for each in way]
            else:
                apart |= {number for number, parts in step.parting.items() if step.solver.holds(parts)}
        raise Buzzes

    def way_to(self, target: State, sound: State) -> list[RackMove] | None:
        step = _SolverStep(self, MOST_UNROLLED, False, self.logic, set())
        target, sound = (_probed(each, self.reference.in_view) for each in (target, sound))
        there = [then if self.names[number] in target else -then for number, then in step.sound_then.items()]
        way = Reachability(step.machine(sound, sound, step.solver.all_of(there))).way()
        return None if way is None else [step.moves[each] for each in way]


def _probed(state: State, circuit: Circuit) -> State:
    """Gives the state with the relays that tell whether each timer is fed."""
    timers = (relay for relay in circuit.relays.values() if relay.delay)
    return {*state, *(fed(relay.name).name for relay in timers if conducts(relay.coil, state.__contains__))}


class _StepStart:
    def __init__(self, state: Mapping[int, int]) -> None:
        self._state = state
        self.runs_out: dict[int, int] = {}

    def state(self, frames: ScanFrames, number: int) -> int | None:
        return self._state.get(number)

    def keeps_power(self, frames: ScanFrames, frame: int) -> int:
        return TRUE

    def timed(self, frames: ScanFrames, frame: int, number: int) -> int:
        due = self.runs_out[number] if frame == 1 else FALSE
        return frames.gates.all_of(
            [frames.fed(frame, number), frames.gates.any_of([frames.value(frame - 1, number), due])]
        )


class _SolverStep:
    """One move of both racks, as clauses in a solver."""

    def __init__(self, searcher: SatSearch, scans: int, any_order: bool, faulty: Logic, apart: set[int]) -> None:
        self._searcher, self._scans, logic = searcher, scans, searcher.logic
        self.solver = solver = Solver(searcher.out_of_time)
        at_rest = searcher.reference.design.at_rest
        tied = {number: TRUE if at_rest[searcher.names[number]] else FALSE for number in logic.inputs}
        self._sound = {number: solver.fresh() for number in (*searcher.played, *searcher.memory)}
        self.last_sound = solver.count
        self._faulty = {number: solver.fresh() for number in sorted(apart)}
        self._skewed = {number: solver.fresh() for number in sorted(apart) if number in logic.delays}
        """The two timers were not started together."""
        self.moves: dict[int, RackMove] = {}
        starts = _StepStart(tied | self._sound), _StepStart(tied | self._sound | self._faulty)
        self._racks = racks = ScanFrames(logic, solver, starts[0]), ScanFrames(faulty, solver, starts[1])
        self._change_an_input(tied)
        self._let_a_timer_run_out(starts, any_order)
        self._allow_one_move()
        for cube in searcher.never:
            solver.add_clause([-each for each in cube])
        for rack in racks:
            solver.add_clause([-self._is_restless(rack, 0)])

        self.sound_then = {number: racks[0].value(scans, number) for number in self._sound}
        self.sound_is_restless = self._is_restless(racks[0], scans)
        self.restless = solver.any_of([self.sound_is_restless, self._is_restless(racks[1], scans)])
        self.seen = solver.any_of([self._looks_different(name) for name in searcher.reference.sensed])
        self.parting = {number: self._parts(number) for number in searcher.memory if number not in apart}

    def machine(self, sound: State, faulty: State, goal: int) -> StateMachine:
        names, solver, scans = self._searcher.names, self.solver, self._scans
        then = {self._sound[number]: literal for number, literal in self.sound_then.items()}
        then |= {own: self._racks[1].value(scans, number) for number, own in self._faulty.items()}
        for number, skewed in self._skewed.items():
            running = solver.any_of([self._is_running(rack, scans, number) for rack in self._racks])
            then[skewed] = solver.all_of([running, solver.any_of([skewed, self._parts(number)])])
        initial = [own if names[number] in sound else -own for number, own in self._sound.items()]
        initial += [own if names[number] in faulty else -own for number, own in self._faulty.items()]
        return StateMachine(
            solver, then, frozenset([*initial, *(-each for each in self._skewed.values())]), [*self.moves], goal
        )

    def follow(self, machine: StateMachine, way: list[int]) -> list[int]:
        """Follows a way up to the first step that reaches the goal, which is then the solver's solution."""
        state = list(machine.initial)
        for length, move in enumerate(way, start=1):
            is_possible = self.solver.possible([move, *state])
            assert is_possible
            if self.solver.holds(machine.goal):
                return way[:length]
            state = [now if self.solver.holds(then) else -now for now, then in machine.then.items()]
        raise AssertionError("the solver's way must reach its goal")

    def _move(self, number: int, only_faulty: bool = False) -> int:
        literal = self.solver.fresh()
        self.moves[literal] = RackMove(self._searcher.names[number], only_faulty)
        return literal

    def _change_an_input(self, tied: dict[int, int]) -> None:
        inputs = tied | {
            number: self._differ(self._sound[number], self._move(number)) for number in self._searcher.played
        }
        for rack in self._racks:
            rack.known = [{}, *(dict(inputs) for _ in range(self._scans))]

    def _let_a_timer_run_out(self, starts: tuple[_StepStart, _StepStart], any_order: bool) -> None:
        """Adds the moves of the timers.

        No step falls within a timer's tolerance, so one that is shorter than that has run out before it.
        """
        solver, delays, tolerance = self.solver, self._searcher.logic.delays, self._searcher.tolerance
        running = [{number: self._is_running(rack, 0, number) for number in delays} for rack in self._racks]
        by_delay: dict[int, int] = {}
        for number, delay in delays.items():
            move = self._move(number) if any_order or delay not in by_delay else by_delay[delay]
            by_delay[delay] = faulty_move = move
            if any_order and (skewed := self._skewed.get(number)):
                alone = solver.all_of([skewed, self._move(number, only_faulty=True)])
                faulty_move = solver.any_of([alone, solver.all_of([move, -skewed])])
            shorter = [each for each in delays if delays[each] < delay * (tolerance if any_order else 1)]
            waits = solver.any_of([running[0][each] for each in shorter])
            for start, runs, its_move in zip(starts, running, (move, faulty_move), strict=True):
                start.runs_out[number] = solver.all_of([its_move, runs[number], -waits])

    def _allow_one_move(self) -> None:
        solver = self.solver
        encoded = CardEnc.equals([*self.moves], top_id=solver.count, encoding=EncType.seqcounter)
        solver.count = max(solver.count, encoded.nv)
        for clause in encoded.clauses:
            solver.add_clause(clause)

    def _is_running(self, rack: ScanFrames, frame: int, timer: int) -> int:
        return self.solver.all_of([rack.fed(frame, timer), -rack.value(frame, timer)])

    def _is_restless(self, rack: ScanFrames, frame: int) -> int:
        logic, moving = rack.logic, []
        for number in self._searcher.memory:
            up, feed = rack.value(frame, number), rack.after(frame, logic.coils[number], logic.reads[number])
            moving.append(self.solver.all_of([up, -feed]) if number in logic.delays else self._differ(up, feed))
        return self.solver.any_of(moving)

    def _parts(self, number: int) -> int:
        """Gives a literal for a relay differing between the racks.

        A timer does so too if it is fed differently for a moment.
        """
        differences = [self._differ(*(rack.value(self._scans, number) for rack in self._racks))]
        if number in self._searcher.logic.delays:
            frames = range(1, self._scans + 1)
            differences += [self._differ(*(rack.fed(frame, number) for rack in self._racks)) for frame in frames]
        return self.solver.any_of(differences)

    def _looks_different(self, name: str) -> int:
        numbers, flasher = self._searcher.logic.number, self._searcher.reference.flasher_of(name)
        lit = [rack.value(self._scans, numbers[name]) for rack in self._racks]
        flashes = [rack.value(self._scans, numbers[flasher]) if flasher else FALSE for rack in self._racks]
        return self.solver.any_of([self._differ(*lit), self.solver.all_of([lit[0], self._differ(*flashes)])])

    def _differ(self, one: int, other: int) -> int:
        solver = self.solver
        return FALSE if one == other else solver.any_of([solver.all_of([one, -other]), solver.all_of([-one, other])])
