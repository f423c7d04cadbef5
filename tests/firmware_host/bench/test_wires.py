import random
from dataclasses import replace

import pytest

from firmware_host.bench.emulated_operator import EmulatedOperator
from firmware_host.bench.guide import GuidedCheck
from firmware_host.bench.loopback import check_loopback
from firmware_host.bench.passed_wires import PassedWires
from firmware_host.bench.relay_times import Limits, time_relays
from firmware_host.bench.reports.record import Outcome, Record
from firmware_host.emulation.harness import Damage, WiringFault
from firmware_host.iomap.first_map import Purpose
from tests.support.benches import Moves, Scripted, chips_of, generated, setup_of, words_of
from tests.support.faults.wires import MISSED, by_guide, by_loopback, harness_faults, panel_faults, verdict

LAMP, BUTTON = "signal.2.lamp.red", "signal.2.button"
NORMAL, REVERSE = "point.1.detected_normal", "point.1.detected_reverse"


@pytest.mark.parametrize(
    ("purpose", "check", "faults_of"),
    [(Purpose.HARNESS, by_loopback, harness_faults), (Purpose.RUNNING, by_guide, panel_faults)],
)
def test_each_kind_of_wiring_fault_is_located_and_sound_wiring_passes(purpose, check, faults_of):
    faults = faults_of(setup := generated(purpose))
    random.Random(1).shuffle(faults)
    assert check(setup, None) == {}
    for fault in {fault.damage: fault for fault in faults}.values():
        assert verdict(fault, check(setup, fault)) != MISSED, fault


def test_the_loopback_column_pairs_any_two_and_the_rest_is_not_tested(tmp_path):
    setup = setup_of(tmp_path, f"{LAMP},left,0|{BUTTON},pi,17,,,{LAMP}|signal.3.button,pi,18")
    with replace(setup, fault=WiringFault(Damage.INVERTED, (BUTTON,))).pins() as pins:
        check_loopback(pins, record := Record(""))
    assert words_of(record)[BUTTON].startswith('left GPA0 to pi GPIO17 works the wrong way round; write "high"')
    assert list(words_of(record, Outcome.NOT_TESTED)) == ["signal.3.button"]


def test_a_missing_chip_is_an_error_and_no_fault_of_its_wires():
    with generated(Purpose.HARNESS).pins() as pins:
        chips_of(pins)["chip7"].connected = False
        check_loopback(pins, record := Record(""))
    assert record.counts[Outcome.ERROR] == 6, "the chip has the three lamps of signals 6 and 8"
    assert record.counts[Outcome.FAIL] == 0
    assert record.passed is False


def guided(setup, path=None, questions=1000):
    with setup.pins() as pins:
        asked = []
        operator = EmulatedOperator(setup.harness, pins.clock, asked.append)
        answer = operator.answer
        operator.answer = lambda: "q" if len(asked) > questions else answer()
        GuidedCheck(setup.design, pins, operator, record := Record(""), PassedWires(setup.io_map, path)).run()
    return record, "\n".join(asked)


def test_a_guided_check_goes_on_where_it_stopped_and_asks_again_what_failed(tmp_path):
    setup, path = generated(), tmp_path / "passed.json"
    first, _ = guided(replace(setup, fault=WiringFault(Damage.OPEN, (BUTTON,))), path, questions=20)
    assert first.cut_short is True
    assert list(words_of(first)) == [BUTTON]
    assert first.counts[Outcome.NOT_TESTED]
    second, asked = guided(setup, path)
    assert BUTTON in asked
    assert "point.1.key_normal" not in asked
    assert second.counts == {Outcome.PASS: len(setup.io_map.wires)}
    assert not path.exists()


def test_a_resumed_check_does_not_blame_a_section_that_is_occupied_now(tmp_path):
    setup, path = setup_of(tmp_path, f"section.1T.clear,left,0|{BUTTON},left,1"), tmp_path / "passed.json"
    guided(replace(setup, fault=WiringFault(Damage.OPEN, (BUTTON,))), path)
    assert guided(replace(setup, fault=WiringFault(Damage.HIGH, ("section.1T.clear",))), path)[0].passed


def test_a_button_that_sticks_fails(tmp_path):
    setup = setup_of(tmp_path, f"{BUTTON},left,1")
    with setup.pins() as pins:
        person = Scripted(lambda request: chips_of(pins)["left"].drive(1, False) if request.work else "")
        person.answer = lambda: "" if pins.now > 1500 or len(person.said) < 3 else None
        GuidedCheck(setup.design, pins, person, record := Record(""), PassedWires(setup.io_map, None)).run()
    assert "did not go back" in words_of(record)[BUTTON]


