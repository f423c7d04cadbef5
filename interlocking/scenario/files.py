"""Finds and loads the scenarios that a user names."""

from __future__ import annotations

from pathlib import Path

from interlocking.box import Box
from interlocking.scenario.model import Scenario
from interlocking.scenario.reader import read_scenario
from interlocking.station.files import SCENARIO_FOLDER, SCENARIO_SUFFIX, scenarios_in
from interlocking.text.mistakes import Place, bad_input
from interlocking.text.source import read_source


def load_scenarios(box: Box, given: list[Path]) -> list[Scenario]:
    return [read_scenario(box, read_source(path)) for path in scenario_files(Path(box.source.name), given)]


def scenario_files(beside: Path, given: list[Path]) -> list[Path]:
    """Gives the files that the paths mean, by default all the station's own.

    Each path is a file, a folder of scenarios, or the name of one beside a station or its first words.
    """
    own_folder, paths = beside.parent / SCENARIO_FOLDER, []
    own = {path.stem: path for path in scenarios_in(own_folder)}
    for path in given or [own_folder]:
        try:
            is_folder, is_there = path.is_dir(), path.exists()
        except OSError as error:
            raise bad_input(Place(str(path)), f"cannot be read ({error.strerror}); check the name and folder") from None
        if is_folder or path == own_folder:
            found = scenarios_in(path)
            if not found:
                advice = f"write one here, with a name ending in {SCENARIO_SUFFIX}, or name a file"
                raise bad_input(Place(str(path)), f"there are no scenarios; {advice}")
            paths += found
        elif is_there:
            paths.append(path)
        elif str(path) in own:
            paths.append(own[str(path)])
        else:
            paths += [each for name, each in own.items() if name.startswith(f"{path}-")] or [path]
    return paths


def scenario_file(beside: Path, given: Path) -> Path:
    """Gives the one file that a path means, for an option that plays just one."""
    first, *others = scenario_files(beside, [given])
    if others:
        advice = f"name one of them, such as {first}"
        raise bad_input(Place(str(given)), f"this holds {len(others) + 1} scenarios, and one can be played; {advice}")
    return first


def load_scenario(box: Box, given: Path) -> Scenario:
    return read_scenario(box, read_source(scenario_file(Path(box.source.name), given)))


def load_script(box: Box, name: str | None) -> Scenario | None:
    """Loads one scenario that can be played in real time."""
    script = load_scenario(box, Path(name)) if name else None
    if script and script.needs:
        raise bad_input(
            Place(script.name), '"scan", "restart" and "expect safe" need simulated time; use "seinhuis test"'
        )
    return script
