"""Dark signals and written orders in the journal and the register."""

import pytest

from tests.support.command import command
from tests.support.journals import Recorded

ORDER = "written order: train 1 may pass signal 4, which is dark, and go on sight to line east; point 7 must lie"


@pytest.fixture
def journal(tmp_path):
    steps = "route 2 4; route 4 east; darken 4; marker signal 2; train from west; await train 1 at 4; wait 1min; wave 1"
    Recorded("kruisdorp", path := tmp_path / "journal.sqlite").play(f"{steps}; await train 1 gone; repair signal 4")
    return path


def test_the_register_has_the_fault_the_order_and_the_repair(journal):
    entries = [line.split("  ", 1)[1] for line in command(f"register {journal}").splitlines()]
    beginnings = ["every lamp of signal 4 has failed", "signal 4 is dark", ORDER, "signal 4 is repaired"]
    assert [entry[: len(begins)] for entry, begins in zip(entries, beginnings, strict=True)] == beginnings


def test_a_replay_lists_them_and_agrees(journal):
    said = command(f"replay {journal}")
    for words in ("signal 4 goes dark", "signal 2 shows yellow", "signal 2 has a marker", ORDER, "are as they were"):
        assert words in said


def test_an_excerpt_with_a_dark_signal_passes(journal, tmp_path):
    command(f"replay {journal} --out {tmp_path}/all.scenario")
    assert "open signal.4.lit" in (tmp_path / "all.scenario").read_text()
    assert "1 passed" in command(f"test kruisdorp {tmp_path}/all.scenario")
