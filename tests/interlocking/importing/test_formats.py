"""Small files of our own, for what the public ones lack."""

import gzip
import re
import tomllib
from contextlib import suppress

import pytest

from interlocking.build import build_box
from interlocking.importing.reader import import_layout
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.command import seinhuis


def imported(text):
    return build_box(Source("test", import_layout("test", text.encode()).text))


def routes_of(text):
    return {
        (route.id, *(f"{name} {lie}" for name, lie in sorted(route.points.items())))
        for route in imported(text).table.routes
    }


def jmri(piece, beans=""):
    """Four tracks from the edge of the panel to legs A to D, with masts at A and B."""
    tracks = "".join(
        f'<tracksegment ident="T{leg}" blockname="{leg} block" connect1name="X" type1="SLIP_A"'
        f' connect2name="{leg}" type2="POS_POINT"/>'
        f'<positionablepoint ident="{leg}" type="EDGE_CONNECTOR" x="{x}" y="{y}" connect1name="T{leg}"/>'
        for leg, x, y in (("a", 0, 0), ("b", 0, 40), ("c", 200, 40), ("d", 200, 0))
    )
    tag, _, rest = piece.partition(" ")
    attributes, _, inside = rest.partition(">")
    legs = 'connectaname="Ta" connectbname="Tb" connectcname="Tc" connectdname="Td" xcen="100" ycen="20"'
    masts = "<signalAMast>A</signalAMast><signalBMast>B</signalBMast>"
    panel = f'<{tag} ident="X" blockname="middle" {legs} {attributes}>{masts}{inside}</{tag}>{tracks}'
    return f'<layout-config>{beans}<LayoutEditor name="Club">{panel}</LayoutEditor></layout-config>'


CROSSED, OVER = 'xa="80" ya="10" xb="80" yb="30"', 'xb="130" yb="10" xc="130" yc="30"'
MOTORS = "<turnout>1</turnout><turnoutB>2</turnoutB>"


def states(*rows):
    ways = zip(("A-C", "A-D", "B-D"), rows, strict=True)
    return (
        "<states>"
        + "".join(f"<{way}><turnout>{a}</turnout><turnoutB>{b}</turnoutB></{way}>" for way, (a, b) in ways)
        + "</states>"
    )


@pytest.mark.parametrize(
    ("piece", "routes"),
    [
        (f"levelxing {CROSSED}", {("A-c",), ("B-d",)}),
        (
            f'layoutSlip slipType="DOUBLE_SLIP" {CROSSED}>{MOTORS}{states("22", "24", "44")}',
            {
                ("A-c", "1 normal", "2 normal"),
                ("A-d", "1 normal", "2 reverse"),
                ("B-c", "1 reverse", "2 normal"),
                ("B-d", "1 reverse", "2 reverse"),
            },
        ),
        (
            f'layoutSlip slipType="7" {CROSSED}>{MOTORS}{states("24", "44", "42")}',
            {("A-c", "1 normal"), ("A-d", "1 reverse", "2 reverse"), ("B-d", "2 normal")},
        ),
        (
            f'layoutturnout type="DOUBLE_XOVER" turnoutname="9" {OVER}',
            {
                (way, f"9A/9B/9C/9D {lie}")
                for way, lie in (("A-b", "normal"), ("A-c", "reverse"), ("B-a", "normal"), ("B-d", "reverse"))
            },
        ),
        (
            f'layoutturnout type="RH_XOVER" turnoutname="9" {OVER}',
            {("A-b", "9 normal"), ("A-c", "9 reverse"), ("B-a", "9 normal")},
        ),
    ],
)
def test_jmris_crossed_tracks(piece, routes):
    assert routes_of(jmri(piece)) == routes


def test_jmris_addresses_become_a_wiring_list_and_nothing_is_overwritten(tmp_path):
    beans = """
    <sensors class="jmri.jmrix.cmri.serial.configurexml.SerialSensorManagerXml">
      <sensor inverted="true"><systemName>CS2005</systemName><userName>on a</userName></sensor></sensors>
    <sensors class="jmri.jmrix.mqtt.configurexml.MqttSensorManagerXml">
      <sensor><systemName>MSmid</systemName></sensor></sensors>
    <turnouts class="jmri.jmrix.cmri.serial.configurexml.SerialTurnoutManagerXml">
      <turnout><systemName>CT1B70</systemName><userName>9</userName></turnout></turnouts>
    <layoutblocks>
      <layoutblock occupancysensor="on a" occupiedsense="2"><userName>a block</userName></layoutblock>
      <layoutblock occupancysensor="MSmid" occupiedsense="2"><userName>middle</userName></layoutblock></layoutblocks>"""
    (source := tmp_path / "panel.xml").write_text(
        jmri(f'layoutturnout type="5" turnoutname="9" {OVER}', beans), "utf-16"
    )
    seinhuis("import", source, "--out", out := tmp_path / "club.toml")
    assert sorted((tmp_path / "club-io/wiring.csv").read_text().splitlines()[1:]) == [
        "point.9.ordered_reverse,node1,output 70,high,",
        "section.a_block.clear,node2,input 5,high,",
        "section.middle.clear,broker,sensor mid,low,",
    ]
    assert "2 inputs and 1 output on 3 devices" in seinhuis("check", out, "--io", tmp_path / "club-io")
    out.write_text("mine")
    assert "--force" in seinhuis("import", source, "--out", out, status=2)
    assert out.read_text() == "mine"


