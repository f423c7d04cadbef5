"""What the commands of the bench share: setting it up from their options, and ending with a report."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import typer

from firmware_host.bench.labels import PanelLabels
from firmware_host.bench.pins import DeviceFailed, Pins, Stopped
from firmware_host.bench.reports.formats import check_reports, write_reports
from firmware_host.bench.reports.record import Record
from firmware_host.bench.reports.text import as_text
from firmware_host.bench.setup import Setup
from firmware_host.emulation.harness import WiringFault
from firmware_host.iomap.first_map import Purpose
from firmware_host.proof.progress import shown_progress
from interlocking.racktest.circuit_file import load_design
from interlocking.text.mistakes import Place, bad_input, printable


@dataclass(frozen=True)
class BenchJob:
    """The options that say what is tested, on which hardware, and where the results go."""

    station: str
    io: str | None
    emulate: bool
    reports: list[Path] | None = None
    seed: int | None = None

    def setup(self, purpose: Purpose = Purpose.RUNNING) -> Setup:
        if not (self.io or self.emulate):
            raise bad_input(Place("seinhuis bench"), "name your hardware with --io MAP, or try it out with --emulate")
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
        """Gives a record to fill in, and then prints it, writes the reports and ends the command."""
        with setup.recording(what) as record, ExitStack() as stack, record.until_stopped():
            if with_progress:
                record.progress = stack.enter_context(shown_progress())
            yield record
        if fault := setup.fault:
            words = fault if isinstance(fault, WiringFault) else fault.words(setup.design.circuit)
            record.facts.append(f"The fault that was built in: {words}.")
        print(as_text(record), end="")
        self.write_reports(record)
        raise typer.Exit(0 if record.passed else 1)

    @contextmanager
    def by_hand(self) -> Iterator[tuple[Pins, PanelLabels]]:
        """Opens the pins for a command in which the user judges, and ends the command afterwards."""
        setup = self.setup()
        record = Record(f"{setup.design.name}: the pins")
        try:
            with suppress(Stopped), setup.pins(live=True) as pins:
                record.trace = pins.trace
                yield pins, PanelLabels(setup.design)
        except DeviceFailed as failure:
            setup.unsafe.append(str(failure))
        self.write_reports(record)
        exit_after(setup)


def exit_after(setup: Setup) -> None:
    """Ends the command, which fails if a device has failed or an output could not be made safe."""
    for failure in setup.unsafe:
        print(printable(failure), file=sys.stderr)
    raise typer.Exit(1 if setup.unsafe else 0)
