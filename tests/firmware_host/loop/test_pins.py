import pytest

from firmware_host.buses.device_link import Sample
from firmware_host.loop import timing
from firmware_host.loop.inputs import InputPins
from interlocking.circuits.scan import Scan
from tests.support.boxes import play, shipped
from tests.support.maps import chip_of, emulated, map_of, shipped_rig, wire_of


def test_a_bounce_and_then_a_real_press_count_once(tmp_path):
    rig = emulated(map_of(tmp_path, "signal.2.button,left,0"))
    seen = []
    rig.watchers.append(lambda now, changed: seen.extend([rig.scan.state[n] for n in changed if n == button]))
    button = rig.scan.index["signal.2.button"]
    for closed, duration in [(True, 5), (False, 50), (True, 10), (False, 5), (True, 100), (False, 10), (True, 50)]:
        rig.world.set("signal.2.button", closed)
        rig.wait(duration)
    assert seen == [True]


@pytest.mark.parametrize(("debounce", "enough"), [("20ms", 18), ("1s", 998), ("5ms", 5)])
def test_a_sample_that_comes_a_little_early_ends_the_debounce(tmp_path, debounce, enough):
    scan = Scan(shipped("kruisdorp").program)
    pins = InputPins(list(map_of(tmp_path, f"signal.2.button,left,0,high,,{debounce}").wires), scan, {})
    seen = []
    for levels, taken in [(0, 90), (1, 100), (1, 99 + enough), (1, 100 + enough)]:
        pins.update(Sample(levels, 0, taken))
        seen.append(scan["signal.2.button"])
    assert seen == [False, False, False, True]


def test_debouncing_delays_vacancy_but_never_occupation(tmp_path):
    rig = emulated(map_of(tmp_path, "section.1T.clear,left,0,,,1s"))
    play(rig, "occupy 1T; expect section 1T occupied; vacate 1T; wait 0.9s; expect section 1T occupied")
    play(rig, "wait 1.7s; expect section 1T vacant")


def test_an_input_that_is_unread_or_stale_is_off(tmp_path):
    rig = emulated(map_of(tmp_path, "section.1T.clear,left,0|point.1.detected_normal,left,1"))
    rig.controller.scan_once(rig.now + 250)
    assert rig.scan["point.1.free"]
    rig.controller.scan_once(rig.now + 251)
    assert not any(rig.scan[name] for name in ("section.1T.vacant", "section.1T.occupied", "point.1.lies_normal"))


def test_a_lamp_flashes_75_times_a_minute(tmp_path):
    rig = play(emulated(map_of(tmp_path, "signal.2.lamp.yellow,left,0")), "route 2 4 on-sight")
    lit = ""
    for _ in range(601):
        rig.wait(100)
        lit += f"{rig.platform.is_on(wire_of(rig, 'signal.2.lamp.yellow')):d}"
    assert lit.count("01") == 75


def test_safe_outputs_are_off_unless_the_wiring_list_says_on(tmp_path):
    rig = emulated(
        map_of(tmp_path, "signal.2.lamp.yellow,left,0,low|signal.2.lamp.red,left,1,,,,on|point.1.ordered_normal,pi,17")
    )
    play(rig, "route 2 4")
    for bus in rig.controller.buses:
        bus.make_safe()
    assert [rig.platform.is_on(wire) for wire in rig.controller.io_map.wires] == [False, True, False]


def test_deadlines_are_absolute_and_overruns_are_counted(monkeypatch):
    class Clock:
        now = 0

        def monotonic_ns(self):
            return self.now

        def sleep(self, seconds):
            self.now += round(seconds * 1e9) + 300_000

    monkeypatch.setattr(timing, "time", clock := Clock())
    steady, times = timing.Pace(10), []
    for work in (1, 9, 1, 25, 1, 1):
        times.append(steady.wait_for_next())
        clock.now += work * 1_000_000
    assert times == [0, 10, 20, 30, 55, 60]
    assert steady.timing().overruns == 1


def test_a_failed_chip_is_not_taken_for_a_knob_that_is_turned_back():
    rig = play(shipped_rig("santpoort-noord"), "route 505 523 on-sight; expect signal 505 on-sight")
    chip = chip_of(rig, "signal.505.dot_down")
    chip.connected = False
    play(rig, "wait 2s; expect relay signal.505.dot_down off")
    chip.connected = True
    play(rig, "wait 2s; expect relay signal.505.dot_down on; expect route 505-523 set")
