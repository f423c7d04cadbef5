import tomllib

import pytest

from interlocking.build import build_box
from interlocking.station.files import SHIPPED, STATION_FILE, find_line_file, shipped_names
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.boxes import box_of, mistakes_of, play, shipped, warnings_of


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("pannel = 'nx'", 'test.toml:6:1: nothing reads the key "pannel"; did you mean "panel"?'),
        ("panel = 'lever'", 'test.toml:6:9: panel cannot be "lever"; choose "nx", "domino"'),
        ("format = 2", "test.toml:6:10: format 2 is unknown"),
        ("times = { cancel = '9s' }\ntimes.overlap = '9s'", "cannot get more keys later; put this one in there"),
        ("panel = nx", "test.toml:6:9: this is not valid TOML"),
        ("[times]\ncancel = 120", 'test.toml:7:10: "120" is not a time'),
        ("[times]\nfactor = 0", "test.toml:7:10: factor must be greater than 0"),
        ("[times]\nfactor = nan", "test.toml:7:10: factor must be a finite number"),
        ("[times]\none_cancel_timer = true\ncancel = '2s'", "cancel must be longer than cancel_together"),
        ("[signals.2]\naproach = 'WA'", 'test.toml:7:1: nothing reads the key "aproach"; did you mean "approach"?'),
        ("[signals.22]", 'test.toml:6:10: there is no signal "22"; did you mean "2"?'),
        ("[signals.2]\napproach = ['WA', 'WB']", 'test.toml:7:19: there is no section "WB"'),
        ("[signals.2]\nshunt = 'perhaps'", "test.toml:7:9: shunt must be true or false"),
        ("signals.2.red_until = 'first points'", "reads red_until"),
        ("signals.2.approach = 'WA'\nsections.WA.track_circuit = false", "never known clear"),
        ("signals.2.approach = ['WA', '1T']", "test.toml:6:29: no train comes to signal 2 by section 1T"),
        ("signals.4.overlap = 'WA'", "test.toml:6:21: this is no stretch of track behind signal 4"),
        ("points.1.speed = 45", "test.toml:6:18: a speed is a number of km/h in whole tens"),
        ("[[routes]]\nbegin = 2\nend = 8", "test.toml:6:1: no route matches this"),
        ("[[routes]]\nvia = ['1 reverse', 'nope']", 'test.toml:7:21: there is no section "nope"'),
        ("[[flank]]\nover = '1 up'\nrequires = '7 left'", 'test.toml:7:8: "up" is not a position'),
        ("[[flank]]\nrequires = '7 left'", 'test.toml:6:1: the key "over" is missing'),
        ("relays.a = 'signal.2.of'", 'test.toml:6:13: there is no contact "signal.2.of"; did you mean "signal.2.off"?'),
        ("relays.a = 'signal.2.tripped'", 'there is no contact "signal.2.tripped"'),
        ("relays.a = 'a and'", "test.toml:6:18: a contact is missing here"),
        ("relays.a = '(a or a'", "a bracket is still open"),
        ("relays.a = '" + "not " * 99 + "a'", "nested more than 30 deep"),
        ("relays.'=a' = 'true'", '"=a" cannot be a name'),
        ("inputs.a = 'field'\nrelays.a = 'true'", '"a" is an input too'),
    ],
)
def test_a_mistake_is_named_with_its_place(rest, message):
    assert message in mistakes_of(rest=rest)


def test_a_misspelt_key_is_one_mistake():
    with pytest.raises(BadInput) as raised:
        build_box(Source("t.toml", "name = 'x'\npaln = '| [A] |'"))
    assert str(raised.value) == 't.toml:2:1: nothing reads the key "paln"; did you mean "plan"?'


def test_keys_and_keywords_may_be_in_any_case():
    assert box_of(rest="PANEL = 'Domino'\n[Times]\nCancel = '10 S'").station.times.cancel == 10_000


def test_the_factor_shortens_every_time_but_the_vacancy_delay():
    rest = "times.factor = 0.1\nsignals.8.cancel = '30s'\nrelays.a = { coil = 'true', delay = '10s' }"
    station = box_of(rest=rest).station
    assert (station.times.cancel, station.times.overlap, station.times.point_travel) == (12_000, 6_000, 200)
    assert (station.signals["8"].cancel, station.relays[0].delay, station.times.vacancy) == (3_000, 1_000, 1_500)


