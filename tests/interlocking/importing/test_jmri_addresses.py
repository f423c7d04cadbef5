"""An address comes with the meaning that it has in JMRI, or is left unwired with a note that names it."""

import tomllib
from typing import NamedTuple

import pytest

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.reader import load_io_map
from interlocking.build import load_box
from tests.support.boxes import play
from tests.support.command import command
from tests.support.maps import watch_pins

MANAGERS = {"C": "cmri.serial", "M": "mqtt", "D": "dccpp", "L": "loconet", "I": "internal"}
PLAIN, CROSSOVER = 'type="RH_TURNOUT" turnoutname="7"', 'type="RH_XOVER" turnoutname="7" secondturnoutname="8"'
TWO_BITS, SOLENOID = 'numBits="2"', 'numBits="2" controlType="1"'
TWO_SENSORS = 'feedback="TWOSENSOR" sensor1="CS1" sensor2="CS2"'


def bean(system_name, user_name="", attributes=""):
    tag = {"S": "sensor", "T": "turnout", "L": "light"}[system_name[1:].lstrip("0123456789")[0]]
    names = f"<systemName>{system_name}</systemName><userName>{user_name}</userName>"
    return f'<{tag}s class="jmri.jmrix.{MANAGERS[system_name[0]]}.Xml"><{tag} {attributes}>{names}</{tag}></{tag}s>'


def block(name, sensor, sense="2"):
    attributes = f'userName="{name}" occupancysensor="{sensor}" occupiedsense="{sense}"'
    return f"<layoutblocks><layoutblock {attributes}/></layoutblocks>"


def head(kind, name="H", **lamps):
    outputs = "".join(f'<turnoutname defines="{colour}">{turnout}</turnoutname>' for colour, turnout in lamps.items())
    attributes = f'class="jmri.implementation.configurexml.{kind}SignalHeadXml" systemName="IH9" userName="{name}"'
    return f"<signalheads><signalhead {attributes}>{outputs}</signalhead></signalheads>"


def mast(kind, system_name):
    attributes = f'class="jmri.{kind}SignalMastXml" systemName="{system_name}" userName="H"'
    return f"<signalmasts><signalmast {attributes}/></signalmasts>"


def junction(ident, attributes, signal=""):
    """A turnout or crossover, with a track from each leg to the edge of the panel."""
    legs = "abcd" if "XOVER" in attributes else "abc"
    joined = " ".join(f'connect{leg}name="{ident}{leg}"' for leg in legs)
    tracks = "".join(
        f'<tracksegment ident="{ident}{leg}" blockname="{ident}{leg}"/><positionablepoint ident="to{ident}{leg}"'
        f' type="EDGE_CONNECTOR" x="{x}" y="{y}" connect1name="{ident}{leg}"/>'
        for leg, x, y in zip(legs, (0, 200, 200, 0), (0, 0, 40, 40), strict=False)
    )
    place = f'xcen="100" ycen="5" xb="130" yb="0" xc="130" yc="30" blockname="{ident}"'
    return f'<layoutturnout ident="{ident}" {attributes} {place} {joined} signala1name="{signal}"/>{tracks}'


class Imported(NamedTuple):
    rows: list[str]
    unwired: str
    said: str
    io: dict


@pytest.fixture
def imported(tmp_path, monkeypatch):
    """There is always a map, as a node of its own has the detector of section Xa."""
    monkeypatch.chdir(tmp_path)

    def run(*beans, point=PLAIN, more="", ends="EDGE_CONNECTOR"):
        tables = "".join([*beans, bean("CS9001"), block("Xa", "CS9001")])
        panel = f'<LayoutEditor name="Club">{junction("X", point, "H")}{more}</LayoutEditor>'
        panel = panel.replace("EDGE_CONNECTOR", ends)
        (tmp_path / "panel.xml").write_text(f"<layout-config>{tables}{panel}</layout-config>")
        said = command("import panel.xml --out .")
        rows = (tmp_path / "station-io/wiring.csv").read_text().splitlines()[1:]
        return Imported(
            [row.rstrip(",") for row in rows if ",node9," not in row],
            "\n".join(line for line in said.splitlines() if line.startswith("Left unwired")),
            said,
            tomllib.loads((tmp_path / "station-io/io.toml").read_text()),
        )

    return run


