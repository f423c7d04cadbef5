"""From what a rack showed to the single faults that would have it show just that."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import and_

from interlocking.circuit.expression import Restrictive
from interlocking.circuit.faults import Fault
from interlocking.racktest.lanes import Lanes, Possible, in_batches
from interlocking.racktest.reference import Design, Reference, Shown
from interlocking.racktest.steps import Allowance, Step


@dataclass
class Observed:
    looks: int = 0
    differing: dict[int, tuple[Shown, ...]] = field(default_factory=dict)
    """By the number of the look, from 0. All others were as expected."""


@dataclass(frozen=True)
class Explanation:
    faults: tuple[Fault, ...]
    mismatches: int
    """How many of them, from the first, each of these faults explains."""


def explain(
    reference: Reference, allowance: Allowance, steps: Sequence[Step], racks: Sequence[Observed]
) -> list[Explanation]:
    """Where no single fault fits all that a rack did, those are given that fit it the longest."""
    best: list[tuple[int, list[Fault]]] = [(0, []) for _ in racks]
    in_view = [each for each in reference.contact_faults if each.relay in reference.in_view.relays]
    for batch in in_batches([*in_view, *reference.other_faults]):
        lanes = Lanes(reference, allowance, batch)
        for place, (looks, mask) in enumerate(_fitting(lanes, steps, racks)):
            if looks >= best[place][0]:
                best[place] = looks, [*(best[place][1] if looks == best[place][0] else ()), *lanes.among(mask)]
    explained = [sum(number < looks for number in rack.differing) for rack, (looks, _) in zip(racks, best, strict=True)]
    return [Explanation(tuple(faults) if n else (), n) for n, (_, faults) in zip(explained, best, strict=True)]


def _fitting(lanes: Lanes, steps: Sequence[Step], racks: Sequence[Observed]) -> list[tuple[int, int]]:
    """For each rack: how many looks some faults fit, and those faults."""
    fits, following = [(0, lanes.every)] * len(racks), range(len(racks))
    for number, (look, outputs) in enumerate(lanes.play(steps)):
        if not (active := [each for each in following if fits[each][0] == number < racks[each].looks]):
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
