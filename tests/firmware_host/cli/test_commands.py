import json
import os
import signal
import subprocess
import sys

import pytest

from tests.support.command import COMMAND, command, seinhuis, seinhuis_process
from tests.support.maps import write_map
from tests.support.soaks import soak


def test_a_new_station_can_be_checked_wired_and_tested(tmp_path):
    seinhuis("new", "mine", cwd=tmp_path)
    assert "6 signals, 2 points, 6 sections, 8 routes" in seinhuis("check", "mine", cwd=tmp_path)
    seinhuis("wire", "mine", "--out", "io", cwd=tmp_path)
    assert " 0 failed" in seinhuis("test", "mine/station.toml", "--io", "io/io.toml", "--emulate", cwd=tmp_path)


def test_the_tutorials_suggestions_work(tmp_path):
    seinhuis("new", path := tmp_path / "mine.toml")
    head, tail = path.read_text().split("from some of the lines below.")
    path.write_text(head + "\n" + "\n".join(line[2:] for line in tail.splitlines() if "=" in line or "# [" in line))
    assert "gate_open" in path.read_text()
    assert "8 routes" in seinhuis("check", path)


def test_nothing_is_overwritten_unasked(tmp_path):
    (wiring := tmp_path / "wiring.csv").write_text("mine")
    assert "is there already" in seinhuis("wire", "kruisdorp", "--out", tmp_path, status=2)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    seinhuis("wire", "kruisdorp", "--out", tmp_path, "--force")
    assert wiring.read_text().startswith("name,device,pin")


def test_routes_prints_the_control_table():
    route = json.loads(seinhuis("routes", "kruisdorp", "--json"))["routes"][1]
    assert (
        route.items()
        >= {
            "id": "2-6",
            "begin": "2",
            "end": "6",
            "sections": ["1T", "2"],
            "points": {"1": "reverse"},
            "flank": {},
            "conflicts": ["2-4", "3-west", "5-west", "8-5"],
            "on_sight_only": False,
        }.items()
    )
    assert "2-6 1T 2 1:R 40 km/h" in " ".join(seinhuis("routes", "kruisdorp").split())


