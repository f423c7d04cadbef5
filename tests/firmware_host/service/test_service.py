import os
import shlex
import shutil
import socket
import subprocess
import time

import pytest

from firmware_host.iomap.model import NOTHING_WIRED
from firmware_host.service.claims import claimed
from firmware_host.service.unit import unit_text
from interlocking.text.mistakes import BadInput
from tests.support.boxes import shipped
from tests.support.command import seinhuis, seinhuis_process
from tests.support.live import eventually, live
from tests.support.maps import map_of, write_map
from tests.support.programs import need
from tests.support.served import served
from tests.support.soaks import soak

MOCK_PINS = os.environ | {"GPIOZERO_PIN_FACTORY": "mock"}


def test_systemd_accepts_the_unit_and_its_commands_work(tmp_path):
    seinhuis("new", station := tmp_path / "our club")
    io = write_map(tmp_path, "signal.2.lamp.green,pi,17", devices='[devices]\npi = { driver = "gpio" }')
    (unit := tmp_path / "seinhuis.service").write_text(text := seinhuis("service", station, "--io", io))
    done = subprocess.run([need("systemd", "systemd-analyze"), "verify", unit], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "seinhuis.service" not in done.stderr, done.stderr
    settings = dict(line.split("=", 1) for line in text.splitlines() if "=" in line)
    assert settings["Type"] == "notify"
    assert settings["WatchdogSec"] == "2"
    assert settings["LimitRTPRIO"] == "50"
    for key, more, words in (
        ("ExecStart", ["--port=0", "--for=0"], "on real hardware"),
        ("ExecStopPost", [], "are safe"),
    ):
        assert words in subprocess.check_output([*shlex.split(settings[key]), *more], env=MOCK_PINS, text=True, cwd="/")


def test_a_users_text_stays_text_in_the_unit():
    lines = unit_text(
        "100%\nExecStartPre=/bin/false\\", "pi", ["/bin/x", '/a "b"\n$HOME/%h\\', ";"], ["/bin/x"]
    ).splitlines()
    assert "Description=Seinhuis: 100%% ExecStartPre=/bin/false " in lines
    assert r'ExecStart=/bin/x "/a \"b\"\x0a$$HOME/%%h\\" ";"' in lines


def test_the_scan_tells_systemd_that_it_is_ready_and_alive(tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(address := f"\0seinhuis-test-{os.getpid()}")
        systemd.settimeout(60)
        with served("kruisdorp", env=os.environ | {"NOTIFY_SOCKET": f"@{address[1:]}", "WATCHDOG_USEC": "2000000"}):
            assert [systemd.recv(99) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
        assert b"STOPPING=1" in iter(lambda: systemd.recv(99), b"")


@pytest.mark.soak
def test_two_copies_cannot_drive_one_map(tmp_path):
    io = write_map(tmp_path, "signal.2.lamp.green,pi,17", devices='[devices]\npi = { driver = "gpio" }')
    with served("kruisdorp", "--io", io, "--state", tmp_path / "state", env=MOCK_PINS):
        for command in (["run", "--port", 0], ["safe"]):
            assert "another Seinhuis is using this map" in seinhuis_process(
                *command, "kruisdorp", "--io", io, status=2, env=MOCK_PINS
            )


def test_nor_can_a_copy_of_the_map_drive_its_chips(tmp_path):
    (first := tmp_path / "a").mkdir()
    devices = '[devices]\nleft = { driver = "mcp23017", bus = 201 }'
    maps = [map_of(first, "", devices=devices), map_of(shutil.copytree(first, tmp_path / "b"), "", devices=devices)]
    with claimed(maps[0]), pytest.raises(BadInput, match="another Seinhuis is using left"), claimed(maps[1]):
        pass


@pytest.mark.parametrize(
    ("device", "pin", "mend"),
    [
        soak('driver = "mcp23017", bus = 250', "0", "raspi-config nonint do_i2c 0"),
        ('driver = "smini", port = "PORT"', "1", "ls /dev/serial/by-id"),
        soak('driver = "modbus", port = "PORT"', "1", "ls /dev/serial/by-id"),
        soak('driver = "gpio", chip = "no such label"', "17", "gpiodetect"),
    ],
)
def test_what_is_missing_at_the_start_is_told_with_the_command_that_mends_it(tmp_path, device, pin, mend):
    devices = f"[devices]\nit = {{ {device.replace('PORT', str(tmp_path / 'unplugged'))} }}"
    io = write_map(tmp_path, f"signal.2.lamp.green,it,{pin}", devices=devices)
    assert mend in seinhuis_process(
        "run", "kruisdorp", "--io", io, "--port", 0, "--state", tmp_path / "state", status=2
    )


def test_a_step_of_the_wall_clock_changes_nothing(monkeypatch):
    def step_clock(seconds):
        monkeypatch.setattr(time, "time", lambda: true_time() + seconds)
        monkeypatch.setattr(time, "time_ns", lambda: int(time.time() * 1e9))
        scans = running.pace.timing().scans
        eventually(lambda: running.pace.timing().scans > scans + 20)

    true_time = time.time
    with live(shipped("kruisdorp"), NOTHING_WIRED) as (running, _):
        for seconds in (86_400, -86_400):
            step_clock(seconds)
            assert 0 < running.now < 3_600_000
