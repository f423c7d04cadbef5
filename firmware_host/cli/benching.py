"""The work of those commands of `seinhuis bench` that judge for themselves, and end in a record."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import typer

from firmware_host.bench.asking import Terminal
from firmware_host.bench.bus_scan import scan_buses
from firmware_host.bench.emulated_operator import EmulatedOperator
from firmware_host.bench.guided import GuidedCheck
from firmware_host.bench.learning import Learner, with_spare_pins
from firmware_host.bench.live import box_of
from firmware_host.bench.loopback import check_loopback
from firmware_host.bench.pins import DeviceFailed, Stopped
from firmware_host.bench.points import check_points
from firmware_host.bench.rack import RackOptions, check_rack, generated_test, plan_rack
from firmware_host.bench.relay_times import Limits, time_relays
from firmware_host.bench.reports.forms import check_reports, write_reports
from firmware_host.bench.reports.record import Record
from firmware_host.bench.reports.text import as_text
from firmware_host.bench.resuming import Passed
from firmware_host.bench.setup import Setup, rack_on
from firmware_host.emulation.harness import OF_A_RELAY, WiringFault, wiring_faults
from firmware_host.iomap.filling import WiringList
from firmware_host.iomap.first_map import Purpose
from firmware_host.iomap.model import HEARTBEAT
from firmware_host.proof.progress import shown_progress
from firmware_host.storage.paths import guided_check_file
from interlocking.racktest.circuit_file import load_design
from interlocking.racktest.steps import TimeAllowance
from interlocking.scenario.files import load_script
from interlocking.text.durations import duration_option
from interlocking.text.mistakes import Place, bad_input, counted, printable

_HERE = Place("seinhuis bench")


@dataclass(frozen=True)
class Given:
    station: str
    io: str | None
    emulate: bool
    reports: list[Path] | None = None
    seed: int | None = None

    def setup(self, purpose: Purpose = Purpose.RUNNING) -> Setup:
        if not (self.io or self.emulate):
            raise bad_input(_HERE, "name your hardware with --io MAP, or try it out with --emulate")
        if self.seed is not None and not self.emulate:
            raise bad_input(Place("--seed"), "a fault can only be built into an emulation; add --emulate")
        check_reports(self.reports or ())  # Not only after hours of testing.
        setup = Setup.of(load_design(self.station), self.io, self.emulate, purpose)
        setup.stops_gently = True
        return setup

    def write_reports(self, record: Record) -> None:
        write_reports(self.reports or (), record)

    @contextmanager
    def reporting(self, setup: Setup, what: str, with_progress: bool = True) -> Iterator[Record]:
        with setup.recording(what) as record, ExitStack() as stack, record.until_stopped():
            record.progress = stack.enter_context(shown_progress()) if with_progress else record.progress
            yield record
        if fault := setup.fault:
            words = fault if isinstance(fault, WiringFault) else fault.words(setup.design.circuit)
            record.facts.append(f"The fault that was built in: {words}.")
        print(as_text(record), end="")
        self.write_reports(record)
        raise typer.Exit(0 if record.passed else 1)


def scan(given: Given) -> None:
    setup = given.setup()
    with given.reporting(setup, "the buses") as record, setup.pins() as pins:
        scan_buses(pins, record)


def guide(given: Given, afresh: bool) -> None:
    setup = given.setup()
    wires = [wire for wire in setup.io_map.wires if not wire.is_for_bench and wire.name != HEARTBEAT]
    sides = ([*{wire.name: None for wire in wires if bool(wire.kind) is are_inputs}] for are_inputs in (True, False))
    if given.seed is not None:
        setup.seed_fault(given.seed, [fault for names in sides for fault in wiring_faults(names)])
    io_map = setup.io_map.without_harness
    passed = Passed(io_map, None if setup.emulated else guided_check_file(str(io_map.path)), afresh)
    with given.reporting(setup, "the guided check", with_progress=False) as record, setup.pins(io_map) as pins:
        record.trace = pins.trace
        operator = EmulatedOperator(setup.harness, pins.clock, print) if setup.harness else Terminal()
        GuidedCheck(setup.design, pins, operator, record, passed).run()


def learn(given: Given, lamps_on: list[str], active_low: bool) -> None:
    if active_low and not lamps_on:
        raise bad_input(Place("--active-low"), "this is about lamps; name their device with --lamps")
    setup = given.setup()
    io_map, wiring = with_spare_pins(setup.io_map, lamps_on, active_low), WiringList(setup.io_map.wiring)
    learner = Learner(setup.design, setup.io_map, wiring, Terminal())
    if not (learner.inputs or learner.lamps):
        advice = 'empty the device and pin of those that you want to learn, or begin with "wire --blank"'
        raise bad_input(Place(str(wiring.path)), f"no row of an input or a lamp is open; {advice}")
    print("Type q to stop. Each pin is saved as soon as it is found.")
    try:
        with suppress(Stopped), setup.pins(io_map) as pins:
            pins.need([*pins.inputs, *pins.outputs])
            learner.learn_inputs(pins)
            learner.learn_lamps(pins)
    except DeviceFailed as failure:
        setup.unsafe.append(str(failure))
    kept = f" The list as it was is in {wiring.backup}." if wiring.backup else ""
    print(printable(f"{counted(wiring.filled, 'row')} filled in.{kept}"))
    if learner.lamps and not lamps_on:
        print("For the lamps, name their devices with --lamps. No pin is driven unless you do.")
    leave(setup)


def leave(setup: Setup) -> None:
    for failure in setup.unsafe:
        print(printable(failure), file=sys.stderr)
    raise typer.Exit(1 if setup.unsafe else 0)


def loopback(given: Given, within: str) -> None:
    setup, settling = given.setup(Purpose.HARNESS), duration_option("--within", within)
    if given.seed is not None:
        setup.seed_fault(given.seed, list(wiring_faults(list(setup.io_map.loops))))
    with given.reporting(setup, "the loopback check") as record, setup.pins() as pins:
        check_loopback(pins, record, settling)


def relays(given: Given, names: list[str], pick_up: str, drop: str, bounce: str, repeats: int) -> None:
    times = map(duration_option, ("--pick-up", "--drop", "--bounce"), (pick_up, drop, bounce))
    setup, limits = given.setup(Purpose.HARNESS), Limits(next(times), next(times), next(times), repeats)
    if given.seed is not None:
        loops = [name for name, coil in setup.io_map.loops.items() if not names or name in names or coil in names]
        setup.seed_fault(given.seed, [WiringFault(damage, (name,)) for name in loops for damage in OF_A_RELAY])
    with given.reporting(setup, "relay times") as record, setup.pins(through_relays=True) as pins:
        time_relays(pins, record, limits, names)


def points(given: Given, names: list[str], unattended: bool, free_by: str | None) -> None:
    setup = given.setup()
    scenario = load_script(box_of(setup), free_by)
    operator = None if unattended or setup.emulated else Terminal()
    with given.reporting(setup, "points after maintenance", with_progress=not operator) as record:
        check_points(setup, record, operator, names, scenario)


def rack_options(within: str, look: str, tolerance: int, search: str, only: list[str], stop_after: int) -> RackOptions:
    allowance = TimeAllowance(duration_option("--within", within), duration_option("--look", look), tolerance / 100)
    return RackOptions(allowance, duration_option("--search", search), tuple(only), stop_after)


def rack(given: Given, options: RackOptions, only_plan: bool) -> None:
    if only_plan and given.seed is not None:
        raise bad_input(Place("--seed"), "--plan runs no test, so no fault would be found; leave one of them out")
    setup = (Given(given.station, given.io, True, given.reports) if only_plan else given).setup(Purpose.RACK)
    if only_plan:
        _show_plan(given, setup, options)
        return
    with given.reporting(setup, "the relay rack") as record:
        cases = plan_rack(setup, record, options)
        if given.seed is not None and cases:
            test = generated_test(reference := rack_on(setup.design, setup.io_map), options, record)
            hidden = {*test.unseen, *test.undecided}
            setup.seed_fault(given.seed, [each for each in reference.contact_faults if each not in hidden])
        if cases and not setup.emulated:
            print(record.facts[0], file=sys.stderr)
        check_rack(setup, record, options, cases)


def _show_plan(given: Given, setup: Setup, options: RackOptions) -> None:
    record = Record(f"{setup.design.name}: the plan for the relay rack")
    with shown_progress() as record.progress:
        cases = plan_rack(setup, record, options)
    lines = [
        f"{case.group}: {case.name}"
        + f" (left out: {case.left_out})" * bool(case.left_out)
        + f" (finds, among others: {case.made_for})" * bool(case.made_for)
        for case in cases
    ]
    for heading, entries in record.lists.items():
        lines += ["", f"{heading}:", *entries]
    print("\n".join(map(printable, [*lines, "", *(record.facts or [record.results[0].words])])))
    given.write_reports(record)
