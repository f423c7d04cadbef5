"""Each shipped station's scenarios, from pin to pin: through the drivers and emulated chips of its IO map."""

import pytest

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.reader import SHIPPED as SHIPPED_MAPS
from firmware_host.iomap.reader import load_io_map
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_scenario
from interlocking.station.files import SHIPPED, STATION_FILE, scenarios_in, shipped_names
from interlocking.text.source import read_source
from tests.support.boxes import shipped
from tests.support.soaks import case

QUICK = ("kruisdorp", "stelknop-1")
CASES = [
    case(station, path.parent, scenario, id=f"{path.parent.name}-{scenario.stem}", is_quick=station in QUICK)
    for station in shipped_names(SHIPPED, STATION_FILE)
    for path in sorted(SHIPPED_MAPS.glob(f"{station}*/io.toml"))
    for scenario in scenarios_in(SHIPPED / station / "scenarios")
]


@pytest.mark.parametrize(("station", "io_map", "scenario"), CASES)
def test_a_scenario_passes_through_the_hardware(station, io_map, scenario):
    box = shipped(station)
    rig = EmulatedRig(box, load_io_map(box, str(io_map)))
    rig.get_ready()
    assert run_scenario(read_scenario(box, read_source(scenario)), rig) is None