def test_the_suspicious_is_warned_of():
    assert "test.toml:3:12: warning: no route runs over point 7" in warnings_of("line:w [A] (7 [B] 1> |\n(7 [C] |")
    assert "test.toml:3:19: warning: signal 1 has no route" in warnings_of("line:w [A] (7 [B] 1> |\n(7 [C] |")
    assert "leaves out section 1," in warnings_of(rest="signals.4.approach = 'WA'")
    assert warnings_of() == ""


def test_names_are_never_run_as_code():
    box = box_of("line:w [A] __import__;'\"> [{B}\\] |")
    signal = next(iter(box.station.signals))
    rig = play(box, "wait 1s")
    for contact in (f"signal.{signal}.button", "end.{B}\\.button"):
        rig.world.set(contact, True)
        rig.wait(100)
    assert rig.scan[f"signal.{signal}.off"]


def test_a_message_cannot_steer_the_terminal():
    assert "\x1b" not in mistakes_of(rest='"\\u001b[2J" = 1')


@pytest.mark.parametrize(
    ("text", "is_line"),
    [
        ("[Boxes]\na = 'a.toml'", True),
        ("'boxes'.a = 'a.toml'", True),
        ("[inputs]\nboxes = 'switch'", False),
        ("[boxes", False),
        pytest.param("\n" * 20_000 + "# boxes", False, id="blank lines"),
    ],
)
def test_a_line_is_told_from_a_station_by_its_own_key_boxes(tmp_path, text, is_line):
    (path := tmp_path / "some.toml").write_text(text)
    assert find_line_file(str(path)) == (path if is_line else None)


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        (
            "signals.4 = { shunt = true, overlap = '7T' }",
            "6:39: warning: this overlap does nothing, as trains run past",
        ),
        ("signals.2.overlap = '1T'", "this overlap does nothing, as no normal route ends at signal 2"),
        ("sections.1T.remembers = true", '6:10: warning: "remembers" does nothing, as section 1T is not plain'),
        ("sections.1.remembers = true\nroutes = [{ via = '1', barred = true }]", "as no route ends in section 1;"),
        (
            "flank = [{ over = '1 reverse', requires = '7 normal' }]\nlocks.1 = {}",
            "6:19: warning: this row does nothing, as no route runs over point 1 reverse",
        ),
    ],
)
def test_a_setting_that_does_nothing_is_warned_of(rest, message):
    assert message in warnings_of(rest=rest)


def test_the_same_settings_pass_where_they_do_something():
    rest = (
        "signals.4.overlap = '7T'\nsections.1.remembers = true\nflank = [{ over = '1 reverse', requests = '7 normal' }]"
    )
    assert "does nothing" not in warnings_of(rest=rest)


def test_a_station_gives_the_english_for_its_labels():
    assert box_of(rest="english.'Hek open' = 'gate open'").station.english == {"Hek open": "gate open"}


def test_a_lamp_may_lie_in_a_track():
    (lamp,) = (each for each in shipped("beverwijk").fittings if each.label == "hek spoor 8")
    assert lamp.section == "8"


@pytest.mark.parametrize(
    ("keys", "message"),
    [("section = 'WB'", 'there is no section "WB"'), ("section = 1, outside = true", "only a lamp on the panel")],
)
def test_a_lamp_lies_only_in_a_track_of_the_diagram(keys, message):
    assert message in mistakes_of(rest=f"lamps.gate = {{ lit = 'true', {keys} }}")


def _labels_in(value, key=""):
    if isinstance(value, dict):
        for inner, each in value.items():
            yield from _labels_in(each, "label" if key == "labels" else inner)
    elif key in ("label", "group"):
        yield value


@pytest.mark.parametrize("name", shipped_names(SHIPPED, STATION_FILE))
def test_a_shipped_station_has_the_english_for_just_its_dutch_labels(name):
    document = tomllib.loads((SHIPPED / name / STATION_FILE).read_text("utf-8"))
    english = document.pop("english", {})
    not_dutch = {"Hoogovens", "at Hoogovens", "supplies", "on the track"}
    assert set(english) == set(_labels_in(document)) - not_dutch
