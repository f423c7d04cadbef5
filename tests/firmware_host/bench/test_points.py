from contextlib import nullcontext

import pytest

from firmware_host.bench import box_runner
from firmware_host.bench.point_site import PointSite
from firmware_host.bench.points import BLADES, BRIDGE, DETECTION, LAMPS, RINGING, PointTest, check_points, checks_of
from firmware_host.bench.reports.record import Outcome, Record
from firmware_host.bench.scenarios import play_scenario
from firmware_host.bench.setup import Setup
from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.iomap.first_map import Purpose
from interlocking.racktest.reference import design_of
from interlocking.scenario.reader import read_scenario
from interlocking.text.source import Source
from tests.support.benches import Scripted, generated, words_of
from tests.support.boxes import box_of, play, shipped
from tests.support.maps import shipped_rig, wire_of, write_map

FREED_BY = {"beverwijk": ("19", "press cooperation"), "ijmuiden": ("3", "press depart_10")}


@pytest.mark.parametrize("station", ["kruisdorp", "santpoort-noord", "emma-b", "stelknop-1", "stelknop-2"])
def test_every_point_of_a_sound_station_passes(station):
    check_points(generated(station=station), record := Record(""), None, [])
    assert {each.group for each in record.results} == {f"point {name}" for name in shipped(station).points}
    assert set(record.counts) == {Outcome.PASS}


@pytest.mark.parametrize(("station", "point", "has_lamp"), [("stelknop-1", "1", False), ("stelknop-2", "15", True)])
def test_the_red_lamp_is_looked_for_only_on_a_multi_row_frame(station, point, has_lamp):
    assert (BRIDGE in checks_of(shipped(station), point)) is has_lamp


@pytest.mark.parametrize("station", FREED_BY)
def test_a_point_that_is_not_free_says_why_and_a_scenario_can_free_it(station):
    (point, steps), setup = FREED_BY[station], generated(station=station)
    check_points(setup, record := Record(""), None, [point])
    assert all("cannot move" in each.words and each.outcome is Outcome.NOT_TESTED for each in record.results)
    check_points(setup, record := Record(""), None, [point], read_scenario(shipped(station), Source("", steps)))
    assert set(record.counts) == {Outcome.PASS}


@pytest.mark.parametrize(
    ("fault", "failing"),
    [
        ("jam 11/13", {DETECTION, BLADES, RINGING, LAMPS}),
        ("trail 11/13", {DETECTION, RINGING, LAMPS}),
        ("panel.bell", {RINGING}),
        ("panel.lever.203.minus", {LAMPS}),
        ("panel.bridged", {BRIDGE}),
    ],
)
def test_each_check_can_fail(fault, failing, monkeypatch):
    rig, record = shipped_rig("stelknop-2"), Record("")
    if fault.startswith("panel."):
        is_on = rig.platform.is_on
        monkeypatch.setattr(rig.platform, "is_on", lambda wire: wire is not wire_of(rig, fault) and is_on(wire))
    else:
        play(rig, fault)
    for duration in PointTest(PointSite(rig, rig.controller.io_map, None), "11/13", record).run():
        rig.wait(duration)
    assert set(words_of(record)) == {f"point 11/13 {check}" for check in failing}


@pytest.fixture
def real(tmp_path, monkeypatch):
    """In real time, with the emulation hidden from the bench. The key of point 1 is wired, and its track simulated."""

    class Hidden:
        def __getattr__(self, name):
            return getattr(chips, name)

    rows = "point.1.key_normal,left,0|point.1.key_reverse,left,1|"
    rows += "point.1.ordered_normal,left,2|point.1.ordered_reverse,left,3"
    box = box_of(rest='[times]\npoint_travel = "100ms"\nvacancy = "50ms"')
    setup = Setup.of(design_of(box), write_map(tmp_path, rows), False, Purpose.RUNNING)
    chips = EmulatedPlatform(setup.io_map)
    monkeypatch.setattr(box_runner, "RealPlatform", Hidden)
    monkeypatch.setattr(box_runner, "may_drive", lambda *_, **__: True)
    monkeypatch.setattr("firmware_host.bench.setup.claimed", nullcontext)
    monkeypatch.setattr("firmware_host.loop.railway_clock.ask_real_time_priority", lambda: False)
    return setup, chips.devices["left"]


def test_on_real_hardware_a_person_throws_and_looks(real):
    (setup, chip), throws, looks = real, iter([1, 0]), iter("yn")

    def reply(request):
        if request.text.startswith("Do you find"):
            return next(looks)
        closed = next(throws)
        chip.drive(1 - closed, None)
        return chip.drive(closed, False)

    check_points(setup, record := Record(""), Scripted(reply), ["1"])
    assert words_of(record) == {f"point 1 {BLADES}": "expected point 1 lying fully normal (left)"}
    assert sorted(words_of(record, Outcome.NOT_TESTED).values()) == ["it is not wired", "its detection is not wired"]
    assert (chip.output(2), chip.output(3)) == (False, False)


@pytest.mark.parametrize(
    ("steps", "outcome"),
    [
        ("route 2 4\nwait 0.5s\nexpect signal 2 proceed", Outcome.PASS),
        ("expect signal 2 proceed", Outcome.FAIL),
        ("throw 1 reverse\nexpect point 1 reverse", Outcome.NOT_TESTED),
    ],
)
def test_a_scenario_runs_on_real_hardware_unless_it_works_a_wired_contact(real, steps, outcome):
    setup, _ = real
    play_scenario(setup, record := Record(""), read_scenario(setup.design.box, Source("steps", steps)))
    assert record.counts == {outcome: 1}