def railml(kind):
    def track(name, begin, end, inside="", signals=""):
        topology = f'<trackBegin pos="0">{begin}</trackBegin><trackEnd pos="900">{end}</trackEnd>'
        topology = f"<trackTopology>{topology}<connections>{inside}</connections></trackTopology>"
        return f'<track id="{name}">{topology}<ocsElements><signals>{signals}</signals></ocsElements></track>'

    crossing = f'<crossing id="9" pos="500" type="{kind}"><connection id="o" ref="o2" orientation="outgoing"/>'
    crossing += '<connection id="i" ref="i2" orientation="incoming"/></crossing>'
    signals = '<signal id="2" pos="300" dir="up" type="main"/><signal id="V2" pos="9" dir="up" type="distant"/>'
    tracks = track("1", '<openEnd id="a"/>', '<openEnd id="b"/>', crossing, signals)
    tracks += track("2", '<openEnd id="c"/>', '<connection id="i2" ref="i"/>') + track(
        "3", '<openEnd id="d"/>', '<connection id="o2" ref="o"/>'
    )
    return f'<railml xmlns="http://www.railml.org/schemas/2013"><infrastructure><tracks>{tracks}</tracks></infrastructure></railml>'


def test_railmls_crossings():
    assert routes_of(railml("doubleSwitchCrossing")) == {("2-b", "9 normal"), ("2-d", "9 reverse")}
    assert routes_of(railml("simpleSwitchCrossing")) == {("2-b",)}
    notes = " ".join(import_layout("test", railml("simpleSwitchCrossing").encode()).notes)
    assert ("a plain diamond for a single slip" in notes, "distant signals (1)" in notes) == (True, True)


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        ('pos="300"', 'pos="3000"', "Assumed the end of its track for what lies beyond that: 2."),
        ('pos="500"', 'pos="-1"', "Assumed the end of its track for what lies beyond that: 9."),
        ("<crossing ", '<switch id="77" pos="9"/><crossing ', "plain track for a switch without a connection: 77."),
        ("<tracks>", '<tracks><track id="4"/>', "tracks without a topology (1)"),
    ],
)
def test_what_railml_misplaces_is_told(old, new, note):
    assert note in " ".join(import_layout("test", railml("simpleCrossing").replace(old, new).encode()).notes)


def imspoor_5():
    def switch(name, normal):
        passages = "".join(f'<Passage puic="{name}{side}" sideTag="{side}"/>' for side in "VLR")
        jumpers = "".join(
            f'<Jumper fromIndex="0" toIndex="{port}"><PassageRefs>{name}V {name}{side}</PassageRefs></Jumper>'
            for port, side in ((1, "R"), (2, "L"))
        )
        mechanism = f'<SwitchMechanism puic="m{name}" name="{name}" normalPosition="{normal}"/>'
        node = f'<MicroNode junctionRef="w{name}"><Jumpers>{jumpers}</Jumpers></MicroNode>'
        return f'<SingleSwitch puic="w{name}">{mechanism}{passages}</SingleSwitch>{node}'

    def at(tag, key, connection, measure, more=""):
        place = f'<RailConnectionInfo railConnectionRef="{connection}" atMeasure="{measure}" direction="Downstream"/>'
        return f'<{tag} puic="{key}" name="{key}" {more}>{place}</{tag}>'

    ends = [("a", 0, "w1", 0), ("w1", 2, "b", 0), ("w1", 1, "w3", 1), ("c", 0, "w3", 2), ("w3", 0, "d", 0)]
    parts = [switch("1", "Left"), switch("3", "Left"), *(f'<TrackEnd puic="{end}" name="{end}"/>' for end in "abcd")]
    for number, (start, port, end, far) in enumerate(ends):
        nodes = f'<FromMicroNode nodeRef="{start}" portIndex="{port}"/><ToMicroNode nodeRef="{end}" portIndex="{far}"/>'
        parts.append(f'<MicroLink railConnectionRef="c{number}">{nodes}</MicroLink>')
    parts += [
        at("Signal", "2", "c0", 100, 'signalType="Controlled"'),
        *(at("InsulatedJoint", f"j{n}", f"c{n}", 109) for n in range(3)),
    ]
    parts += ['<TrackCircuit name="1T"><InsulatedJointRefs>j0 j1 j2</InsulatedJointRefs></TrackCircuit>']
    parts += ['<FlankProtectionConfiguration switchMechanismRef="m1" position="Left">']
    parts += ['<MandatoryFlankProtection switchMechanismRef="m3" position="Left"/></FlankProtectionConfiguration>']
    return f'<ImSpoor imxVersion="5.0.0"><Situation>{"".join(parts)}</Situation></ImSpoor>'


