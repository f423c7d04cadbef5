"""A state file of the release keeps every latched relay, whatever has become of the circuit."""

from pathlib import Path

import pytest

from firmware_host.storage.state.store import StateStore
from interlocking.build import load_box
from tests.support.boxes import shipped
from tests.support.live import eventually
from tests.support.release import stems, stored
from tests.support.served import served

pytestmark = pytest.mark.usefixtures("club")

CLUBDORP_UP = ["line.east.left", "line.hill.occupied", "lock.9.released", "seal.NOODBEDIENING.broken", "given"]


def taken_up(name):
    station = name.removesuffix("-killed").removesuffix("-stopped")
    return StateStore(load_box(station) if station == "clubdorp" else shipped(station), Path(f"state/{name}.json"))


@pytest.mark.parametrize("name", stems("state/*.json"))
def test_every_latched_relay_is_found_as_it_was_left(name):
    """For a shipped station this also fails after an edit to its file that would cost its users their state."""
    store, relays = taken_up(name), stored(f"state/{name}.json")["relays"]
    assert store.message is None
    assert {relay: relay in store.found for relay in relays} == relays


@pytest.mark.parametrize("name", stems("state/*.json"))
def test_a_seal_that_the_release_did_not_have_is_whole(name):
    added = taken_up(name).found - stored(f"state/{name}.json")["relays"].keys()
    assert [relay for relay in added if relay.startswith("seal.")] == []


@pytest.mark.parametrize("name", ["clubdorp-stopped", "clubdorp-killed"])
def test_a_relay_panel_finds_each_kind_of_latched_relay_up(name):
    assert set(CLUBDORP_UP) <= taken_up(name).found


@pytest.mark.parametrize(
    ("name", "waits"), [("kruisdorp", False), ("clubdorp-stopped", False), ("clubdorp-killed", True)]
)
def test_a_relay_panel_waits_only_after_an_unclean_end(name, waits):
    assert taken_up(name).needs_recovery is waits


@pytest.mark.soak
def test_a_real_run_goes_on_from_an_old_state_file():
    steps = [f"expect relay {name} on" for name in ("given", "seal.NOODBEDIENING.broken", "power.recovered")]
    Path("again.scenario").write_text("\n".join(steps))
    options = ["--io", "clubdorp/io", "--emulate", "--state", "state/clubdorp-stopped.json", "--no-journal"]
    with served("clubdorp", *options, "--play", "again.scenario") as box:
        end = eventually(lambda: next((line for line in box.said if "scenario" in line), None))
    assert "the scenario has ended" in end
    assert list(Path("state").glob("*.old*")) == []
