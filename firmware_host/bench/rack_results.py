"""A rack's mismatches in words and diagrams."""

from __future__ import annotations

from firmware_host.bench.rack_run import Mismatch, RackRun
from firmware_host.bench.reports.record import CheckResult, Outcome, TimingDiagram, Wave
from firmware_host.bench.trace import PinTrace
from firmware_host.iomap.model import PLAY, SENSE
from interlocking.racktest.diagnosis import is_wrong_side
from interlocking.racktest.reference import Shown
from interlocking.racktest.steps import Case, Change, Look

DRAWN_BEFORE = 5500
MOST_STEPS_TOLD, MOST_INPUTS_DRAWN, MOST_OUTPUTS_TOLD = 8, 6, 3
_LEVELS: dict[Shown, bool | str] = {Shown.OFF: False, Shown.ON: True, Shown.FLASHING: "flashing"}


def result_of(run: RackRun, case: Case, mismatches: list[Mismatch], trace: PinTrace) -> CheckResult:
    """Gives a case's result, which tells of its first wrong-side mismatch, or else of its first."""
    if case.left_out or not mismatches:
        return CheckResult(case.group, case.name, Outcome.NOT_TESTED if case.left_out else Outcome.PASS, case.left_out)
    mismatch = next((each for each in mismatches if any(_wrong_outputs(run, each).values())), mismatches[0])
    wrong = _wrong_outputs(run, mismatch)
    places = sorted(wrong, key=lambda place: not wrong[place])[:MOST_OUTPUTS_TOLD]
    sensed, expected = run.reference.sensed, mismatch.look.expected
    told = [f"{sensed[place]} is {_seen(mismatch.shown[place])}, and should be {expected[place]}" for place in places]
    if len(wrong) > len(places):
        told.append(f"{len(wrong) - len(places)} more differ")
    changes = [step for step in case.steps[: mismatch.step] if isinstance(step, Change)]
    lately = ", ".join(map(str, changes[-MOST_STEPS_TOLD:]))
    if len(changes) > MOST_STEPS_TOLD:
        lately = f"…, {lately}"
    since = f", {(mismatch.look.at - changes[-1].at) / 1000:.2f} s after: {lately}" if changes else ""
    details = (f"At step {mismatch.step + 1} of {len(case.steps)}{since}",)
    diagram = _diagram(run, case, mismatch, [each.name for each in changes], places, trace)
    return CheckResult(case.group, case.name, Outcome.FAIL, "; ".join(told), details, any(wrong.values()), diagram)


def _seen(shown: Shown) -> str:
    return "changing or flashing" if shown is Shown.FLASHING else shown


def _wrong_outputs(run: RackRun, mismatch: Mismatch) -> dict[int, bool]:
    """Gives the outputs that differ, by their place, each with whether it is on the wrong side."""
    outputs = zip(run.reference.sensed, mismatch.look.expected, mismatch.shown, strict=True)
    design = run.reference.design
    return {place: is_wrong_side(design, *output) for place, output in enumerate(outputs) if output[1] != output[2]}


def _diagram(
    run: RackRun, case: Case, mismatch: Mismatch, inputs: list[str], outputs: list[int], trace: PinTrace
) -> TimingDiagram:
    offset, span = mismatch.at - mismatch.look.at, run.allowance.look
    start, end = max(mismatch.at - DRAWN_BEFORE, offset + case.steps[0].at - span, 0), mismatch.at + span
    latest = list(dict.fromkeys(reversed(inputs)))[:MOST_INPUTS_DRAWN]
    waves: dict[str, Wave] = {name: [*trace.between(PLAY + name, start, end)] for name in reversed(latest)}
    looks = [step for step in case.steps[: mismatch.step + 1] if isinstance(step, Look) and offset + step.at >= start]
    for place in outputs:
        name = run.reference.sensed[place]
        waves[f"{name}, seen"] = [*trace.between(SENSE + name, start, end)]
        expected = waves.setdefault(f"{name}, expected", [])
        for look in looks:
            expected += (offset + look.at, _LEVELS[look.expected[place]]), (offset + look.at + span, None)
    return TimingDiagram(start, end, mismatch.at, waves)
