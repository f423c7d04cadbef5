"""Runs the seinhuis command: in the test's own process, which is quick, unless the process is what is tested."""

import contextlib
import gc
import io
import shlex
import subprocess
import sys
from functools import cache
from pathlib import Path
from unittest import mock

import pytest
import typer.main

from firmware_host.cli.main import main

COMMAND = str(Path(sys.executable).with_name("seinhuis"))
BAD_INPUT = 2
# Typer would read the signatures of all commands again for each call.
_parser_of = cache(typer.main.get_command)


def seinhuis(*arguments, status=0, cwd="."):
    """Gives its output, or its errors if the status is that of bad input."""
    output, errors = io.StringIO(), io.StringIO()
    with contextlib.chdir(cwd):
        ended_with = _call_main(arguments, output, errors)
    return _checked(subprocess.CompletedProcess(arguments, ended_with, output.getvalue(), errors.getvalue()), status)


def seinhuis_process(*arguments, status=0, **options):
    """Gives the same from a process of its own, for a box that runs, or for its input, environment or limits."""
    done = subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options)
    return _checked(done, status)


def command(line, status=0):
    """Gives all that a command line prints, on both streams."""
    ended_with, said = outcome_of(line)
    assert ended_with == status, said
    return said


def outcome_of(line):
    """Gives a command line's exit status, and all that it prints."""
    said = io.StringIO()
    return _call_main(shlex.split(line), said, said), said.getvalue()


def run_pytest(folder, *arguments):
    words = [sys.executable, "-m", "pytest", "-ra", *arguments]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=300).stdout


def _call_main(arguments, output, errors):
    with (
        mock.patch.object(sys, "argv", ["seinhuis", *map(str, arguments)]),
        mock.patch.object(typer.main, "get_command", _parser_of),
        mock.patch.object(gc, "set_threshold"),
        mock.patch.object(gc, "disable"),
        contextlib.redirect_stdout(output),
        contextlib.redirect_stderr(errors),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    return ended.value.code or 0


def _checked(done, status):
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done.stderr if status == BAD_INPUT else done.stdout