def test_a_failed_expectation_ends_with_status_1(tmp_path):
    (path := tmp_path / "s.txt").write_text("wait 1s\nexpect signal 2 proceed")
    assert "s.txt:2:1: expect signal 2 proceed: but signal 2 shows red" in seinhuis("test", "kruisdorp", path, status=1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("check uitgest", 'did you mean "uitgeest"?'),
        ("test kruisdorp nowhere.scenario", "nowhere.scenario: cannot be read"),
        ("test kruisdorp --io kruisdorp", "--io and --emulate go together"),
        ("run kruisdorp --for soon", '--for: "soon" is not a time'),
        ("run kruisdorp --emulate", "--emulate needs --io"),
        ("check kruisdorp --io uitgeest", "there is no input or output"),
        ("wire kruisdorp", "Missing option"),
    ],
)
def test_bad_usage_ends_with_status_2_and_a_message(arguments, message):
    assert message in seinhuis(*arguments.split(), status=2)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("test kennemerland --emulate", "--emulate: this is for one box"),
        ("check kennemerland --io uitgeest", "--io: this is for one box"),
        ("prove kennemerland --out here", "--out: this is for one box"),
        ("run kruisdorp --journal j --no-journal", "do not go together"),
        ("run kruisdorp --port 0 --for 0 --play .", "this holds 2 scenarios"),
        ("run stelknop --port 0 --for 0 --play .", "this holds 2 scenarios"),
        ("why kruisdorp refused --after .", "name one of them, such as a.scenario"),
        ("bench points kruisdorp --emulate --free-by .", "this holds 2 scenarios"),
        ("service kruisdorp --io kruisdorp --host nonsense", '"nonsense" is not an address'),
        ("export kruisdorp --as table --io kruisdorp --out t.csv", 'only "--as wiring"'),
        ("replay kruisdorp --list --run 1", "--list: this lists all runs"),
        ("bench learn kruisdorp --io kruisdorp --active-low", "name their device with --lamps"),
        ("bench rack stick-relay --plan --emulate --seed 1", "--plan runs no test"),
    ],
)
def test_an_option_that_cannot_be_honoured_is_refused(line, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "ab":
        (tmp_path / f"{name}.scenario").write_text("wait 1s")
    assert message in command(line, status=2)


@pytest.mark.parametrize("host", ["0.0.0.0", "::1", "localhost"])
def test_a_service_takes_an_address_as_its_host(host):
    assert f"--host {host}" in command(f"service kruisdorp --io kruisdorp --host {host}")


def test_run_names_a_bus_that_is_not_there(tmp_path):
    io_map = write_map(tmp_path, "section.1T.clear,a,0", devices='devices.a = { driver = "mcp23017", bus = 250 }')
    assert "there is no /dev/i2c-250" in seinhuis_process("run", "kruisdorp", "--io", io_map, status=2)


def test_run_stops_by_itself():
    lines = seinhuis_process("run", "uitgeest", "--for", "200ms").splitlines()
    assert lines[0] == "Uitgeest runs on simulated track"
    assert lines[-1].startswith("Stopped: ")


@pytest.mark.parametrize("ending", [signal.SIGTERM, soak(signal.SIGINT), soak(signal.SIGHUP)])
def test_a_signal_ends_the_run_with_safe_outputs(tmp_path, ending):
    """The command itself, with a spy that prints the chip's history once it has ended."""
    spy = """if True:
        import atexit
        from firmware_host.cli.main import main
        from firmware_host.devices.drivers.mcp23017 import EmulatedMcp23017 as Chip
        reset = Chip.reset
        Chip.reset = lambda chip: (reset(chip), atexit.register(lambda: print(*(on for _, on in chip.history))))
        main()"""
    (scenario := tmp_path / "s").write_text("route 2 4")
    arguments = ["run", "kruisdorp", "--io", write_map(tmp_path, "signal.2.lamp.yellow,left,0,low"), "--emulate"]
    with subprocess.Popen(
        [sys.executable, "-c", spy, *arguments, "--play", scenario, "--for", "60s"],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL),
    ) as process:
        assert any("the scenario has ended" in line for line in process.stdout)
        process.send_signal(ending)
        assert process.stdout.read().splitlines()[-1] == "0 1 0 1"
    assert process.returncode == 0


def test_on_a_terminal_run_shows_a_live_status():
    ours, theirs = os.openpty()
    shown = b""
    with subprocess.Popen(
        [COMMAND, "run", "kruisdorp", "--for", "300ms"], stdout=theirs, env=os.environ | {"TERM": "xterm"}
    ):
        os.close(theirs)
        with os.fdopen(ours, "rb", buffering=0) as terminal:
            while b"Stopped" not in shown:
                shown += terminal.read(4096)
    assert b"2:red" in shown
    assert b"\x1b[" in shown


@pytest.mark.parametrize("station", ["kruisdorp", soak("stelknop")])
def test_a_scenario_that_is_cut_short_has_not_passed(tmp_path, station):
    (scenario := tmp_path / "s").write_text("wait 1h")
    options = ["--port", "0", "--no-journal", "--for", "50ms", "--play", scenario]
    assert "cut short" in seinhuis_process("run", station, *options, status=1)


def test_a_run_fails_if_its_outputs_could_not_be_made_safe(tmp_path):
    unplugged = """if True:
        from firmware_host.cli.main import main
        from firmware_host.devices.drivers.mcp23017 import EmulatedMcp23017 as Chip
        def silent(*_): raise OSError(6, "")
        Chip.send = Chip.receive = silent
        main()"""
    arguments = ["run", "kruisdorp", "--io", write_map(tmp_path, "signal.2.off,left,0"), "--emulate", "--port", "0"]
    done = subprocess.run(
        [sys.executable, "-c", unplugged, *arguments, "--for", "50ms"], capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "could not be made safe" in done.stdout
    assert done.stderr == ""


def test_the_first_words_of_a_name_find_a_stations_scenarios():
    assert "2 passed" in command("test kruisdorp point")
    assert "poin: cannot be read" in command("test kruisdorp poin", status=2)
