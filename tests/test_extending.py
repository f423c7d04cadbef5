"""The equipment and the panel that docs/architecture.md adds are added to a copy of Seinhuis, and work."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from interlocking.build import build_box
from interlocking.circuits.expression import ALWAYS, NEVER
from interlocking.equipment.kind import Equipment
from interlocking.panels.relay import entrance_exit
from interlocking.registry import EQUIPMENT
from interlocking.rules.builder import Phase, RouteRequest
from interlocking.station.fitted import Fitted
from interlocking.station.table_reader import TableReader
from interlocking.text.source import Source
from tests.support.boxes import LOOP, box_of, play, station_text

ROOT = Path(__file__).parent.parent
EXAMPLES = dict(re.findall(r"```python\n# (\S+)\n(.*?)```", (ROOT / "docs/architecture.md").read_text(), re.DOTALL))
REGISTERED = """
from interlocking.equipment.fence import FENCE
from interlocking.panels.relay.hand_nx import HandNx

EQUIPMENT = (*EQUIPMENT, FENCE)
PANELS = (*PANELS, HandNx())
"""
STEPS = "route 2 6\nexpect signal 2 proceed\nopen fence.cliff.whole\nexpect signal 2 stop\n"


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """Gives a function that runs the command of a copy that has the examples."""
    folder = tmp_path_factory.mktemp("extended")
    shutil.copytree(ROOT / "interlocking", folder / "interlocking")
    for name, text in EXAMPLES.items():
        path = folder / "interlocking" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
    with (folder / "interlocking/registry.py").open("a") as registry:
        registry.write(REGISTERED)
    (folder / "fence.scenario").write_text(STEPS)

    def run(panel, verb, *arguments):
        settings = f'panel = "{panel}"\nfences.cliff.sections = ["1T"]'
        (folder / "station.toml").write_text(station_text(LOOP, settings))
        command = [sys.executable, "-m", "firmware_host", verb, "station.toml", *arguments]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join((str(folder), str(ROOT)))}
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_the_fence_is_one_package():
    assert {name.rpartition("/")[0] for name in EXAMPLES} == {"equipment/fence", "panels/relay"}
    assert len(EXAMPLES) == 5, "four for the fence and one for the panel, as the page says"


def test_the_fence_stops_a_signal_on_the_new_panel_and_says_why(extended):
    assert "fence cliff is broken" in extended("hand-nx", "why", "signal 2", "--after", "fence.scenario")


def test_the_fence_is_proved_at_a_frame(extended):
    properties = json.loads(extended("one-row", "prove", "--json"))["properties"]
    (fence,) = (each for each in properties if each["name"] == "fences-stop")
    assert fence["result"] == "proved"
    assert fence["witnessed"]


class NoTable(TableReader):
    def read(self, checker):
        return Fitted()


def test_a_condition_that_comes_too_late_to_restrict_is_an_error():
    late = Equipment(NoTable(), {Phase.BEFORE_SIGNALS: lambda box: box.to_move["1"].append(NEVER)}, ())
    with pytest.raises(ValueError, match="too late to add to to_move"):
        build_box(Source("test.toml", station_text(LOOP)), (*EQUIPMENT, late))


def test_a_panel_that_wants_every_route_of_a_signal_gets_only_one(monkeypatch):
    def greedy(asked, on_sight, wants, has_one_end):
        return RouteRequest(asked, on_sight, lambda route: ALWAYS)

    monkeypatch.setattr(entrance_exit, "RouteRequest", greedy)
    rig = play(box_of(LOOP, 'panel = "nx"'), "route 2 6")
    assert sum(rig.scan[relays.set.name] for relays in rig.box.routes_from("2")) == 1
