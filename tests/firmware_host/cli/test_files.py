import errno
import os
from pathlib import Path

import pytest

from tests.support.boxes import LOOP, station_text
from tests.support.command import command

LONG = "x" * 300


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("wiring.csv", b"name,device,pin\nsignal.2.off,left,0\n", "a wiring list"),
        ("club.csv", "Our panel\nPin;Name;Device\n".encode("utf-16"), "a wiring list"),
        ("wiring.xlsx", b"PK\x03\x04", "a workbook"),
        ("io.toml", b"", "an IO map"),
        ("station.txt", b"name = 'Halt'\nplan = '| [A] |'", "a station"),
        ("a.scenario", b"wait 1s", "a scenario"),
        ("kept", b"SQLite format 3\0", "a journal"),
        ("state.json", b'{"left_at_rest": true}', "a state file"),
    ],
)
def test_export_replaces_none_of_a_users_own_files(name, content, kind):
    Path(name).write_bytes(content)
    assert kind in command(f"export kruisdorp --as svg --out {name}", status=2)
    assert Path(name).read_bytes() == content


@pytest.mark.parametrize("name", ["out.csv", "out.html"])
def test_export_replaces_any_export(name):
    for form in ("wiring --io kruisdorp", "table", "circuits", "svg", "aiger", "table"):
        command(f"export kruisdorp --as {form} --out {name}")
    assert "2-6" in Path(name).read_text()


def test_a_report_replaces_a_report_but_no_layout():
    for _ in range(2):
        command("bench scan kruisdorp --emulate --report r.xml --report r.txt --report r.html --report new/r.vcd")
    Path("r.xml").write_text(layout := '<?xml version="1.0"?><layout-config></layout-config>')
    assert "a layout from another tool" in command("bench scan kruisdorp --emulate --report r.xml", status=2)
    assert Path("r.xml").read_text() == layout


def test_a_violation_replaces_a_violation_but_no_scenario_of_the_users():
    Path("station.toml").write_text(station_text(LOOP, 'properties.dark.never = "signal.2.off"'))
    for _ in range(2):
        command("prove . --out .", status=1)
    Path("dark.scenario").write_text("wait 1s")
    assert "no proof wrote this" in command("prove . --out .", status=2)
    assert Path("dark.scenario").read_text() == "wait 1s"


@pytest.mark.parametrize(
    "line",
    [
        "new {}",
        "check {}",
        "check kruisdorp --io {}",
        "test kruisdorp {}",
        "test stelknop {}",
        "why kruisdorp refused --after {}",
        "wire kruisdorp --out {}",
        "export kruisdorp --as table --out {}.csv",
        "import {0} --out {0}.toml",
        "replay {}",
        "register {}",
        "bench scan kruisdorp --emulate --report {}.html",
        "bench points kruisdorp --emulate --free-by {}",
    ],
)
def test_a_name_that_is_too_long_is_a_message(line):
    assert os.strerror(errno.ENAMETOOLONG) in command(line.format(LONG), status=2)


def test_a_full_disk_is_told_with_the_file_and_leaves_no_half(monkeypatch):
    def fill_up(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    said = command("wire kruisdorp --out .", status=2)
    assert said.startswith("io.toml: cannot be written (No space left on device); make room")
    assert list(Path().iterdir()) == []


def test_a_bench_that_cannot_start_leaves_no_report():
    command("bench scan nosuch --emulate --report r.html --report new/r.txt", status=2)
    assert list(Path().iterdir()) == []


def test_a_report_that_cannot_be_written_is_refused_before_the_test():
    Path("file").touch()
    assert command("bench scan kruisdorp --emulate --report file/r.html", status=2).startswith("file/r.html: cannot")
