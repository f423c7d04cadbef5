"""Testing a rack of real relays against its circuit."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, field, replace

from pydantic import TypeAdapter

from firmware_host.bench import defaults
from firmware_host.bench.pins import DeviceFailed
from firmware_host.bench.rack_results import result_of
from firmware_host.bench.rack_run import RackRun
from firmware_host.bench.reports.record import CheckResult, Outcome, Record
from firmware_host.bench.setup import Setup, rack_on
from firmware_host.proof.cache import cache_file, digest_with_code, write_cache
from firmware_host.proof.limits import has_solver, time_limit
from interlocking.racktest.diagnosis import diagnose
from interlocking.racktest.reference import Reference
from interlocking.racktest.steps import Case, RackTest, TimeAllowance, choose, end_of
from interlocking.text.durations import parse_duration, show_clock
from interlocking.text.mistakes import Place, bad_input, counted, suggest

MOST_SUSPECTS_TOLD = 12
NO_RACK = 'no rack is wired; give its inputs rows named play.NAME, and its outputs sense.NAME, as "wire --rack" does'
_SEARCH = parse_duration(defaults.RACK_SEARCH)
_TESTS = TypeAdapter(RackTest)


@dataclass(frozen=True)
class RackOptions:
    allowance: TimeAllowance = field(default_factory=TimeAllowance)
    search: int = _SEARCH
    """How long tests for single contacts are looked for."""
    only: tuple[str, ...] = ()
    stop_after: int = defaults.STOP_AFTER

    def __post_init__(self) -> None:
        if not (min(self.allowance.within, self.allowance.look) >= 10 and 0 <= self.allowance.tolerance <= 0.4):
            raise bad_input(Place("rack"), "within and look must be at least 10ms, and tolerance from 0 to 40")
        if self.stop_after < 1:
            raise bad_input(Place("rack"), "stop_after must be at least 1")


def generated_test(reference: Reference, options: RackOptions, record: Record) -> RackTest:
    facts = (reference.design.source.text, reference.played, reference.sensed, options.allowance, options.search)
    path = cache_file("rack-tests", digest_with_code(repr(facts)))
    with contextlib.suppress(OSError, ValueError):
        return _TESTS.validate_json(path.read_bytes())
    if not has_solver():
        raise bad_input(Place("seinhuis bench rack"), "this needs the solver python-sat; use a 64-bit system")
    from interlocking.racktest.generator import generate

    test = generate(reference, options.allowance, time_limit(options.search), record.progress)
    write_cache(path, _TESTS.dump_json(test))
    return test


def plan_rack(setup: Setup, record: Record, options: RackOptions) -> list[Case]:
    reference = rack_on(setup.design, setup.io_map)
    if not reference.sensed:
        record.leave_out("rack", "any case", NO_RACK)
        return []
    test, circuit = generated_test(reference, options, record), setup.design.circuit
    for words in options.only:
        if not any(_matches(case, words) for case in test.cases):
            known = dict.fromkeys([*(case.group for case in test.cases), *(case.name for case in test.cases)])
            raise bad_input(Place("--only"), f'no case has "{words}" in its name; {suggest(words, known)}')
    cases = choose(
        test.cases, lambda case: any(_matches(case, each) for each in options.only or [""]), options.allowance
    )
    lasts = max((end_of(case, options.allowance) for case in cases if case.steps), default=0)
    record.facts += [
        f"{counted(len(reference.played), 'input')} played and {counted(len(reference.sensed), 'output')} sensed; "
        f"{counted(len(cases), 'case')}, which take {show_clock(lasts)[:-3]} on a real rack.",
        f"Of {len(reference.contact_faults)} contact faults, the whole test is sure to find {test.exposed}. "
        f"Not to be seen from these pins: {len(test.unseen)}. Undecided: {len(test.undecided)}.",
    ]
    lists = {"Faults that cannot be seen from these pins": test.unseen, "Faults that are undecided": test.undecided}
    record.lists |= {heading: [each.words(circuit) for each in faults] for heading, faults in lists.items() if faults}
    for case in cases:
        record.plan(case.group, [case.name])
    return cases


def check_rack(setup: Setup, record: Record, options: RackOptions, cases: list[Case]) -> None:
    run = RackRun(rack_on(setup.design, setup.io_map), options.allowance)
    if not cases:
        return
    with setup.pins() as pins, record.until_stopped():
        record.trace = pins.trace
        try:
            run.play(pins, cases, options.stop_after, lambda: _tell(record, run, len(cases)))
        except DeviceFailed as failure:
            case = cases[len(run.done)]
            record.add(CheckResult(case.group, case.name, Outcome.ERROR, str(failure)))
    for case, mismatches in run.done:
        record.add(result_of(run, case, mismatches, record.trace))
    if run.failed:
        record.progress("Looking for the cause", 0, 1)
        _name_suspects(record, run, cases)


def _matches(case: Case, words: str) -> bool:
    return words == case.group or f" {words} " in f" {case.name} " or not words


def _tell(record: Record, run: RackRun, total: int) -> None:
    record.progress(f"Testing the rack, {run.failed} failed", len(run.done), total)


def _name_suspects(record: Record, run: RackRun, cases: list[Case]) -> None:
    steps = [step for case in cases for step in case.steps]
    explanation = diagnose(run.reference, run.allowance, steps, [run.observed])[0]
    suspects = [each.words(run.reference.design.circuit) for each in explanation.faults]
    total = len(run.observed.differing)
    share = (
        "all that the rack did"
        if explanation.mismatches == total
        else f"the first {explanation.mismatches} of {total} mismatches"
    )
    told = [f"{'Any one of these' if len(suspects) > 1 else 'This'} would explain {share}:"]
    told += [f"- {each}" for each in suspects[:MOST_SUSPECTS_TOLD]]
    if len(suspects) > MOST_SUSPECTS_TOLD:
        told.append(f"and {len(suspects) - MOST_SUSPECTS_TOLD} more; a higher --stop-after narrows them down")
        record.lists["Faults that would explain it"] = suspects
    if not suspects:
        told = ["No single fault explains it. Check the harness, start the rack afresh, or allow more with --within."]
    gravest = record.results[0]
    record.add(replace(gravest, details=(*gravest.details, *told)))
