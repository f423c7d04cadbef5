"""The DCC-EX driver against the habits of the real firmware."""

import pytest

from firmware_host.bench.clock import SimulatedClock
from firmware_host.bench.pins import DeviceFailed, Pins
from firmware_host.cli import safe
from firmware_host.devices.drivers.dcc_ex.emulation import EmulatedDccEx, Expander
from firmware_host.devices.interface import Pin
from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.emulation.rig import EmulatedRig
from tests.support.boxes import play, shipped
from tests.support.maps import map_of, watch_pins, write_map
from tests.support.ptys import port_with

DCC = '[devices]\npi = { driver = "gpio" }\ndcc = { driver = "dcc-ex", port = "PORT" }'
HEADER = "name,device,pin,active,drive\n"
CODES = "red=0 green=1 yellow=2 flashing-green=3 flashing-yellow=4 yellow-4=5"
SIGNAL = f"signal.2.aspect,dcc,aspect 2,,{CODES}"
DETECTORS = "section.1T.clear,dcc,vpin 164,low|section.7T.clear,dcc,vpin 180,low|section.2.clear,dcc,vpin 30,low"


def started(folder, rows, prepare=lambda station: None, top="", devices=DCC):
    rig = EmulatedRig(
        shipped("kruisdorp"), map_of(folder, rows, devices=devices, header=HEADER, top=f'simulate="*"\n{top}')
    )
    station = rig.platform.devices["dcc"]
    station.reset()
    prepare(station)
    rig.controller.start()
    rig.get_ready()
    return rig, station


def run_for(rig, time):
    """In every period, as the real loop does."""
    watch_pins(rig, time)


def answering(station, answers):
    """These answers take the place of the station's own."""
    obey = station._obey
    station._obey = lambda words: answers[" ".join(words)] if " ".join(words) in answers else obey(words)


def told(rig, words):
    return [note for note in rig.controller.notes if words in note]


def drop_out(rig, station):
    station.connected = False
    play(rig, "wait 100ms")
    station.connected = True
    play(rig, "wait 100ms; wait 5s")


def test_the_emulation_forgets_a_train_when_its_sensor_on_an_expander_is_defined_again():
    station = EmulatedDccEx()
    station.fit([Pin("vpin", "164")])
    station.drive(Pin("vpin", "164"), True)
    answers = []
    for _ in range(2):
        station.hear(b"<S 164 164 1>")
        station.pass_time(100)
        answers.append(station.hear(b"<Q>"))
    assert answers == [b"<Q 164>\n", b"<q 164>\n"]


@pytest.mark.parametrize("answers", [{}, {"S": "<X>"}], ids=["listed", "not listed"])
def test_an_occupied_section_stays_occupied_across_a_reconnect(tmp_path, answers):
    rig, station = started(tmp_path, DETECTORS, lambda station: answering(station, answers))
    play(rig, "occupy 1T")
    drop_out(rig, station)
    play(rig, "expect section 1T occupied; expect section 7T vacant")


@pytest.mark.parametrize("definition", ["<S 7 164 1>", "<S 164 40 1>"], ids=["on our vpin", "with our number"])
def test_the_sensors_of_the_stations_owner_are_left_as_they_are(tmp_path, definition):
    rig, station = started(tmp_path, DETECTORS, lambda station: station.hear(definition.encode()))
    play(rig, "expect section 1T vacant; occupy 1T; expect section 1T occupied")
    listed = station.hear(b"<S>").decode()
    assert definition.replace("S", "Q") in listed
    assert listed.count(" 164 1>") == 1


def test_two_sensors_on_one_pin_of_an_expander_are_not_believed(tmp_path):
    rig, _ = started(tmp_path, DETECTORS, lambda station: station.hear(b"<S 7 164 1><S 8 164 1>"))
    play(rig, "expect relay section.1T.vacant off; expect section 7T vacant")
    assert told(rig, "several sensors on vpin 164")


@pytest.mark.parametrize(
    "answers", [{}, {"D HAL SHOW": "<X>"}, {"D HAL SHOW": ""}], ids=["lists", "refuses", "ignores"]
)
def test_an_expander_that_dies_is_named_and_only_its_sections_are_unknown_until_a_restart(tmp_path, answers):
    rig, station = started(tmp_path, DETECTORS, lambda station: answering(station, answers))
    play(rig, "route 2 4; expect signal 2 proceed")
    station.unplug(0x20)
    play(rig, "wait 50ms; expect signal 2 stop; expect relay section.1T.vacant off; expect section 7T vacant")
    assert told(rig, "cannot read section.1T.clear: its expander at 0x20 does not answer")
    drop_out(rig, station)
    play(rig, "expect relay section.1T.vacant off; expect section 2 vacant")
    station.expanders[0x20].is_plugged = True
    station.reset()
    play(rig, "wait 100ms; wait 5s; expect section 1T vacant")