def check(status=0):
    return command("check . --io station-io", status)


@pytest.mark.parametrize(
    ("name", "attributes", "rows"),
    [
        ("CT1", "", ["reverse,node0,output 1,high"]),
        ("CT3B7", 'inverted="true"', ["reverse,node3,output 7,low"]),
        ("CT1", TWO_BITS, ["reverse,node0,output 1,high", "normal,node0,output 2,high"]),
        ("CT1", f'{TWO_BITS} inverted="true"', ["reverse,node0,output 1,low", "normal,node0,output 2,low"]),
        ("CT1", SOLENOID, ["normal,node0,output 1,high,pulse", "reverse,node0,output 2,high,pulse"]),
        ("CT1", f'{SOLENOID} inverted="true"', ["normal,node0,output 1,low,pulse", "reverse,node0,output 2,low,pulse"]),
        ("MTyard", "", ["reverse,broker,turnout yard,high"]),
        ("MTyard", 'inverted="true" feedback="MONITORING"', ["reverse,broker,turnout yard,low"]),
        ("DT12", 'feedback="DIRECT"', ["reverse,station,accessory 12,high"]),
        ("DT12", 'feedback="BSTURNOUT" inverted="true"', ["reverse,station,turnout 12,low"]),
        ("DT12", 'feedback="BSOUTPUT"', ["reverse,station,output 12,low"]),
    ],
)
def test_a_motor_is_driven_as_jmri_drives_it(imported, name, attributes, rows):
    result = imported(bean(name, "7", attributes))
    assert result.rows == [f"point.7.ordered_{row}" for row in rows]
    assert result.unwired == ""
    assert "Detection is assumed, and a jam goes unseen, at point 7" in check()


@pytest.mark.parametrize(("continuing", "line"), [("2", "toXb"), ("4", "toXc")])
def test_a_solenoids_first_coil_closes_it_and_is_not_fed_for_ever(imported, continuing, line):
    imported(bean("CT1", "7", SOLENOID), point=f'{PLAIN} continuing="{continuing}"')
    box = load_box(".")
    rig = EmulatedRig(box, load_io_map(box, "station-io"))
    rig.get_ready()
    coils = {wire.pin_name: wire.name for wire in rig.controller.io_map.wires}
    assert box.table.between("H", line)[0].points == {"7": "normal"}
    rig.world.set("point.7.key_normal", True)
    seen = watch_pins(rig, 1000, coils["output 1"], coils["output 2"])
    assert set(seen) == {(True, False), (False, False)}
    assert seen[-1] == (False, False)
    play(rig, f"route H {line}; wait 5s; expect signal H proceed")


@pytest.mark.parametrize(
    ("name", "attributes"),
    [
        ("CT1", 'controlType="1"'),
        ("CT1", 'numBits="2" controlType="2"'),
        ("CT1", 'numBits="3"'),
        ("CT1000", ""),
        ("CT200001", ""),
        ("MTa b", ""),
        ("DT2045", ""),
        ("DT5", 'feedback="NEW"'),
        ("LT5", ""),
        ("IT5", ""),
    ],
)
def test_a_point_that_is_not_understood_is_named_and_not_taken_to_lie_right(imported, name, attributes):
    result = imported(bean(name, "7", attributes))
    assert result.rows == []
    assert f"{name} (7)" in result.unwired
    assert "The map is refused until these have a pin in wiring.csv" in result.said
    assert "neither wired nor simulated: point.7.detected_normal, point.7.detected_reverse;" in check(status=2)


def test_the_advice_for_trying_such_a_map_works(imported, tmp_path):
    imported(bean("LT5", "7"))
    path = tmp_path / "station-io/io.toml"
    path.write_text(path.read_text().replace('# "point', '"point'))
    assert "IO map: 1 input and 0 outputs" in check()


def test_a_point_without_a_turnout_takes_none_that_is_called_as_its_id(imported):
    result = imported(bean("CT1", "X"), point='type="RH_TURNOUT"')
    assert result.rows == []
    assert "CT1 (X)" in result.unwired


