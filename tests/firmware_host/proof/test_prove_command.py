import json
import os
import shutil
import subprocess
import sys

import pytest

from firmware_host.proof.gate import may_drive
from tests.support.boxes import LOOP, shipped, station_text
from tests.support.command import COMMAND, seinhuis
from tests.support.maps import write_map

BROKEN = 'properties.dark.never = "signal.2.off"'


def station(folder, rest=""):
    (path := folder / "station.toml").write_text(station_text(LOOP, rest))
    return path


def test_prove_prints_its_results_with_the_assumptions():
    said = json.loads(seinhuis("prove", "kruisdorp", "--json"))
    assert {each["result"] for each in said["properties"]} == {"proved"}
    assert "Trains pass a signal only while it is off" in seinhuis("prove", "kruisdorp")


def test_a_violation_ends_with_status_1_and_a_scenario_that_fails(tmp_path):
    said = seinhuis("prove", station(tmp_path, BROKEN), status=1)
    assert "VIOLATED   dark" in said
    assert "signal 2 is off" in said
    assert "does not hold" in seinhuis("test", tmp_path, tmp_path / "violations/dark.scenario", status=1)
    seinhuis("prove", station(tmp_path, 'properties.dark.never = "false"'))
    assert list((tmp_path / "violations").iterdir()) == []


def test_a_proof_that_runs_out_of_time_ends_with_status_3():
    assert "UNDECIDED" in seinhuis("prove", "kruisdorp", "--limit", "0", status=3)


def test_aiger_has_one_output_for_each_property(tmp_path):
    seinhuis("export", station(tmp_path, BROKEN), "--as", "aiger", "--out", out := tmp_path / "box.aig")
    properties = json.loads(seinhuis("prove", tmp_path, "--json", status=1))["properties"]
    header = out.read_bytes().split(b"\n")[0].split()
    assert header[0] == b"aig"
    assert int(header[4]) == len(properties)


@pytest.fixture
def drive(tmp_path):
    """Runs on gpiozero's mock pins, which `run` takes for real hardware."""
    io_map = write_map(tmp_path, "signal.2.lamp.red,pi,17", devices='devices.pi = { driver = "gpio" }')
    env = os.environ | {"GPIOZERO_PIN_FACTORY": "mock", "XDG_CACHE_HOME": str(tmp_path / "cache")}

    def run(rest, *more, command=(COMMAND,)):
        arguments = ["run", station(tmp_path, rest), "--io", io_map, "--for", "50ms", "--port", "0", *more]
        return subprocess.run([*command, *arguments], env=env, capture_output=True, text=True, timeout=300)

    return run


@pytest.mark.soak
def test_hardware_is_driven_after_one_proof_for_each_circuit(drive):
    runs = [drive(""), drive(""), drive('signals.2.approach = "WA"')]
    assert [("Proving" in each.stderr, "on real hardware" in each.stdout) for each in runs] == [
        (True, True),
        (False, True),
        (True, True),
    ]


def test_a_violated_station_is_refused_unless_the_user_insists(drive):
    refused, allowed = drive(BROKEN), drive(BROKEN, "--allow-unsafe")
    assert refused.returncode == 1
    assert refused.stdout == ""
    assert "Nothing is driven" in refused.stderr
    assert allowed.returncode == 0
    assert "warning: dark is violated" in allowed.stderr


@pytest.mark.soak
def test_real_hardware_starts_as_after_a_power_cut_unless_told_otherwise(drive, tmp_path):
    (scenario := tmp_path / "s").write_text("expect relay power.recovered on")
    rest, options = 'times = { recovery = "1min", vacancy = "0" }', ("--play", scenario, "--for", "3s")
    assert "WISSELS VRIJMAKEN has not been pressed" in drive(rest, *options).stdout
    assert "the scenario has ended" in drive(rest, *options, "--quick-start").stdout


@pytest.mark.soak
def test_without_a_solver_it_warns_and_runs(drive):
    script = "import sys; sys.modules['pysat'] = None; from firmware_host.cli.main import main; main()"
    done = drive("", command=(sys.executable, "-c", script))
    assert done.returncode == 0
    assert "runs unproved" in done.stderr


@pytest.mark.parametrize(
    ("allow_unsafe", "words"), [(False, "with --allow-unsafe runs it"), (True, "warning: the proof broke off")]
)
def test_after_a_proof_that_crashes_nothing_is_driven_unless_the_user_insists(
    allow_unsafe, words, tmp_path, monkeypatch, capsys
):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(sys, "executable", shutil.which("false"))
    assert may_drive(shipped("kruisdorp"), allow_unsafe, lambda: False) is allow_unsafe
    assert words in capsys.readouterr().err
