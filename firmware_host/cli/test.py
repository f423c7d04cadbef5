"""`seinhuis test`."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from firmware_host.emulation.scenarios import is_bare, play_simulated
from firmware_host.iomap.reader import load_io_map
from interlocking.box import load_box
from interlocking.scenario.files import load_scenarios
from interlocking.scenario.model import Failure
from interlocking.text.mistakes import Place, bad_input, printable


def try_station(station: str, given: list[Path], io: str | None, emulate: bool) -> int:
    if bool(io) != emulate:
        raise bad_input(Place("seinhuis test"), "--io and --emulate go together, as scenarios run in simulated time")
    box = load_box(station)
    io_map = load_io_map(box, io) if io else None
    scenarios = load_scenarios(box, given)
    bare = " (on the bare circuit)" if io_map else ""
    return tell_results(
        (Path(each.name).name + bare * is_bare(each), play_simulated(each, io_map)) for each in scenarios
    )


def tell_results(results: Iterable[tuple[str, Failure | None]]) -> int:
    passed = failed = 0
    for name, failure in results:
        passed, failed = passed + (not failure), failed + bool(failure)
        print(f"FAIL  {failure}" if failure else f"ok    {printable(name)}", flush=True)
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0
