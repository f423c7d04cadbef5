"""`seinhuis bench rack` tests a rack of real relays."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from firmware_host.bench import defaults
from firmware_host.cli.arguments import Design, Emulate, Map
from firmware_host.cli.bench.arguments import Reports, Seed, time_option
from interlocking.text.durations import duration_option
from interlocking.text.mistakes import Place, bad_input, printable

if TYPE_CHECKING:
    from firmware_host.bench.rack import RackOptions
    from firmware_host.cli.bench.job import BenchJob
    from interlocking.racktest.steps import Case


def command(
    station: Design,
    io: Map = None,
    emulate: Emulate = False,
    within: Annotated[str, time_option("How long the rack may take to follow a change.")] = defaults.RACK_WITHIN,
    look: Annotated[
        str, time_option("How long outputs are then watched; more than half a lamp's flash.")
    ] = defaults.RACK_LOOK,
    tolerance: Annotated[
        int,
        typer.Option(metavar="PERCENT", min=0, max=40, help="By how many percent a timed relay may be early or late."),
    ] = defaults.TOLERANCE_PERCENT,
    search: Annotated[str, time_option("How long to look for tests of single contacts.")] = defaults.RACK_SEARCH,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="WORDS", help='Test only a group, or the cases with these words: "losses", "route 2-4".'),
    ] = None,
    stop_after: Annotated[
        int,
        typer.Option(
            metavar="N", min=1, help="Stop when this many cases have failed; more narrow the cause down further."
        ),
    ] = defaults.STOP_AFTER,
    plan: Annotated[bool, typer.Option("--plan", help="Only list the cases, and what they cannot find.")] = False,
    seed: Seed = None,
    report: Reports = None,
) -> None:
    """Test a rack of real relays against a station or a circuit."""
    from firmware_host.bench.rack import check_rack, generated_test, plan_rack
    from firmware_host.bench.setup import rack_on
    from firmware_host.cli.bench.job import BenchJob
    from firmware_host.iomap.first_map import Purpose

    options = rack_options(within, look, tolerance, search, only or [], stop_after)
    if plan:
        if seed is not None:
            raise bad_input(Place("--seed"), "--plan runs no test, so no fault would be found; leave one of them out")
        _show_plan(BenchJob(station, io, emulate=True, reports=report), options)
        return
    job = BenchJob(station, io, emulate, report, seed)
    setup = job.setup(Purpose.RACK)
    with job.reporting(setup, "the relay rack") as record:
        cases = plan_rack(setup, record, options)
        if seed is not None and cases:
            reference = rack_on(setup.design, setup.io_map)
            test = generated_test(reference, options, record)
            hidden = {*test.unseen, *test.undecided}
            setup.seed_fault(seed, [each for each in reference.contact_faults if each not in hidden])
        if cases and not setup.emulated:
            print(record.facts[0], file=sys.stderr)
        check_rack(setup, record, options, cases)


def rack_options(within: str, look: str, tolerance: int, search: str, only: list[str], stop_after: int) -> RackOptions:
    from firmware_host.bench.rack import RackOptions
    from interlocking.racktest.steps import TimeAllowance

    allowance = TimeAllowance(duration_option("--within", within), duration_option("--look", look), tolerance / 100)
    return RackOptions(allowance, duration_option("--search", search), tuple(only), stop_after)


def _show_plan(job: BenchJob, options: RackOptions) -> None:
    from firmware_host.bench.rack import plan_rack
    from firmware_host.bench.reports.record import Record
    from firmware_host.iomap.first_map import Purpose
    from firmware_host.proof.progress import shown_progress

    setup = job.setup(Purpose.RACK)
    record = Record(f"{setup.design.name}: the plan for the relay rack")
    with shown_progress() as record.progress:
        cases = plan_rack(setup, record, options)
    lines = [_describe(case) for case in cases]
    for heading, entries in record.lists.items():
        lines += ["", f"{heading}:", *entries]
    print("\n".join(map(printable, [*lines, "", *(record.facts or [record.results[0].words])])))
    job.write_reports(record)


def _describe(case: Case) -> str:
    line = f"{case.group}: {case.name}"
    if case.left_out:
        line += f" (left out: {case.left_out})"
    if case.made_for:
        line += f" (finds, among others: {case.made_for})"
    return line
