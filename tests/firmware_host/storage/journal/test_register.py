"""The register, read and added to beside the running box."""

import pytest

from firmware_host.processes.messages import LoopStatus
from firmware_host.storage.journal import recorder as recording
from firmware_host.storage.journal.register import LONGEST_REMARK, add_remark, register_of
from interlocking.text.mistakes import BadInput
from tests.support.command import command
from tests.support.journals import Recorded


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(recording, "SECONDS_BETWEEN_WRITES", 3600)
    return tmp_path / "journal.sqlite"


def texts(path):
    return [entry.text for entry in register_of(path)]


def test_a_remark_can_come_before_the_first_write_and_between_two(path):
    assert register_of(path) == []
    add_remark(path, " seal 6\nrenewed ")
    (rig := Recorded("kruisdorp", path)).play("blow signal.2.lamp.green", close=False)
    rig.tell(LoopStatus(rig.now))
    add_remark(path, "<b>\x1b")
    rig.play("repair lamp signal.2.lamp.green")
    lamp = "lamp signal.2.lamp.green"
    assert texts(path) == ["seal 6 renewed", f"{lamp} has failed", r"<b>\x1b", f"{lamp} is repaired"]
    assert rig.trouble == []


@pytest.mark.parametrize(
    ("text", "message"), [("", "empty"), (" \n", "empty"), ("x" * (LONGEST_REMARK + 1), "shorten")]
)
def test_an_empty_or_endless_remark_is_refused(path, text, message):
    Recorded("kruisdorp", path).play("wait 1s")
    with pytest.raises(BadInput, match=message):
        add_remark(path, text)
    assert message in command(f"register {path} --add '{text}'", status=2)
    assert texts(path) == []


def test_faults_are_written_at_once_until_they_come_too_often_and_then_none_is_lost(path):
    rig, faults = Recorded("kruisdorp", path), recording.PROMPT_WRITES_A_MINUTE + 3
    for _ in range(faults):
        rig.play("blow signal.2.lamp.green", close=False)
        rig.tell(LoopStatus(rig.now))
    assert len(texts(path)) == recording.PROMPT_WRITES_A_MINUTE
    rig.play("wait 1s")
    assert len(texts(path)) == faults


def test_ordinary_running_is_not_written_before_it_is_due(path):
    rig = Recorded("kruisdorp", path)
    rig.tell(LoopStatus(rig.now))
    before = (log := path.with_name(f"{path.name}-wal")).read_bytes()
    rig.play("route 2 4; route 8 3; wait 5s", close=False)
    rig.tell(LoopStatus(rig.now))
    assert log.read_bytes() == before
