"""Programs, command lines and systemd units that were written for the release still work."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.brokers import free_port, mosquitto
from tests.support.command import command, run_pytest
from tests.support.release import RELEASE, ROOT, stored
from tests.support.surface import commands

INSTALLED_IN = "/srv/seinhuis"
ENDINGS = {"svg": "svg", "plates": "svg", "aiger": "aig"}


def test_a_program_with_every_public_name_and_fixture_passes(club):
    assert "= 18 passed in" in (said := run_pytest(club / "program")), said


def test_the_plugins_options_run_a_stations_scenarios_on_its_map(club):
    options = ["--seinhuis-station", "../new", "--seinhuis-io", "../maps/plain", "--seinhuis-emulate"]
    said = run_pytest(club / "program", *options, "-k", "fixture or arrival", ".", "../new")
    assert "= 3 passed, " in said, said


@pytest.mark.parametrize(("name", "then"), stored("listed/commands.json").items(), ids=stored("listed/commands.json"))
def test_a_command_takes_all_that_it_took_and_demands_no_more(name, then):
    now = commands()[name]
    before, today = (dict(enumerate(each["arguments"])) | each["options"] for each in (then, now))
    assert {key: today[key]["takes"] for key in before} == {key: each["takes"] for key, each in before.items()}
    demanded = [key for key, each in today.items() if each["required"]]
    assert [key for key in demanded if key not in before or not before[key]["required"]] == []


@pytest.mark.parametrize("form", (RELEASE / "listed" / "exports.txt").read_text().split())
def test_each_form_is_still_exported(form, tmp_path):
    out = tmp_path / f"out.{ENDINGS.get(form, 'csv')}"
    command(f"export stelknop-2 --as {form} --out {shlex.quote(str(out))} {'--io stelknop-2' * (form == 'wiring')}")
    assert out.stat().st_size


def test_every_shipped_file_is_where_a_unit_may_name_it():
    paths = (RELEASE / "listed" / "shipped.txt").read_text().split()
    assert [path for path in paths if not (ROOT / path).is_file()] == []


def command_of(unit, key):
    """As it stands in the unit, but for the folder in which Seinhuis is installed."""
    (line,) = (line for line in Path("units", unit).read_text().splitlines() if line.startswith(f"{key}="))
    _, *words = shlex.split(line.removeprefix(f"{key}="))
    return [sys.executable, *(word.replace(INSTALLED_IN, str(ROOT)) for word in words)]


def output_of(words):
    return subprocess.check_output(words, text=True, cwd="/", timeout=300)


def test_a_unit_starts_its_box_and_makes_it_safe(club):
    started = output_of([*command_of("kruisdorp.service", "ExecStart"), "--port=0", "--for=0"])
    assert "Kruisdorp runs on real hardware" in started
    assert "are safe" in output_of(command_of("kruisdorp.service", "ExecStopPost"))


@pytest.mark.soak
def test_a_unit_starts_one_box_of_a_line(club):
    """Its map has I2C chips, so they are emulated, and its ExecStopPost is not run."""
    words, port = command_of("ijmuiden.service", "ExecStart"), free_port()
    words[words.index("--broker") + 1] = f"127.0.0.1:{port}"
    with mosquitto(club, port):
        assert "IJmuiden runs on emulated hardware" in output_of([*words, "--emulate", "--port=0", "--for=0"])
