"""The scenarios that the release shipped give the same result on today's stations and lines, unless that was wrong."""

import tomllib
from pathlib import Path

import pytest

from firmware_host.emulation.scenarios import play_simulated
from interlocking.lines.reader import load_line_of_boxes
from interlocking.lines.scenarios import play_on_line, read_line_scenario
from interlocking.scenario.reader import read_scenario
from interlocking.station.files import SCENARIO_FOLDER, find_line_file, scenarios_in
from interlocking.text.source import Source
from tests.support.boxes import shipped
from tests.support.release import ROOT, shipped_then

CORRECTED = Path(__file__).with_name("corrected")
FOLDERS = sorted({path.parent.parent for path in shipped_then("*.scenario")})


def player_for(name):
    """Gives the failure of a scenario, and raises BadInput if it does not load."""
    if line_file := find_line_file(name):
        line_of_boxes = load_line_of_boxes(line_file)
        return lambda source: play_on_line(line_of_boxes, read_line_scenario(line_of_boxes, source))
    return lambda source: play_simulated(read_scenario(shipped(name), source), None)


def reasons_for(name):
    path = CORRECTED / f"{name}.toml"
    return tomllib.loads(path.read_text("utf-8")) if path.exists() else {}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_just_those_fail_that_are_listed_as_corrected(folder):
    """One that is still shipped as it was is played by the tests of today's scenarios."""
    today = {path.read_text("utf-8") for path in scenarios_in(ROOT / folder / SCENARIO_FOLDER)}
    then = shipped_then(f"{folder}/{SCENARIO_FOLDER}/*")
    changed = {path.stem: Source(f"released {path.name}", text) for path, text in then.items() if text not in today}
    play = player_for(folder.name) if changed else None
    failures = {name: failure for name, source in changed.items() if (failure := play(source))}
    listed = {name for name, reason in reasons_for(folder.name).items() if reason.strip()}

    unlisted = "\n".join(str(failures[name]) for name in sorted(failures.keys() - listed))
    advice = f'If the manual says otherwise, write NAME = "the reason" in tests/release/corrected/{folder.name}.toml'
    assert not unlisted, f"{unlisted}\n{advice}"
    assert listed - failures.keys() == set(), "these are listed as corrected, but do not fail"


def test_each_list_is_of_a_released_station_or_line():
    assert {path.stem for path in CORRECTED.glob("*")} <= {folder.name for folder in FOLDERS}