@pytest.mark.parametrize("is_heard_booting", [True, False])
def test_an_expander_that_is_missing_from_the_start_is_not_a_clear_section(tmp_path, is_heard_booting):
    def prepare(station):
        station.expanders[0x21].is_plugged = False
        station.reset()
        answering(station, {"D HAL SHOW": "<X>"}) if is_heard_booting else station.hear(b"")

    play(started(tmp_path, DETECTORS, prepare)[0], "expect relay section.7T.vacant off; expect section 1T vacant")


@pytest.mark.parametrize(
    ("answers", "active", "warnings"),
    [
        ({"D HAL SHOW": "<X>"}, "low", 1),
        ({"D HAL SHOW": ""}, "low", 1),
        ({"D HAL SHOW": ""}, "high", 0),
        ({}, "low", 0),
    ],
)
def test_a_station_without_a_list_of_devices_is_told_once_where_that_is_a_risk(tmp_path, answers, active, warnings):
    rig = EmulatedRig(
        shipped("kruisdorp"), map_of(tmp_path, f"section.1T.clear,dcc,vpin 164,{active}", devices=DCC, header=HEADER)
    )
    answering(station := rig.platform.devices["dcc"], answers)
    station.reset()
    for _ in range(2):
        drop_out(rig, station)
    assert len(told(rig, "wire detectors to be active when their section is clear")) == warnings


def test_a_list_that_would_make_the_samples_stale_is_not_asked_for_again(tmp_path):
    rig = EmulatedRig(shipped("kruisdorp"), map_of(tmp_path, DETECTORS, devices=DCC, header=HEADER))
    station, lists = rig.platform.devices["dcc"], []
    devices = station._devices

    def list_slowly():
        rig.now += 200
        lists.append(rig.now)
        return devices()

    station._devices = list_slowly
    hardware, link = rig.controller.hardware, rig.controller.ports[0].link
    link.driver = link.device.kind.driver(hardware, link.device, link.setup)
    link.start()
    lists.clear()
    run_for(rig, 5000)
    assert not lists
    assert told(rig, "it is slow to list its devices")


def die_without_a_word(station):
    station.unplug(0x20)
    station.hear(b"")


def test_a_train_does_not_vanish_with_an_expander_whose_diagnostic_is_lost(tmp_path):
    rig, station = started(tmp_path, DETECTORS)
    play(rig, "occupy 1T")
    die_without_a_word(station)
    for _ in range(10):
        run_for(rig, 10)
        assert not rig.scan["section.1T.clear"]
    assert told(rig, "its expander at 0x20 does not answer")


def test_an_expander_whose_diagnostic_is_lost_is_found_while_its_sections_are_clear(tmp_path):
    rig, station = started(tmp_path, DETECTORS)
    die_without_a_word(station)
    run_for(rig, 2100)
    play(rig, "expect relay section.1T.vacant off; expect section 7T vacant")


def test_a_station_that_refuses_our_closing_question_is_not_called_silent(tmp_path):
    rig, _ = started(tmp_path, SIGNAL, lambda station: answering(station, {"#": "<X>"}))
    assert told(rig, "has failed: it refuses the command <#>")


def test_a_vpin_that_does_not_exist_is_named(tmp_path):
    rig, _ = started(tmp_path, "section.1T.clear,dcc,vpin 300,low", lambda station: station.expanders.pop(0x22))
    play(rig, "expect relay section.1T.vacant off")
    assert told(rig, "it has no usable vpin 300")


def test_an_expander_that_has_been_revived_is_believed_once_a_sensor_shows_it(tmp_path):
    rig, station = started(tmp_path, DETECTORS)
    station.unplug(0x20)
    play(rig, "wait 1s; wait 1s")
    station.expanders[0x20] = Expander(range(164, 180))
    play(rig, "wait 5s; expect relay section.1T.vacant off; occupy 1T; vacate 1T; wait 5s; expect section 1T vacant")


def test_a_signal_on_a_dead_expander_counts_as_failed(tmp_path):
    rig, station = started(tmp_path, "signal.4.lamp.green,dcc,vpin 165")
    play(rig, "route 2 4; expect signal 2 proceed")
    station.unplug(0x20)
    play(rig, "wait 100ms; expect signal 2 stop")
    assert not rig.scan["signal.4.writable"]


