import random
import re
from dataclasses import replace
from itertools import count
from xml.etree import ElementTree

import pytest
from vcd.reader import TokenKind, tokenize

from firmware_host.bench import defaults
from firmware_host.bench.rack import RackOptions, check_rack, generated_test, plan_rack
from firmware_host.bench.reports.record import Outcome, Record
from firmware_host.cli.bench.rack import rack_options
from firmware_host.iomap.first_map import Purpose
from interlocking.circuits.faults import Defect, Fault, contacts_of
from interlocking.racktest.generator import generate
from tests.support.benches import generated, words_of
from tests.support.boxes import shipped
from tests.support.command import seinhuis
from tests.support.faults.racks import reference_of, run_on, suspects_of

NO_SEARCH = RackOptions(search=0)


def test_every_fault_of_the_point_control_is_found_and_named():
    reference = reference_of("point-control")
    test = generated_test(reference, RackOptions(), Record(""))
    faults = [*reference.contact_faults, *reference.other_faults]
    suspects = suspects_of(reference, test.cases, faults)
    assert test.exposed == len(reference.contact_faults)
    assert test.unseen == ()
    assert test.undecided == ()
    assert [fault for fault in faults if fault not in suspects.get(fault, ())] == []
    assert not any(run_on(reference, test.cases, None, seed).failed for seed in range(20))


@pytest.mark.soak
def test_a_stations_cases_cover_its_table_and_name_the_faults_that_they_find():
    reference, table = reference_of("kruisdorp"), shipped("kruisdorp").table
    cases = generated_test(reference, NO_SEARCH, Record("")).cases
    played = {case.name for case in cases if case.steps}
    for route in table.routes:
        assert f"route {route.id} with a train" in played
        assert f"route {route.id} against {', '.join(other.id for other in table.conflicts[route])}" in played
        assert {f"route {route.id} loses section {name}" for name in route.sections} <= played
        assert {f"route {route.id} loses the detection of point {name}" for name in route.needs} <= played
    assert not run_on(reference, cases, None, 1).failed
    suspects = suspects_of(reference, cases, random.Random(1).sample(reference.contact_faults, 20))
    assert len(suspects) > 4
    assert all(fault in named for fault, named in suspects.items())


@pytest.mark.soak
def test_random_moves_find_sequences_that_show_more_faults():
    reference, looks = reference_of("kruisdorp"), count()
    own_cases = generated_test(reference, NO_SEARCH, Record(""))
    test = generate(reference, NO_SEARCH.allowance, lambda: next(looks) > 400, lambda *_: None)
    found = [case for case in test.cases if case.group == "contacts"]
    assert test.exposed > own_cases.exposed + 100
    assert all(case.ends_as_begun for case in found)
    assert not run_on(reference, [test.cases[0], *found], None, 1).failed


@pytest.mark.soak
def test_a_bridged_track_contact_is_a_wrong_side_failure_and_comes_first():
    setup, options = generated(Purpose.RACK), replace(NO_SEARCH, only=("route 2-4 loses",))
    contacts = list(contacts_of(setup.design.circuit.relays["route.2-4.ready"].coil))
    setup.fault = Fault("route.2-4.ready", Defect.BRIDGED, contacts.index(("section.1.vacant", True)))
    record = Record("")
    record.judge("earlier", "a failure on the safe side", "so it is")
    check_rack(setup, record, options, plan_rack(setup, record, options))
    first = record.results[0]
    assert first.name == "route 2-4 loses section 1"
    assert first.wrong_side is True
    assert "signal.2.lamp.yellow is on, and should be off" in first.words
    assert "- contact of section.1.vacant in the circuit of route.2-4.ready is bridged" in first.details
    assert [level for _, level in first.diagram.waves["section.1.clear"]][:2] == [True, False]
    assert len(words_of(record, Outcome.PASS)) == 3


def test_a_rack_that_is_slower_than_allowed_fails():
    assert "changing" in seinhuis("bench", "rack", "point-control", "--emulate", "--within", "10ms", status=1)


def test_one_run_writes_every_report_and_a_users_text_stays_text(tmp_path):
    (tmp_path / "c.toml").write_text('name = "<b>&\\u001b"\ninputs = ["één"]\n[relays]\nr = "één"\ns = "r"')
    reports = [word for form in ("html", "xml", "vcd", "txt") for word in ("--report", f"out/r.{form}")]
    shown = seinhuis("bench", "rack", "c.toml", "--emulate", "--seed", "1", *reports, cwd=tmp_path, status=1)
    assert "\x1b" not in shown
    page = (tmp_path / "out/r.html").read_text()
    assert "&lt;b&gt;&amp;" in page
    assert "<svg" in page
    assert re.search("src=|href=|url", page) is None
    suite = ElementTree.parse(tmp_path / "out/r.xml").find("testsuite")
    assert int(suite.get("failures")) == len(suite.findall("testcase/failure")) > 0
    assert int(suite.get("tests")) == len(suite.findall("testcase"))
    with (tmp_path / "out/r.vcd").open("rb") as file:
        tokens = list(tokenize(file))
    assert sum(token.kind is TokenKind.VAR for token in tokens) == 3
    assert {token.data.value for token in tokens if token.kind is TokenKind.CHANGE_SCALAR} >= {"0", "1"}
    assert shown.splitlines()[-1] == (tmp_path / "out/r.txt").read_text().splitlines()[-1]


@pytest.mark.parametrize(("flag", "test"), [("--harness", "loopback"), ("--rack", "scan"), ("--blank", "scan")])
def test_the_maps_that_wire_writes_serve_the_bench(tmp_path, flag, test):
    seinhuis("wire", "kruisdorp", "--out", tmp_path, flag)
    assert " 0 failed" in seinhuis("bench", test, "kruisdorp", "--io", tmp_path, "--emulate")
    if flag != "--blank":
        assert "IO map: " in seinhuis("check", "kruisdorp", "--io", tmp_path)


def test_a_run_that_could_test_nothing_does_not_pass():
    assert "no rack is wired" in seinhuis("bench", "rack", "kruisdorp", "--io", "kruisdorp", "--emulate", status=1)


def test_the_commands_defaults_are_those_that_the_tests_are_made_for():
    times = defaults.RACK_WITHIN, defaults.RACK_LOOK, defaults.TOLERANCE_PERCENT, defaults.RACK_SEARCH
    assert rack_options(*times, [], defaults.STOP_AFTER) == RackOptions()
