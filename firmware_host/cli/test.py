"""`seinhuis test` plays scenarios in simulated time."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from firmware_host.cli.arguments import Emulate, Map, StationOrLine, line_file_of
from interlocking.text.mistakes import Place, bad_input, printable
from interlocking.text.source import read_source

if TYPE_CHECKING:
    from interlocking.scenario.model import Failure, Scenario


def command(
    station: StationOrLine,
    scenarios: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="SCENARIO", help="Files, folders or names; by default all in the station's folder scenarios."
        ),
    ] = None,
    io: Map = None,
    emulate: Emulate = False,
) -> None:
    """Run scenarios in simulated time. With --io and --emulate, they go through your wiring list too."""
    if line_file := line_file_of(station, io=io, emulate=emulate):
        raise typer.Exit(_test_line_of_boxes(line_file, scenarios or []))
    raise typer.Exit(_test_station(station, scenarios or [], io, emulate))


def _test_station(station: str, given: list[Path], io: str | None, emulate: bool) -> int:
    from firmware_host.emulation.scenarios import is_bare, play_simulated
    from firmware_host.iomap.reader import load_io_map
    from interlocking.build import load_box
    from interlocking.scenario.files import load_scenarios

    if bool(io) != emulate:
        raise bad_input(Place("seinhuis test"), "--io and --emulate go together, as scenarios run in simulated time")
    box = load_box(station)
    io_map = load_io_map(box, io) if io else None
    scenarios = load_scenarios(box, given)

    def label(scenario: Scenario) -> str:
        name = Path(scenario.name).name
        return f"{name} (on the bare circuit)" if io_map and is_bare(scenario) else name

    return _print_results((label(each), play_simulated(each, io_map)) for each in scenarios)


def _test_line_of_boxes(path: Path, given: list[Path]) -> int:
    from interlocking.lines.reader import load_line_of_boxes
    from interlocking.lines.scenarios import play_on_line, read_line_scenario
    from interlocking.scenario.files import scenario_files

    line_of_boxes = load_line_of_boxes(path)
    scenarios = [read_line_scenario(line_of_boxes, read_source(each)) for each in scenario_files(path, given)]
    return _print_results((Path(each.name).name, play_on_line(line_of_boxes, each)) for each in scenarios)


def _print_results(results: Iterable[tuple[str, Failure | None]]) -> int:
    """Prints each result as it comes, and gives the exit status."""
    passed = failed = 0
    for name, failure in results:
        if failure:
            failed += 1
            print(f"FAIL  {failure}", flush=True)
        else:
            passed += 1
            print(f"ok    {printable(name)}", flush=True)
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0