def without_power(station):
    station.is_switched_on_after_boot = False
    station.reset()


@pytest.mark.parametrize("version", [(5, 4, 22), (5, 6, 0)])
def test_without_track_power_decoders_wait_and_the_rest_works(tmp_path, version):
    def prepare(station):
        station.version, station.outputs["aspect 2"] = version, "1"
        without_power(station)

    rows = f"{SIGNAL}|signal.8.lamp.red,dcc,vpin 40|{DETECTORS}"
    rig, station = started(tmp_path, rows, prepare)
    play(rig, "expect section 1T vacant")
    assert rig.scan["signal.8.writable"]
    assert not rig.scan["signal.2.writable"]
    assert told(rig, "cannot drive signal.2.aspect: the track power is off")
    assert station.outputs["aspect 2"] == "1"
    station.switch_power(True)
    play(rig, "wait 1s")
    assert station.outputs["aspect 2"] == "0"
    assert told(rig, "can drive its outputs again")
    play(rig, "route 2 4; expect signal 2 proceed")


@pytest.mark.parametrize(("row", "stop"), [(SIGNAL, "0"), ("signal.2.off,dcc,accessory 2", 0)], ids=["aspect", "basic"])
def test_a_stop_that_meets_a_short_is_sent_again_and_meanwhile_the_signal_has_failed(tmp_path, row, stop):
    rig, station = started(tmp_path, f"{row}|heartbeat,pi,26")
    play(rig, "route 2 4; wait 1s")
    station.short()
    rig.world.set_occupied("1T", True)
    run_for(rig, 5000)
    assert list(station.outputs.values()) != [stop]
    assert not rig.scan["signal.2.writable"]
    assert not rig.controller.supervision.beating
    assert len(told(rig, "the track has a short circuit")) == 1
    station.end_short()
    while list(station.outputs.values()) != [stop] and rig.now < 60_000:
        assert not rig.scan["signal.2.writable"]
        run_for(rig, 10)
    run_for(rig, 500)
    assert list(station.outputs.values()) == [stop]
    assert rig.scan["signal.2.writable"]
    assert not told(rig, "power is off")


def test_a_station_that_says_on_during_a_short_is_not_believed_before_its_pause_is_over(tmp_path):
    rig, station = started(
        tmp_path, "signal.2.off,dcc,accessory 2", lambda station: setattr(station, "version", (5, 0, 9))
    )
    station.short()
    run_for(rig, 9000)
    assert not rig.scan["signal.2.writable"]


POINT_AND_SIGNAL = f"{SIGNAL}|point.1.ordered_reverse,dcc,turnout 1"
OVERLOAD = "<* TRACK A POWER OVERLOAD 3000mA (max 1500mA) detected after 100msec. Pause 40msec *>"


class Rails:
    """They may be dead while the station says that they are on."""

    def __init__(self, station):
        self.are_dead, self.carried, send = False, [], station._send

        def carry(packets, effects):
            if not self.are_dead:
                self.carried += [each for each in effects.items() if not each[0].startswith("accessory")]
                send(packets, effects)

        station._send = carry


def route_set_in_a_hidden_short(folder, said=OVERLOAD, devices=DCC):
    rig, station = started(folder, POINT_AND_SIGNAL, top='assume = { 1 = "500ms" }', devices=devices)
    run_for(rig, 1000)
    (rails := Rails(station)).are_dead = True
    station._unsaid += said
    run_for(rig, 3000)
    play(rig, "route 2 6")
    run_for(rig, 2000)
    assert rig.scan["signal.2.off"]
    return rig, station, rails


@pytest.mark.parametrize("lasts", [0, 700, 1400, 14_000])
@pytest.mark.parametrize("told_by", ["one line", "nobody"])
def test_a_point_gets_its_lost_order_before_the_signal_over_it_clears(tmp_path, told_by, lasts):
    ways = {"one line": (OVERLOAD, DCC), "nobody": ("", DCC.replace('"PORT"', '"PORT", repeat_points = true'))}
    rig, _, rails = route_set_in_a_hidden_short(tmp_path, *ways[told_by])
    run_for(rig, lasts)
    rails.are_dead = False
    run_for(rig, 2500)
    assert [name for name, _ in rails.carried[:2]] == ["turnout 1", "aspect 2"]
    assert rails.carried[0][1] == 1
    assert len(rails.carried) <= 4


