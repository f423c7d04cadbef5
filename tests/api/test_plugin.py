import shutil
from pathlib import Path

import pytest

import seinhuis as api
from interlocking.station.files import find_line_file
from pytest_seinhuis import pytest_configure
from tests.support.command import run_pytest, seinhuis

HW_TESTS = Path(__file__).parents[2] / "hw_tests"


@pytest.fixture
def mine(tmp_path):
    seinhuis("new", "mine", cwd=tmp_path)
    shutil.copytree(HW_TESTS, tmp_path / "mine" / "hw_tests", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path / "mine"


def test_a_users_scenarios_are_tests_and_a_failure_says_why(mine):
    (mine / "wrong.scenario").write_text("occupy 1\nroute 2 4\nexpect signal 2 proceed")
    (mine / "misspelt.scenario").write_text("rout 2 4")
    shown = run_pytest(mine, "--ignore", "hw_tests")
    assert f"2 failed, {len(list(mine.glob('scenarios/*')))} passed" in shown
    assert "wrong.scenario:3:1: expect signal 2 proceed: but signal 2 shows red" in shown
    assert "section 1 is occupied" in shown
    assert 'did you mean "route"' in shown
    assert ".py" not in shown.split("FAILURES")[1]


@pytest.mark.soak
def test_copied_tests_run_on_a_users_map_and_skip_what_it_cannot_do(mine):
    seinhuis("wire", mine, "--out", mine / "io")
    shown = run_pytest(mine, "hw_tests", "--seinhuis-io", "io", "--seinhuis-emulate")
    assert "6 passed, 2 skipped" in shown
    assert "nothing is wired back" in shown


def test_real_pins_are_never_given_to_a_test_of_another_station(mine):
    (mine / "io.toml").write_text('[devices]\nnode = { driver = "smini", port = "no-such-port" }')
    (mine / "wiring.csv").write_text("name,device,pin\nsignal.2.off,node,output 1")
    shown = run_pytest(mine, "hw_tests", "--seinhuis-io", "io.toml", "-k", "rack or answers")
    assert "1 failed, 2 skipped" in shown
    assert "there is no no-such-port" in shown


def test_a_lines_scenarios_are_tests_beside_another_projects_options(tmp_path):
    (tmp_path / "line.toml").write_text(find_line_file("stelknop").read_text())
    (tmp_path / "right.scenario").write_text("west: expect signal A stop")
    (tmp_path / "wrong.scenario").write_text("west: expect signal A proceed")
    options = "".join(f"    parser.addoption('--{name}')\n" for name in ("station", "io", "emulate"))
    (tmp_path / "conftest.py").write_text(f"def pytest_addoption(parser):\n{options}")
    shown = run_pytest(tmp_path, "--station=theirs")
    assert "1 failed, 1 passed" in shown
    assert "wrong.scenario:1" in shown


@pytest.mark.parametrize("option", ["seinhuis_station", "seinhuis_io"])
@pytest.mark.parametrize("name", ["nosuch", "x" * 300], ids=["missing", "long"])
def test_an_option_that_names_nothing_is_refused_before_any_test(pytestconfig, monkeypatch, option, name):
    monkeypatch.setattr(pytestconfig.option, option, name)
    with pytest.raises(pytest.UsageError, match=f"{name}: (there is no such file|cannot be read)"):
        pytest_configure(pytestconfig)


def test_the_api_fails_when_it_should():
    with pytest.raises(AssertionError, match="but signal 2 shows red"):
        api.Station("kruisdorp", io="kruisdorp").play("expect signal 2 proceed")
    with pytest.raises(api.BadInput, match="did you mean"):
        api.Station("kruisdorp").is_on("signal.2.of")
    with api.Bench("stick-relay") as bench:
        with pytest.raises(AssertionError, match=r"sense.stick \(chip2 GPA0\) is still off after 250ms"):
            bench.expect("sense.stick")
        with pytest.raises(AssertionError, match="1 failed"):
            bench.rack(within="10ms").check()


def test_the_api_and_the_plugin_do_not_depend_on_the_command_line():
    sources = [path for package in ("seinhuis", "pytest_seinhuis") for path in (HW_TESTS.parent / package).glob("*.py")]
    assert sources
    assert [path.name for path in sources if "firmware_host.cli" in path.read_text()] == []
