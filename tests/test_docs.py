"""The examples in the README and the manual work."""

import re
import shlex
from pathlib import Path

import pytest

from firmware_host.devices.registry import shipped_kinds
from firmware_host.iomap.reader import load_io_map
from firmware_host.iomap.schema import IoFile
from interlocking.build import build_box
from interlocking.lines.reader import LineFile
from interlocking.racktest.circuit_file import CircuitFile
from interlocking.text.source import Source
from tests.support.boxes import play, shipped
from tests.support.command import run_pytest, seinhuis
from tests.support.keys import station_keys, step_names
from tests.support.maps import emulated, map_of, wire_of

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.mark.parametrize("text", [text for page in PAGES for text in blocks(page, "toml") if text.startswith("name")])
def test_an_example_station_is_sound(text):
    box = build_box(Source("example", text))
    assert box.table.routes
    assert box.warnings == ()


def test_the_example_scenario_passes():
    play(shipped("kruisdorp"), blocks("docs/scenarios.md", "text")[0])


def test_the_example_map_and_wiring_list_go_together(tmp_path):
    (tmp_path / "io.toml").write_text(blocks("docs/hardware.md", "toml")[0])
    (tmp_path / "wiring.csv").write_text(blocks("docs/hardware.md", "csv")[0])
    assert len(load_io_map(shipped("kruisdorp"), str(tmp_path)).wires) == 3


def test_the_first_lamp_lights(tmp_path):
    seinhuis("new", "mine", cwd=tmp_path)
    for name, language in (("io.toml", "toml"), ("wiring.csv", "csv")):
        (tmp_path / "mine" / name).write_text(blocks("docs/first-lamp.md", language)[0])
    check, _ = (shlex.split(line)[1:] for line in blocks("docs/first-lamp.md", "sh")[1].splitlines())
    assert "1 output" in seinhuis(*check, cwd=tmp_path)
    rig = emulated(load_io_map(shipped("kruisdorp"), str(tmp_path / "mine")))
    lit = [play(rig, step).platform.is_on(wire_of(rig, "signal.2.off")) for step in ("route 2 4", "cancel 2")]
    assert lit == [True, False]


def test_the_example_devices_are_sound(tmp_path):
    assert len(map_of(tmp_path, "", devices=blocks("docs/devices.md", "toml")[0]).devices) == 6


def test_the_readmes_commands_for_a_new_station_run(tmp_path):
    for line in blocks("README.md", "sh")[1].splitlines():
        assert seinhuis(*shlex.split(line, comments=True)[1:], cwd=tmp_path)


def test_the_tutorial_leads_to_a_proved_station_on_emulated_pins(tmp_path):
    page, station = "docs/tutorial.md", tmp_path / "halt" / "station.toml"
    (station.parent / "scenarios").mkdir(parents=True)
    (station.parent / "scenarios" / "gate.scenario").write_text(blocks(page, "text")[0])
    station.write_text(text := "".join(blocks(page, "toml")))
    for line in "".join(blocks(page, "sh")).splitlines():
        assert seinhuis(*shlex.split(line)[1:], cwd=tmp_path)
    station.write_text(text.replace("clear_when", "# clear_when"))
    assert "gate" in seinhuis("prove", "halt", cwd=tmp_path, status=1)


def test_the_python_examples_run(tmp_path, monkeypatch):
    tests, script = blocks("docs/testing.md", "python")
    seinhuis("new", tmp_path)
    (tmp_path / "test_example.py").write_text(tests)
    assert "2 passed" in run_pytest(tmp_path, "test_example.py")
    monkeypatch.chdir(tmp_path)
    exec(script, {})
    assert (tmp_path / "loopback.html").exists()


def test_the_commands_for_a_rack_run(tmp_path):
    for line in blocks("docs/racks.md", "sh")[0].splitlines():
        assert seinhuis(*shlex.split(line, comments=True)[1:], cwd=tmp_path, status=int("--seed" in line))
    (tmp_path / "circuit.toml").write_text(blocks("docs/racks.md", "toml")[0])
    assert "2 inputs, 1 relay" in seinhuis("check", tmp_path)


def test_the_example_line_plays_its_scenario(tmp_path):
    for name, language in (("line.toml", "toml"), ("a.scenario", "text")):
        (tmp_path / name).write_text(blocks("docs/lines.md", language)[0])
    assert "1 passed" in seinhuis("test", ".", "a.scenario", cwd=tmp_path)


def test_every_key_and_step_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    tables = [IoFile, CircuitFile, LineFile, *(kind.settings for kind in shipped_kinds())]
    words = {kind.name for kind in shipped_kinds()} | {key for table in tables for key in table.model_fields}
    words |= station_keys() | step_names()
    assert {word for word in words if not re.search(rf"[`{{] ?{word}\b|, {word} =", manual)} == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, heading in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
        assert (page.parent / target).exists()
        if heading:
            text = re.sub(r"[][`]", "", (page.parent / target).read_text().lower())
            assert f"# {heading}\n".replace("-", " ") in text.replace("-", " ")
