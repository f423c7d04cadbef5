"""`bin/seinhuis` on a Python that pretends to be on another machine, with a pip that only takes notes."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.support.maps import write_map

ROOT = Path(__file__).parent.parent
ALL = {
    Requirement(each).name for each in tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
}
WITHOUT_WHEELS = {"python-sat", "gpiod"}


def installed_on(folder, machine, bits, script="seinhuis"):
    """The packages that pip would take there, by the markers that it is shown."""
    (folder / "sitecustomize.py").write_text(
        f"import platform, sys\nplatform.machine = lambda: {machine!r}\nsys.maxsize = 2 ** {bits - 1} - 1"
    )
    (programs := folder / "bin").mkdir()
    python = f'[ "$1" = -m ] && echo "$@" >> "$SEINHUIS_VENV/calls" || exec "{sys.executable}" "$@"'
    for name, text in (("python", python), ("pip", ""), ("seinhuis", "")):
        (programs / name).write_text(f"#!/bin/sh\n{text}\n")
        (programs / name).chmod(0o755)
    own = {"SEINHUIS_VENV": str(folder), "PYTHON": str(programs / "python"), "PYTHONPATH": str(folder)}
    subprocess.run([ROOT / "bin" / script], env=os.environ | own, check=True)
    calls, wanted = (folder / "calls").read_text(), []
    assert f"--editable {ROOT}" in calls
    if "--requirement" in calls:
        wanted += (folder / "requirements.txt").read_text().splitlines()
    if "--no-deps" not in calls:
        wanted += tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    there = {"platform_machine": machine, "sys_platform": "linux"}
    return {each.name for each in map(Requirement, wanted) if not each.marker or each.marker.evaluate(there)}


@pytest.mark.parametrize("machine", ["aarch64", "armv8l", "armv7l", "armv6l"])
def test_a_32_bit_pi_gets_all_that_has_a_wheel_whatever_its_kernel(tmp_path, machine):
    assert installed_on(tmp_path, machine, 32) == ALL - WITHOUT_WHEELS


@pytest.mark.parametrize("machine", ["aarch64", "x86_64"])
def test_a_64_bit_system_gets_everything(tmp_path, machine):
    assert installed_on(tmp_path, machine, 64) == ALL


def test_a_32_bit_pi_gets_the_extras_too(tmp_path):
    assert "hypothesis" in installed_on(tmp_path, "aarch64", 32, script="test")


def test_without_those_packages_a_station_drives_its_pins_and_says_that_it_is_unproved(tmp_path):
    program = """if True:
        import platform, sys
        platform.machine = lambda: "aarch64"
        sys.modules["pysat"] = sys.modules["gpiod"] = None
        from firmware_host.cli.main import main
        main()"""
    io = write_map(tmp_path, "signal.2.off,pi,17", devices='[devices]\npi = { driver = "gpio" }')
    own = {"GPIOZERO_PIN_FACTORY": "mock", "XDG_CACHE_HOME": str(tmp_path), "XDG_STATE_HOME": str(tmp_path)}
    command = [sys.executable, "-c", program, "run", "kruisdorp", "--io", io, "--port", "0", "--for", "0"]
    done = subprocess.run(command, env=os.environ | own, capture_output=True, text=True, check=True)
    assert "runs on real hardware" in done.stdout
    assert "runs unproved" in done.stderr
