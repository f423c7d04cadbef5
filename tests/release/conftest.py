import shutil

import pytest

from tests.support.release import RELEASE

collect_ignore = [RELEASE.name]


@pytest.fixture
def club(tmp_path, monkeypatch):
    """A copy of the release's files as the working folder, with a home of its own."""
    monkeypatch.chdir(shutil.copytree(RELEASE, tmp_path / "club", ignore=shutil.ignore_patterns("listed")))
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("GPIOZERO_PIN_FACTORY", "mock")
    return tmp_path / "club"
