"""A short form of the fault campaign; `bin/benchmark faults` runs it whole."""

from pathlib import Path

import pytest

from firmware_host.loop.device_port import DevicePort
from firmware_host.loop.supervision import Supervision
from tests.support.faults.campaign import MAPS, Campaign
from tests.support.soaks import soaks_except

MIXED = next(io for io in MAPS if Path(io).name == "mixed")


@pytest.mark.parametrize("io", soaks_except([MIXED], MAPS), ids=lambda io: Path(io).name)
def test_no_pin_is_unsafe_for_longer_than_the_reaction_time(io):
    outcome = Campaign(MAPS[io], io, seed=7).run(40)
    assert outcome.longest[0] <= outcome.allowed, outcome.longest
    assert not outcome.accidents
    assert outcome.met_clear_signal


@pytest.mark.parametrize("flaw", ["samples never age", "the heartbeat never stops"])
@pytest.mark.soak
def test_the_campaign_finds_a_flaw(monkeypatch, flaw):
    look = DevicePort.look
    if flaw == "samples never age":
        monkeypatch.setattr(DevicePort, "look", lambda self, now, stale_after, notes: look(self, now, 10**9, notes))
    else:
        monkeypatch.setattr(Supervision, "may_beat", lambda self: True)
    outcomes = (Campaign("kruisdorp", MIXED, seed).run(80) for seed in range(8, 28))
    assert any(outcome.longest[0] > outcome.allowed for outcome in outcomes)
