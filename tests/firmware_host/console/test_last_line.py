"""Only an ordinary stop is called one."""

import contextlib
import os
import shlex
import subprocess
import sys

import pytest

from tests.support.command import COMMAND, seinhuis, seinhuis_process
from tests.support.maps import write_map
from tests.support.soaks import soak

LEFT = "the loop has died, and its outputs were left as they were"
MOCK_PINS = os.environ | {"GPIOZERO_PIN_FACTORY": "mock"}


def killed(*arguments, once, count=1, **options):
    """What is printed after the loop has been killed. Its consoles outlive it, and hold the pipe open."""
    command = [COMMAND, "run", *map(str, arguments), "--port", "0", "--for", "1min"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        for _ in range(count):
            assert any(once in line for line in process.stdout)
        process.kill()
        return process.stdout.read()


@pytest.fixture
def waiting(tmp_path):
    (scenario := tmp_path / "wait.scenario").write_text("wait 10ms")
    return scenario


def test_a_killed_loop_is_told_with_a_command_that_makes_its_outputs_safe(tmp_path, waiting):
    (station := tmp_path / "our club.toml").write_text('name = "Club"\nplan = "| [A] 2> [B] |"')
    write_map(tmp_path, "signal.2.off,pi,17", devices='[devices]\npi = { driver = "gpio" }')
    options = ["--io", ".", "--play", waiting, "--journal", journal := tmp_path / "journal"]
    said = killed(station.name, *options, once="the scenario has ended", env=MOCK_PINS, cwd=tmp_path)
    assert "Stopped" not in said
    assert said.splitlines()[-1].startswith(f"FAULT: {LEFT}. A signal may still show proceed")
    _, *advised = shlex.split(said.rpartition("or run: ")[2])
    assert seinhuis_process(*advised, env=MOCK_PINS, cwd="/") == "All outputs are safe.\n"
    assert LEFT in seinhuis("register", journal)


@pytest.mark.soak
def test_each_box_of_a_line_tells_it(tmp_path, waiting):
    said = killed("stelknop", "--play", waiting, "--no-journal", once="the scenario has ended", count=2)
    assert "Stopped" not in said
    assert said.count(f": FAULT: {LEFT}. None was real") == 2


def test_the_live_status_tells_it():
    ours, theirs = os.openpty()
    command = [COMMAND, "run", "kruisdorp", "--port", "0", "--for", "1min", "--no-journal"]
    shown = b""
    with (
        subprocess.Popen(command, stdout=theirs, env=os.environ | {"TERM": "xterm"}) as process,
        os.fdopen(ours, "rb", buffering=0) as terminal,
    ):
        os.close(theirs)
        while b"Ctrl-C stops" not in shown:
            shown += terminal.read(4096)
        process.kill()
        with contextlib.suppress(OSError):  # So Linux says that the console has let go of the terminal.
            while more := terminal.read(4096):
                shown += more
    assert b"Stopped" not in shown
    assert LEFT.encode() in shown.splitlines()[-1]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("RunningBox._obey_one = broken", "has ended by an error, and has made its outputs safe"),
        soak("RunningBox._end = broken", "has died, and its outputs were left as they were"),
        soak("Chip.send = Chip.receive = broken", "has ended, but some outputs were left as they were"),
    ],
)
def test_an_end_by_a_fault_says_what_became_of_the_outputs(tmp_path, fault, words):
    program = f"""if True:
        from firmware_host.cli.main import main
        from firmware_host.devices.drivers.mcp23017 import EmulatedMcp23017 as Chip
        from firmware_host.loop.main_loop import RunningBox
        def broken(*_): raise OSError(6, "")
        {fault}
        main()"""
    arguments = ["run", "kruisdorp", "--io", write_map(tmp_path, "signal.2.off,left,0"), "--emulate", "--port", "0"]
    done = subprocess.run([sys.executable, "-c", program, *arguments, "--for", "50ms"], capture_output=True, text=True)
    assert done.returncode
    assert done.stdout.splitlines()[-1].startswith(f"FAULT: the loop {words}.")