def test_a_lost_order_is_not_repeated_under_a_train(tmp_path):
    rig, _, rails = route_set_in_a_hidden_short(tmp_path)
    play(rig, "occupy 1T")
    rails.are_dead = False
    run_for(rig, 5000)
    assert set(rails.carried) == {("aspect 2", "0")}


def test_a_short_that_may_last_is_told_also_at_the_exit(tmp_path):
    rig, _, _ = route_set_in_a_hidden_short(tmp_path)
    assert len(told(rig, "it has not said that its short circuit is over")) == 1
    [failure] = rig.controller.buses[0].make_safe()
    assert "aspect 2 of dcc (dcc-ex on PORT) could not be made safe: it has not said" in failure


@pytest.mark.parametrize("sign", ["<* TRACK A NORMAL (after 20msec/20msec) 0mA *>", "<p0><p1>"])
def test_the_repeats_end_with_a_sign_that_the_short_is_over(tmp_path, sign):
    rig, station, rails = route_set_in_a_hidden_short(tmp_path)
    rails.are_dead = False
    station._unsaid += sign
    run_for(rig, 3000)
    assert station.outputs["turnout 1"] == 1
    rails.carried.clear()
    run_for(rig, 5000)
    assert "turnout 1" not in dict(rails.carried)
    assert not rig.controller.buses[0].make_safe()


def test_a_track_that_stays_dead_after_a_short_is_still_put_down_to_that(tmp_path):
    rig, station = started(tmp_path, SIGNAL)
    station.short()
    run_for(rig, 13_000)
    assert "a short circuit has cut the track power" in rig.controller.notes[-1]


def test_a_cut_that_is_over_between_two_polls_is_noticed(tmp_path):
    rig, station = started(tmp_path, SIGNAL)
    play(rig, "route 2 4; expect signal 2 proceed")
    station.switch_power(False)
    station.switch_power(True)
    play(rig, "wait 1s; expect signal 2 stop")
    assert rig.scan["signal.2.writable"]


def test_a_short_too_brief_to_cut_the_power_loses_no_order_and_stops_no_signal(tmp_path):
    rig, station = started(tmp_path, f"{SIGNAL}|point.7.ordered_reverse,dcc,accessory 7")
    play(rig, "route 2 4; wait 1s")
    station.short(is_cut=False)
    rig.world.set("point.7.key_reverse", True)
    run_for(rig, 80)
    assert station.outputs["accessory 7"] == 0
    station.end_short()
    run_for(rig, 300)
    assert station.outputs["accessory 7"] == 1
    play(rig, "expect signal 2 proceed")


def test_an_aspect_that_was_lost_without_a_word_is_repeated(tmp_path):
    rig, station = started(tmp_path, SIGNAL)
    station.obey_throttle("A 2 1")
    run_for(rig, 600)
    assert station.outputs["aspect 2"] == "0"


def test_a_point_ordered_over_dead_rails_is_not_assumed_and_does_not_start_under_a_train(tmp_path):
    rig, station = started(tmp_path, "point.1.ordered_reverse,dcc,turnout 1", top='assume = { 1 = "1s" }')
    station.short()
    rig.world.set("point.1.key_reverse", True)
    play(rig, "wait 3s; expect relay point.1.lies_reverse off; occupy 1T")
    station.end_short()
    run_for(rig, 13_000)
    assert "turnout 1" not in station.outputs
    play(rig, "vacate 1T; wait 10s; expect relay point.1.lies_reverse on")
    assert station.outputs["turnout 1"] == 1


def test_a_point_ordered_while_its_decoder_may_be_waking_gets_the_order_twice(tmp_path):
    rig, station = started(tmp_path, "point.1.ordered_reverse,dcc,turnout 1", without_power)
    station.switch_power(True)
    run_for(rig, 200)
    assert station.outputs.pop("turnout 1") == 0
    run_for(rig, 1200)
    assert station.outputs.pop("turnout 1") == 0
    run_for(rig, 15_000)
    assert "turnout 1" not in station.outputs


def test_a_servo_turnout_needs_no_track_power(tmp_path):
    def prepare(station):
        without_power(station)
        answering(station, {"T 1 X": "<H 1 SERVO 40 400 200 2 0>"})

    rig, _ = started(tmp_path, "point.1.ordered_reverse,dcc,turnout 1", prepare)
    assert rig.scan["point.1.writable"]