@pytest.mark.parametrize(
    ("attributes", "opposed", "rows"),
    [
        (TWO_BITS, "false", ["reverse,node0,output 3,high", "normal,node0,output 4,high"]),
        (SOLENOID, "true", ["reverse,node0,output 3,high,pulse", "normal,node0,output 4,high,pulse"]),
        ("", "true", ["reverse,node0,output 3,low"]),
    ],
)
def test_a_crossovers_second_motor_is_driven(imported, attributes, opposed, rows):
    point = f'{CROSSOVER} secondturnoutinverted="{opposed}"'
    result = imported(bean("CT1", "7", TWO_BITS), bean("CT3", "8", attributes), point=point)
    assert result.rows[2:] == [f"point.7.ordered_{row}" for row in rows]
    check()


@pytest.mark.parametrize(
    ("second", "more"), [(bean("LT3", "8"), ""), ("", ""), (bean("CT2", "8"), ""), (bean("CT3", "8"), 'continuing="4"')]
)
def test_no_crossover_is_half_wired(imported, second, more):
    result = imported(bean("CT1", "7", TWO_BITS), second, point=f"{CROSSOVER} {more}")
    assert result.rows == []
    assert "CT1 (7) and " in result.unwired
    assert "point.7.detected_normal" in check(status=2)


def test_a_second_turnout_that_is_a_point_of_the_panel_is_driven_once(imported):
    other = junction("Y", 'type="LH_TURNOUT" turnoutname="8"')
    result = imported(bean("CT1", "7"), bean("CT2", "8"), point=f'{PLAIN} secondturnoutname="8"', more=other)
    assert result.rows == ["point.7.ordered_reverse,node0,output 1,high", "point.8.ordered_reverse,node0,output 2,high"]
    assert "worked by itself: 8 with 7" in result.said


def test_two_connections_with_one_node_number_stay_apart(imported):
    result = imported(bean("CT1", "7"), bean("C2T1", "8"), point=CROSSOVER)
    assert [row.split(",")[1] for row in result.rows] == ["node0", "node0_C2"]
    assert result.io["devices"]["node0"]["port"] != result.io["devices"]["node0_C2"]["port"]
    check()


def test_two_sensors_are_the_detection_whether_or_not_the_turnout_is_inverted(imported):
    sensors = bean("CS1"), bean("CS2", attributes='inverted="true"')
    result = imported(bean("CT1", "7", f'{TWO_SENSORS} inverted="true"'), *sensors)
    assert result.rows[1:] == [
        "point.7.detected_reverse,node0,input 1,high",
        "point.7.detected_normal,node0,input 2,low",
    ]
    assert "Detection is assumed" not in check()


@pytest.mark.parametrize(
    ("feedback", "point"),
    [
        ('feedback="ONESENSOR" sensor1="CS1"', PLAIN),
        (TWO_SENSORS.replace("TWOSENSOR", "DIRECT"), PLAIN),
        (TWO_SENSORS.replace("CS2", "LS2"), PLAIN),
        (TWO_SENSORS, CROSSOVER),
    ],
)
def test_feedback_that_proves_only_a_part_is_no_detection(imported, feedback, point):
    result = imported(bean("CT1", "7", feedback), bean("CT2", "8"), *map(bean, ("CS1", "CS2", "LS2")), point=point)
    assert [row for row in result.rows if "detected" in row] == []
    assert "CS1" in result.unwired
    assert "Detection is assumed" in check()


@pytest.mark.parametrize(
    ("name", "pin"), [("CS4", "node0,input 4"), ("MS4", "broker,sensor 4"), ("DS4", "station,sensor 4")]
)
@pytest.mark.parametrize(
    ("inverted", "sense", "active"),
    [("false", "2", "low"), ("true", "2", "high"), ("false", "4", "high"), ("true", "4", "low")],
)
def test_a_detector_keeps_its_sense(imported, name, pin, inverted, sense, active):
    result = imported(bean(name, "eye", f'inverted="{inverted}"'), block("X", "eye", sense))
    assert result.rows == [f"section.X.clear,{pin},{active}"]


def test_a_block_may_have_its_sensor_from_jmris_own_table(imported):
    in_table = '<blocks><block userName="X"><occupancysensor>CS4</occupancysensor></block></blocks>'
    assert imported(bean("CS4"), block("X", ""), in_table).rows == ["section.X.clear,node0,input 4,low"]


