"""The machinery of test_settings_are_shown.py, on a station whose gaps are known."""

import tomllib

import pytest

from interlocking.build import build_box
from interlocking.circuits.language import fingerprint
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from interlocking.text.source import Source, read_source
from tests.support.boxes import LOOP, shipped, station_text
from tests.support.settings.document import as_toml
from tests.support.settings.judging import Judge, Result
from tests.support.settings.listing import Listing
from tests.support.settings.mutants import mutants_of

SETTINGS = """
panel = "nx"
routes = [{ via = "2", clear_when = "ready" }, { begin = [3, 5], set_when = "ready" }]
times = { cancel = "20s", direction = "4s" }
lines.east = { direction = "ours" }
inputs = { gate = { kind = "switch", label = "hek" }, key = "switch", spare = "switch" }
relays.ready = "gate and (key or spare)"
"""
SCENARIO = """
close gate
route 2 6
wait 10s
expect signal 2 stop
close key
expect signal 2 proceed
cancel 2
wait 19s
expect route 2-6 held
"""
LINE = 'name = "L"\njoins = [{ a = "east", b = "west" }]\nboxes = { a = "../../halt", b = "../../other.toml" }'
LINE_SCENARIO = "a: route 3 west\nwait 1s\na: expect signal 3 stop"


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shown")
    files = {
        "halt/station.toml": station_text(LOOP, SETTINGS),
        "halt/scenarios/gate.scenario": SCENARIO,
        "other.toml": station_text(LOOP, 'lines.west = { direction = "theirs" }'),
        "lines/both/line.toml": LINE,
        "lines/both/scenarios/away.scenario": LINE_SCENARIO,
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    judge = Judge(str(folder / "halt"), folder / "lines")
    return {each.name: (each, judge.verdict_on(each)) for each in mutants_of(read_source(folder / "halt/station.toml"))}


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("relays.ready: always on", "noticed by gate"),
        ("relays.ready: always off", "noticed by gate"),
        ("relays.ready: without (key or spare)", "noticed by gate"),
        ("relays.ready: without key", "noticed by gate"),
        ("relays.ready: without spare", "no scenario comes to it"),
        ("relays.ready: without gate", "no scenario comes to it"),
        ("times.cancel: shorter", "18s: noticed by gate"),
        ("times.cancel: longer", "22s: relays act otherwise, but no expect sees it"),
        ("routes[via 2]", "removed: noticed by gate"),
        ("routes[begin 3 5].begin[3]", "removed: noticed by both/away"),
        ("routes[begin 3 5].begin[5]", "removed: no scenario comes to it"),
        ("inputs.gate.label", "removed: the circuit is the same"),
    ],
)
def test_a_mutant_is_noticed_only_where_a_scenario_shows_its_setting(verdicts, name, said):
    assert str(verdicts[name][1]) == said


def test_a_setting_that_states_the_default_is_changed(verdicts):
    assert verdicts["panel"][1].change == "changed to domino"


def test_a_removal_that_does_not_load_is_followed_by_a_change(verdicts):
    verdict = verdicts["inputs.gate.kind"][1]
    assert (verdict.change.startswith("changed to"), verdict.result) == (True, Result.SAME_CIRCUIT)


def listing_of(folder, *entries, reason="So."):
    (folder / "halt.toml").write_text(as_toml({"unshown": [{"reason": reason, "mutants": list(entries)}]}))
    return Listing("halt", folder)


@pytest.mark.parametrize(
    ("name", "is_listed", "complaint"),
    [
        ("times.cancel: longer", False, "no expect sees it"),
        ("times.cancel: longer", True, None),
        ("times.cancel: shorter", False, None),
        ("times.cancel: shorter", True, "listed, but 18s: noticed by gate"),
        ("inputs.gate.label", False, None),
    ],
)
def test_a_mutant_is_either_noticed_or_listed(verdicts, tmp_path, name, is_listed, complaint):
    found = listing_of(tmp_path, *[name] * is_listed).complaint_about(*verdicts[name])
    assert complaint in found if complaint else found is None


@pytest.mark.parametrize(
    ("entry", "reason", "mistake"),
    [
        ("times.overlap: longer", "So.", "there is no such mutant"),
        ("relays.*", "So.", "a pattern must end in"),
        ("times.cancel: longer", " ", "without a reason"),
        ("inputs.*.label", "So.", None),
    ],
)
def test_a_list_names_only_what_exists_and_says_why(verdicts, tmp_path, entry, reason, mistake):
    found = "".join(listing_of(tmp_path, entry, reason=reason).mistakes([each for each, _ in verdicts.values()]))
    assert mistake in found if mistake else not found


@pytest.mark.parametrize("station", shipped_names(SHIPPED, STATION_FILE))
def test_a_station_that_is_written_again_has_the_same_circuit(station):
    """Or a mutant could be noticed for something other than its change."""
    box = shipped(station)
    again = build_box(Source("again", as_toml(tomllib.loads(box.source.text))))
    assert fingerprint(again.circuit) == fingerprint(box.circuit)