def test_imspoor_5_brings_its_sections_and_flank_rules():
    box = imported(imspoor_5())
    straight = box.table.between("2", "b")[0]
    assert (straight.sections[0], straight.points, straight.flank) == ("1T", {"1": "normal"}, {"3": "normal"})
    assert box.station.plan.machines["1"].reverse_hand == "right"
    assert import_layout("test", gzip.compress(imspoor_5().encode())).text == box.source.text


def test_a_mechanism_without_an_id_is_a_point_that_no_rule_can_name():
    text = imspoor_5().replace('SwitchMechanism puic="m3"', "SwitchMechanism")
    assert set(imported(text).station.plan.points) == {"1", "3"}
    assert "flank rules for points that are not in the file (1)" in import_layout("test", text.encode()).notes[-1]


def test_names_that_cannot_stand_in_a_plan_are_changed_and_told():
    text = railml("simpleCrossing").replace('signal id="2"', 'signal id="2" name="\'\'\'[x] #&#10;y="')
    assert "x_y for" in " ".join(import_layout("test", text.encode()).notes)
    assert list(imported(text).station.plan.signals) == ["x_y"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "it is empty"),
        (b"hello", "its format is unknown"),
        (b"\x89PNG\0\0\0\0", "not a text file"),
        (b"PK\x03\x04", "zip archive"),
        (gzip.compress(b"<a/>", mtime=0)[:-9], "gzip packing is damaged"),
        (b"<svg/>", "XML of another kind"),
        (railml("x").encode()[:-30], "XML is damaged"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><railml>&b;</railml>', "declares entities"),
        (b'<railML version="3.1"/>', "it is railML 3"),
        (railml("x").replace('pos="500"', 'pos="far"').encode(), 'has "far" for pos'),
        (railml("x").replace('ref="i"', 'ref="o"').encode(), "does not refer back"),
        (b"<layout-config/>", "without a Layout Editor panel"),
        (jmri(f"levelxing {CROSSED}").replace('connect1name="Ta"', "").encode(), "track segment Ta"),
        (b'<Furniture imxVersion="12.0.0"/>', "name the SignalingDesign file"),
        (imspoor_5().replace('Switch puic="w3"', 'Switch puic="x"').encode(), 'switch "w3", which is not in the file'),
        (b'{"trackItems": ', "JSON is damaged"),
        (b'{"a": 1}', "no TS2 simulation"),
        (b'{"trackItems": {"1": {"__type__": "LineItem", "nextTiId": 7}}}', "item 1 leads to 7"),
        (b"module a layout b.up -- c.stem end end", "b, which is not declared"),
    ],
)
def test_a_damaged_or_foreign_file_gets_its_cause(data, cause):
    with pytest.raises(BadInput, match=cause):
        import_layout("test", data)


def test_no_text_of_the_source_becomes_a_line_of_the_station():
    for text in (imspoor_5(), railml("simpleCrossing"), jmri(f'layoutturnout type="5" turnoutname="9" {OVER}')):
        for value in set(re.findall(r'="([^"]+)"', text)):
            with suppress(BadInput):
                written = import_layout(
                    "test", text.replace(f'="{value}"', f'="{value}&#10;x = 1 #&#127;"').encode()
                ).text
                assert "x" not in tomllib.loads(written), value
    written = import_layout("test", imspoor_5().replace("5.0.0", "5&#10;x = 1").encode()).text
    assert written.startswith("# Imported from IMSpoor 5\\nx = 1.\n")


def test_an_unprintable_address_is_left_out():
    beans = """<turnouts class="jmri.jmrix.mqtt.x"><turnout systemName="MTa&#127;" userName="9"/></turnouts>"""
    converted = import_layout("test", jmri(f'layoutturnout type="5" turnoutname="9" {OVER}', beans).encode())
    assert (converted.layout.addresses, "unprintable characters: MTa" in converted.notes[-1]) == ([], True)