@pytest.mark.parametrize(("sensor", "sense"), [("LS4", "2"), ("CS4", "1"), ("CS5", "2")])
def test_a_real_detector_that_is_left_unwired_is_not_simulated_as_clear(imported, sensor, sense):
    result = imported(bean("CT1", "7"), bean("LS4"), bean("CS4"), block("X", sensor, sense))
    assert f"{sensor} of X" in result.unwired
    assert "neither wired nor simulated: section.X.clear;" in check(status=2)


def test_a_detector_of_two_blocks_is_read_by_one_and_the_other_is_not_simulated(imported):
    result = imported(bean("CT1", "7"), block("X", "CS9001"))
    assert "CS9001 of X" in result.unwired
    assert "neither wired nor simulated: section.X" in check(status=2)


LAMPS = {"green": "CT11", "yellow": "CT12", "red": "CT13"}
LAMP_TURNOUTS = bean("CT11"), bean("CT12"), bean("CT13", attributes='inverted="true"'), bean("CT14")


@pytest.mark.parametrize(
    "signal",
    [
        head("TripleTurnout", **LAMPS),
        head("QuadOutput", **LAMPS, lunar="CT14"),
        head("TripleTurnout", "top", **LAMPS) + mast("SignalHead", "IF$shsm:basic:two-searchlight(top)(low)"),
    ],
)
def test_a_head_with_a_lamp_for_each_colour_is_wired(imported, signal):
    result = imported(signal, *LAMP_TURNOUTS)
    assert "signal.H.lamp.green,node0,output 11,high" in result.rows
    assert "signal.H.lamp.red,node0,output 13,low" in result.rows
    assert "signal.H.lamp.yellow,node0,output 12,high" in result.rows
    assert "CT14" in result.unwired


def test_a_lamp_that_its_signal_never_lights_is_named(imported):
    result = imported(
        head("TripleTurnout", **LAMPS | {"green": "CT13", "red": "CT11"}), *LAMP_TURNOUTS, ends="END_BUMPER"
    )
    assert "the station has no signal.H.lamp.green: CT13. It is inverted, and so is on" in result.unwired


@pytest.mark.parametrize(
    ("signal", "named"),
    [
        (head("DoubleTurnout", green="CT11", red="CT13"), "IH9 (H) and CT11 and CT13"),
        (head("TripleOutput", green="CT11", blue="CT12", red="CT13"), "IH9 (H) and CT11"),
        (head("SingleTurnout", aspect="CT11"), "IH9 (H) and CT11"),
        (head("Dcc"), "IH9 (H)"),
        (head("TripleTurnout", **LAMPS | {"red": "CT20"}) + bean("CT20", "", SOLENOID), "CT20"),
        (head("TripleTurnout", **LAMPS | {"red": "CT20"}) + bean("CT20", "", 'controlType="1"'), "CT20"),
        (head("TripleTurnout", **LAMPS | {"red": "LT20"}) + bean("LT20"), "LT20"),
        (head("TripleTurnout", **LAMPS) + mast("Mqtt", "IF$mqm:basic:one-searchlight($1)"), "IF$mqm"),
    ],
)
def test_any_other_head_is_left_unwired_as_a_whole(imported, signal, named):
    result = imported(signal, *LAMP_TURNOUTS)
    assert result.rows == []
    assert named in result.unwired
    assert "Wire or disconnect these before you run: CT13." in result.said


def test_an_address_that_nothing_on_the_panel_uses_is_named_in_both_files(imported, tmp_path):
    imported(bean("CT1", "7"), bean("CL5", "street"), bean("CS6"), bean("CT7"), bean("IS1"))
    for name in ("station.toml", "station-io/io.toml"):
        assert "of this station: CS6, CT7, CL5 (street)." in (tmp_path / name).read_text()


def test_the_notes_speak_only_of_what_the_file_has(imported):
    said = imported().said
    assert "Assumed the ports and the kind of each C/MRI node, which" in said
    assert "broker" not in said


def test_what_is_simulated_is_named(imported):
    result = imported()
    assert "section.Xb.clear" in result.io["simulate"]
    assert f"wire it before trains run: {', '.join(result.io['simulate'])}." in result.said


def test_a_point_with_the_name_of_its_missing_turnout_is_named_once(imported):
    assert imported(point='type="RH_TURNOUT" turnoutname="P1"').unwired.endswith("that it needs: P1.")