@pytest.mark.parametrize(
    ("said", "works"),
    [
        ("<p1>", True),
        ("<p1 MAIN>", True),
        ("<p1 JOIN>", True),
        ("<p1 PROG>", False),
        ("<p0>", False),
        ("<p1 A><p0 B><p1 MAIN>", True),
        ("<p0 A><p1 B><p1 PROG>", False),
        ("<p0 A><p1 B><p1 JOIN>", False),
        ("<= B MAIN><p1 A><p0 B>", False),
        ("<= A PROG><= B MAIN><p0 A><p1 B><p1 MAIN>", True),
        ("<p1><* TRACK B POWER OVERLOAD 300mA *>", True),
        ("<p1><* MAIN TRACK POWER OVERLOAD current=3000 max=2000 offtime=20 *>", False),
        ("<p1><* TRACK A FAULT PIN detected after 5msec. Pause 40msec) *>", False),
    ],
)
def test_each_way_of_telling_the_track_power(tmp_path, said, works):
    rig, _ = started(tmp_path, SIGNAL, lambda station: answering(station, {"s": f"<iDCC-EX V-5.6.0>{said}"}))
    assert rig.scan["signal.2.writable"] is works


@pytest.mark.parametrize(
    ("version", "row", "advice"),
    [
        ((5, 0, 9), SIGNAL, 'version 5.0.9 is too old for the pin "aspect"; update the command station to 5.2.35'),
        ((4, 1, 6), "signal.2.off,dcc,vpin 40", 'too old for the pin "vpin"; update the command station to 4.2.35'),
    ],
)
def test_too_old_a_firmware_is_told_with_the_version_that_is_needed(tmp_path, version, row, advice):
    rig, _ = started(tmp_path, row, lambda station: setattr(station, "version", version))
    assert not rig.scan["signal.2.writable"]
    assert len(told(rig, advice)) == 1


def test_a_station_that_waits_for_the_rails_keeps_working_under_many_commands(tmp_path):
    signals = "|".join(f"signal.{name}.aspect,dcc,aspect {name},,{CODES}" for name in "234568")
    rows = f"{signals}|point.1.ordered_reverse,dcc,turnout 1|point.7.ordered_reverse,dcc,accessory 7|{DETECTORS}"
    rig, _ = started(tmp_path, rows, lambda station: setattr(station, "version", (5, 4, 22)))
    play(rig, "route 2 6; route 6 east; wait 10s; expect signal 2 proceed")
    assert not rig.controller.notes


def test_the_bench_does_not_pretend_to_work_a_signal_without_track_power(tmp_path):
    platform = EmulatedPlatform(io_map := map_of(tmp_path, SIGNAL, devices=DCC, header=HEADER))
    without_power(platform.devices["dcc"])
    (pins := Pins(io_map, platform, SimulatedClock(), lambda: False)).start()
    with pytest.raises(DeviceFailed, match="the track power is off"):
        pins.need(["signal.2.aspect"])


def test_an_exit_without_track_power_is_safe_only_if_the_stop_had_arrived(tmp_path):
    rig, station = started(tmp_path, f"{SIGNAL}|signal.8.aspect,dcc,aspect 8,,{CODES}")
    play(rig, "route 2 4; wait 1s")
    station.switch_power(False)
    [failure] = rig.controller.buses[0].make_safe()
    assert failure.startswith("aspect 2 of dcc (dcc-ex on PORT) could not be made safe: the track power is off")


@pytest.mark.parametrize(("is_on", "status", "shown"), [(True, 0, "0"), (False, 1, "1")])
def test_safe_reports_only_what_it_has_delivered(tmp_path, capsys, monkeypatch, is_on, status, shown):
    monkeypatch.setattr(safe, "PAUSE", 0.01)
    station = EmulatedDccEx()
    station.outputs["aspect 2"] = "1"
    station.switch_power(is_on)
    with port_with(station.hear) as [port]:
        io = write_map(tmp_path, SIGNAL, DCC.replace("PORT", port), header=HEADER)
        assert safe.make_safe("kruisdorp", io) == status
    said = capsys.readouterr()
    assert station.outputs["aspect 2"] == shown
    assert ("All outputs are safe" in said.out) is is_on
    assert ("the track power is off" in said.err) is not is_on


def test_safe_says_that_a_signal_on_solenoids_stays_as_it_is(tmp_path, capsys):
    rows = "signal.2.off,dcc,vpin 40,,pulse|signal.2.lamp.red,dcc,vpin 41,,pulse"
    with port_with(EmulatedDccEx().hear) as [port]:
        assert safe.make_safe("kruisdorp", write_map(tmp_path, rows, DCC.replace("PORT", port), header=HEADER)) == 1
    assert "signal.2.off could not be made safe" in capsys.readouterr().err
