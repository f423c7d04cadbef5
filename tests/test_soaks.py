"""The quick run leaves the soaks out and says so; the flag and CI run them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.soaks import soaks_except

ROOT = Path(__file__).parent.parent
TESTS = """
import pytest
from tests.support.soaks import soaks_except

@pytest.mark.parametrize("size", soaks_except(["small"], ["small", "large", "huge"]))
def test_it(size): pass
"""


def last_lines(folder, *options, ci=""):
    """Runs one quick test and two soaks under this project's conftest."""
    (folder / "test_sizes.py").write_text(TESTS)
    plugins = ["-p", "tests.conftest", "-p", "xdist.plugin"]
    command = [sys.executable, "-m", "pytest", "-q", *plugins, "--rootdir", folder, folder, *options]
    env = os.environ | {"CI": ci, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    return subprocess.check_output(command, cwd=ROOT, env=env, text=True).splitlines()[-2:]


def test_the_quick_run_ends_by_saying_how_many_soaks_it_left_out_and_how_to_run_them(tmp_path):
    notice, counts = last_lines(tmp_path, "--numprocesses=1")
    assert notice == 'Long soaks left out: 2. "bin/test --all" runs them too, as CI does.'
    assert counts.startswith("1 passed in")


@pytest.mark.parametrize(("options", "ci"), [(["--all"], ""), ([], "true")], ids=["flag", "ci"])
def test_the_flag_and_ci_each_run_every_soak(tmp_path, options, ci):
    before, counts = last_lines(tmp_path, *options, ci=ci)
    assert counts.startswith("3 passed in")
    assert "left out" not in before


def test_a_quick_case_that_no_longer_exists_is_an_error():
    with pytest.raises(AssertionError, match="renamed"):
        soaks_except(["renamed"], ["small", "large"])
