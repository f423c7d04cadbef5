"""The seinhuis command in the test's own process, which is quick."""

import contextlib
import gc
import io
import shlex
import sys
from unittest import mock

import pytest

from firmware_host.cli.main import main


def command(line, status=0):
    """Gives all that it prints."""
    ended_with, said = outcome_of(line)
    assert ended_with == status, said
    return said


def outcome_of(line):
    """Gives its exit status, and all that it prints."""
    said = io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["seinhuis", *shlex.split(line)]),
        mock.patch.object(gc, "set_threshold"),
        mock.patch.object(gc, "disable"),
        contextlib.redirect_stdout(said),
        contextlib.redirect_stderr(said),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    return ended.value.code or 0, said.getvalue()