def test_sound_solenoids_pass_and_swapped_ones_do_not(tmp_path):
    coils = "point.1.ordered_normal", "point.1.ordered_reverse"
    setup = setup_of(tmp_path, f"{coils[0]},left,0,,pulse|{coils[1]},left,1,,pulse")
    assert guided(setup)[0].passed
    assert "swapped" in words_of(guided(replace(setup, fault=WiringFault(Damage.SWAPPED, coils)))[0])[coils[0]]


def test_a_short_to_an_input_outside_the_harness_is_found(tmp_path):
    setup = setup_of(tmp_path, f"{LAMP},left,0,low|{BUTTON},left,1,,,{LAMP}|signal.3.button,left,2")
    with replace(setup, fault=WiringFault(Damage.SHORTED_LOW, (BUTTON, "signal.3.button"))).pins() as pins:
        check_loopback(pins, record := Record(""))
    assert "bridged to signal.3.button (left GPA2)" in words_of(record)[BUTTON]


def test_the_questions_use_the_words_on_the_panel(tmp_path):
    _, asked = guided(setup_of(tmp_path, "button.NORM,left,0|panel.point.143.normal,left,1", station="uitgeest"))
    assert "Press NORM" in asked
    assert "Is lamp 143 left (panel.point.143.normal) lit" in asked


@pytest.mark.parametrize(
    ("normal", "reverse", "blamed"),
    [(0, 1, {}), (0, 5, {REVERSE: "dead wire"}), (1, 0, {NORMAL: "swap", REVERSE: "swap"})],
)
def test_a_point_passes_one_contact_on_its_way_to_the_other(tmp_path, normal, reverse, blamed):
    setup = setup_of(tmp_path, f"{NORMAL},left,0|{REVERSE},left,1")
    with setup.pins() as pins:
        moves = Moves(pins)
        for pin in (0, 1):
            chips_of(pins)["left"].drive(pin, False if pin == normal else None)

        def throw_and_restore(request):
            if not request.work:
                return ""
            moves.add("left", (normal, None), (reverse, False), (reverse, None), (normal, False))
            return None

        GuidedCheck(
            setup.design, pins, Scripted(throw_and_restore), record := Record(""), PassedWires(setup.io_map, None)
        ).run()
    assert {name: blamed[name] in words for name, words in words_of(record).items()} == dict.fromkeys(blamed, True)


def test_a_lamp_may_be_named_by_a_few_of_its_words(tmp_path):
    setup = setup_of(tmp_path, f"{LAMP},left,0|signal.3.lamp.red,left,1")
    typed = iter(["y", "red", "3 RED", "2 red"])
    with setup.pins() as pins:
        person = Scripted(lambda _: next(typed))
        GuidedCheck(setup.design, pins, person, record := Record(""), PassedWires(setup.io_map, None)).run()
    assert '"red" could be signal.2.lamp.red, signal.3.lamp.red' in person.said
    assert words_of(record)[LAMP].startswith("left GPA0 is swapped with signal.3.lamp.red (left GPA1)")


def timed(folder, damage=None, contact="left,1", limits=None):
    setup = setup_of(folder, f"{LAMP},left,0|sense.{LAMP},{contact},high", 'node = { driver = "smini", port = "x" }')
    with replace(setup, fault=damage and WiringFault(damage, (f"sense.{LAMP}",))).pins(through_relays=True) as pins:
        time_relays(pins, record := Record(""), limits or Limits(), [])
    return record.results[0]


def test_relay_times_are_right_within_their_resolution(tmp_path):
    result = timed(tmp_path)
    *times, resolution = (float(word) for word in result.words.split() if word[0].isdigit())
    assert result.outcome is Outcome.PASS
    assert times == pytest.approx([10, 5, 2], abs=resolution)
    assert resolution == 1.0


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (Damage.WELDED, "welded"),
        (Damage.HIGH, "welded"),
        (Damage.LOW, "is not closed"),
        (Damage.SLOW, "pick-up too long"),
        (Damage.BOUNCING, "bounce too long"),
    ],
)
def test_a_bad_relay_fails(tmp_path, damage, words):
    result = timed(tmp_path, damage)
    assert result.outcome is Outcome.FAIL
    assert words in result.words
    assert result.wrong_side == (words == "welded")


def test_a_bus_that_is_too_slow_passes_no_relay(tmp_path):
    result = timed(tmp_path, contact="node,input 1")
    assert result.outcome is Outcome.NOT_TESTED
    assert result.words.startswith("too coarse to judge bounce")
