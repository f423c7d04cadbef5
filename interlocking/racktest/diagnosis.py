"""Finds the single faults that would make a rack show just what it showed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import and_

from interlocking.circuits.expression import Restrictive
from interlocking.circuits.faults import Fault
from interlocking.racktest.fault_simulator import FaultSimulator, Possible, in_batches
from interlocking.racktest.reference import Design, Reference, Shown
from interlocking.racktest.steps import RackStep, TimeAllowance


@dataclass
class Observed:
    looks: int = 0
    differing: dict[int, tuple[Shown, ...]] = field(default_factory=dict)
    """By the number of the look, from 0. All others were as expected."""


@dataclass(frozen=True)
class Diagnosis:
    faults: tuple[Fault, ...]
    mismatches: int
    """How many of them, from the first, each of these faults explains."""


def diagnose(
    reference: Reference, allowance: TimeAllowance, steps: Sequence[RackStep], racks: Sequence[Observed]
) -> list[Diagnosis]:
    """Gives for each rack the faults that fit it.

    Where no single fault fits all that it did, those are given that fit it the longest.
    """
    best: list[tuple[int, list[Fault]]] = [(0, []) for _ in racks]
    in_view = [each for each in reference.contact_faults if each.relay in reference.in_view.relays]
    for batch in in_batches([*in_view, *reference.other_faults]):
        simulator = FaultSimulator(reference, allowance, batch)
        for place, (looks, mask) in enumerate(_fitting(simulator, steps, racks)):
            most_looks, faults = best[place]
            if looks > most_looks:
                best[place] = looks, list(simulator.among(mask))
            elif looks == most_looks:
                faults.extend(simulator.among(mask))
    explained = [sum(number < looks for number in rack.differing) for rack, (looks, _) in zip(racks, best, strict=True)]
    return [Diagnosis(tuple(faults) if n else (), n) for n, (_, faults) in zip(explained, best, strict=True)]


def _fitting(simulator: FaultSimulator, steps: Sequence[RackStep], racks: Sequence[Observed]) -> list[tuple[int, int]]:
    """Gives for each rack how many looks some faults fit, and those faults."""
    fits, following = [(0, simulator.every)] * len(racks), range(len(racks))
    for number, (look, outputs) in enumerate(simulator.play(steps)):
        active = [each for each in following if fits[each][0] == number and number < racks[each].looks]
        if not active:
            break
        as_expected = _showing(look.expected, outputs)
        for each in active:
            shown = racks[each].differing.get(number)
            if mask := fits[each][1] & (_showing(shown, outputs) if shown else as_expected):
                fits[each] = number + 1, mask
    return fits


def _showing(shown: Sequence[Shown], outputs: Sequence[Possible]) -> int:
    return reduce(and_, (possible[each] for each, possible in zip(shown, outputs, strict=True)), -1)


def is_wrong_side(design: Design, name: str, expected: Shown, shown: Shown) -> bool:
    """Whether it allows more than it should. In a circuit without a station, energised is taken to be permissive."""
    is_more = (expected, shown) == (Shown.FLASHING, Shown.ON) or expected is Shown.OFF
    if not design.box:
        return is_more
    restrictive = design.circuit[name].restrictive
    if restrictive is Restrictive.ON:
        return shown is Shown.OFF
    return is_more and restrictive is Restrictive.OFF
