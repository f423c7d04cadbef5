"""A corrected station takes up the state of its earlier text. Clubdorp stands in for a shipped one, and is edited."""

import shutil
from pathlib import Path

import pytest

from firmware_host.storage import paths
from firmware_host.storage.state import editions
from firmware_host.storage.state.editions import EDITIONS_FILE, editions_before
from firmware_host.storage.state.file import read_state, write_state
from firmware_host.storage.state.store import StateStore
from interlocking.build import load_box
from interlocking.lines.reader import load_line_of_boxes
from interlocking.station import files
from tests.support.boxes import shipped
from tests.support.command import seinhuis_process
from tests.support.release import RELEASE, ROOT, stems, stored

RELEASED = (RELEASE / "clubdorp/station.toml").read_text()
STOPPED, KILLED = Path("state/clubdorp-stopped.json"), Path("state/clubdorp-killed.json")
WAS_UP = {name for name, is_up in stored(STOPPED)["relays"].items() if is_up}
NEW_RESTRICTIONS = {"line.dale.occupied", "route.16-dale.awaited"}


def edited(text, *replacements):
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return text


CORRECTED = edited(
    RELEASED,
    ("[HC] line:dale", "[HC] 16> [HD] line:dale"),
    ('lines.dale = { runs = "out"', 'lines.dale = { remembers = true, runs = "out"'),
    ("[relays]", '[relays]\nasked = { coil = "(withdraw or asked) and not consent", latched = true }'),
)


def ship(folder, text):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "station.toml").write_text(text)
    state = stored(STOPPED)
    edition = f'release = "0.1.0"\nstation = "{state["station"]}"\ncircuit = "{state["circuit"]}"'
    (folder / EDITIONS_FILE).write_text(f"format = 1\n[[editions]]\n{edition}")
    return folder


@pytest.fixture
def corrected(club, tmp_path, monkeypatch):
    """The folder of the shipped station "hamlet"."""
    for module in (editions, files, paths):
        monkeypatch.setattr(module, "SHIPPED", tmp_path / "stations")
    return ship(tmp_path / "stations/hamlet", CORRECTED)


def put_state(state, station_file):
    (path := paths.default_state(str(station_file))).parent.mkdir(parents=True)
    shutil.copy(state, path)


def by_name(_):
    put_state(STOPPED, files.find_station("hamlet"))
    return StateStore(load_box("hamlet"))


def with_a_named_file(_):
    return StateStore(load_box("hamlet"), STOPPED)


def in_a_line(_):
    put_state(STOPPED, files.find_station("hamlet"))
    Path("two.toml").write_text('name = "Two"\nboxes = { west = "hamlet", east = "new" }')
    return StateStore(load_line_of_boxes(Path("two.toml"), "west").boxes["west"])


def as_a_copied_folder(folder):
    put_state(STOPPED, "clubdorp/station.toml")
    shutil.copytree(folder, "clubdorp", dirs_exist_ok=True)
    return StateStore(load_box("clubdorp"))


def as_a_file_saved_on_windows(_):
    put_state(STOPPED, "mine.toml")
    Path("mine.toml").write_text(CORRECTED, newline="\r\n")
    return StateStore(load_box("mine.toml"))


@pytest.mark.parametrize("run", [by_name, with_a_named_file, in_a_line, as_a_copied_folder, as_a_file_saved_on_windows])
def test_the_state_of_the_released_text_is_taken_up(corrected, run):
    store = run(corrected)
    assert store.message is None
    assert "as release 0.1.0 had it is taken up" in store.note
    assert store.found == WAS_UP
    assert not store.needs_recovery
    assert not store.is_in_doubt


def test_it_is_saved_again_as_the_state_of_the_corrected_text(corrected):
    (store := with_a_named_file(corrected)).begin()
    store.close(None)
    again = with_a_named_file(corrected)
    assert again.message is None
    assert again.note is None
    assert again.found == WAS_UP


def test_after_a_run_that_was_cut_off_what_is_new_restricts(corrected):
    store = StateStore(load_box("hamlet"), KILLED)
    assert store.message is None
    assert store.found >= WAS_UP | NEW_RESTRICTIONS
    assert store.needs_recovery
    assert store.is_in_doubt


def test_a_new_permission_is_in_doubt_after_an_orderly_end_with_a_route_set(corrected):
    state = read_state(KILLED)
    write_state(KILLED, state.model_copy(update={"relays": state.relays | {"power.latches_saved": True}}))
    assert not StateStore(load_box("clubdorp"), KILLED).is_in_doubt
    assert StateStore(load_box("hamlet"), KILLED).is_in_doubt


def test_a_copy_of_the_released_text_with_only_a_comment_added_counts_as_that(corrected):
    write_state(STOPPED, read_state(STOPPED).model_copy(update={"station": editions.text_digest(RELEASED + "# Ours")}))
    assert with_a_named_file(corrected).message is None


def assert_is_set_aside(store):
    assert "the station has changed" in store.message
    assert store.needs_recovery


def test_the_state_of_another_station_is_set_aside(corrected):
    assert_is_set_aside(StateStore(load_box("hamlet"), Path("state/kruisdorp.json")))


def test_an_edited_copy_of_the_corrected_folder_sets_it_aside(corrected):
    mine = shutil.copytree(corrected, Path("mine"))
    (mine / "station.toml").write_text(edited(CORRECTED, ("[HA] 12>", "[HZ] 10> [HA] 12>")))
    assert_is_set_aside(StateStore(load_box("mine"), STOPPED))


def test_the_released_text_sets_the_state_of_the_corrected_one_aside(corrected):
    (store := with_a_named_file(corrected)).begin()
    store.close(None)
    assert_is_set_aside(StateStore(load_box("clubdorp"), STOPPED))


def test_it_is_set_aside_if_a_relay_that_was_up_has_gone(corrected):
    ship(corrected, edited(CORRECTED, ('runs = "in", remembers = true', 'runs = "in"')))
    assert_is_set_aside(with_a_named_file(corrected))


@pytest.mark.soak
def test_a_real_run_of_an_updated_seinhuis_goes_on_from_it(club, tmp_path, monkeypatch):
    updated = tmp_path / "updated"
    shutil.copytree(ROOT / "interlocking", updated / "interlocking", ignore=shutil.ignore_patterns("scenarios"))
    ship(updated / "interlocking/stations/hamlet", CORRECTED)
    monkeypatch.setenv("PYTHONPATH", str(updated), prepend=":")
    Path("io.toml").write_text('simulate = ["*"]\ndevices.pi = { driver = "gpio" }')
    Path("wiring.csv").write_text("name,device,pin\nlamp.given,pi,17")
    said = seinhuis_process(
        "run", "hamlet", "--io", ".", "--emulate", "--state", STOPPED, "--port", 0, "--for", "300ms"
    )
    assert "as release 0.1.0 had it is taken up" in said
    assert read_state(STOPPED).station == editions.text_digest(CORRECTED)
    assert all(read_state(STOPPED).relays[name] for name in ("given", "line.east.left", "line.hill.occupied"))
    assert list(Path("state").glob("*.old*")) == []


@pytest.mark.parametrize("station", stems("listed/contacts/*.json"))
def test_a_shipped_station_is_as_it_was_released_or_knows_that_text(station):
    text = shipped(station).source.text
    known = [editions.text_digest(text), *(each.station for each in editions_before(text))]
    assert stored(f"state/{station}.json")["station"] in known
