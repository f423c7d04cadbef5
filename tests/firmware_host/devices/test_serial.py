"""C/MRI and DCC-EX: their bytes, their parsers under noise, and pyserial on a pty."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from firmware_host.devices.drivers._cmri import EmulatedCmriNode, frame, frames_in
from firmware_host.devices.drivers.dcc_ex.messages import messages_in
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.devices.registry import find_kind
from tests.support.boxes import play, shipped
from tests.support.live import Listener, eventually, live
from tests.support.maps import map_of, rig_of
from tests.support.ptys import port_with

NODE = 'node = { driver = "smini", port = "/dev/ttyUSB0" }'
DATA = st.lists(st.sampled_from([2, 3, 0x10, 0xFF]) | st.integers(0, 255), max_size=12).map(bytes)


@pytest.mark.parametrize(
    ("settings", "sent"),
    [
        ({"driver": "smini"}, "FF FF 02 41 49 4D 00 00 00 03"),
        ({"driver": "cpnode"}, "FF FF 02 41 49 43 00 00 00 00 10 02 10 02 FF FF FF FF FF FF 03"),
        ({"driver": "susic", "cards": ["in", "out", "out", "in", "out"]}, "FF FF 02 41 49 58 00 00 10 02 69 10 02 03"),
    ],
)
def test_a_node_is_initialised_as_jmri_does_it(settings, sent):
    assert frame(0, "I", find_kind(settings["driver"]).settings(**settings).initialisation()) == bytes.fromhex(sent)


@pytest.mark.parametrize("data", ["02 10 03 10 10", "10 02 10 03 10 10"], ids=["ArduinoCMRI", "cpNode"])
def test_a_reply_is_read_whether_or_not_it_escapes_stx(data):
    assert list(frames_in(bytes.fromhex(f"FF FF 02 43 52 {data} 03"))) == [(2, "R", b"\x02\x03\x10")]


@given(st.integers(0, 127), DATA, st.binary(max_size=30).filter(lambda noise: b"\xff\x02" not in noise))
@pytest.mark.soak
def test_a_frame_is_found_behind_noise(node, data, noise):
    assert list(frames_in(noise + frame(node, "R", data))) == [(node, "R", data)]


@given(DATA, DATA, st.data())
def test_a_cut_frame_never_passes_for_other_inputs_of_the_same_length(first, second, draw):
    whole = frame(0, "R", first)
    cut = whole[: draw.draw(st.integers(0, len(whole) - 1))]
    assert list(frames_in(cut)) == []
    heard = frames_in(cut + frame(0, "R", second))
    assert all(data == second for *head, data in heard if head == [0, "R"] and len(data) == len(second))


def test_a_flipped_bit_in_one_reply_is_not_believed(tmp_path):
    rig = play(rig_of(tmp_path, "section.1T.clear,node,1,high", NODE), "occupy 1T")
    rig.platform.lines["/dev/ttyUSB0"].damage = lambda _: frame(0, "R", b"\x01\0\0")
    rig.cycle()
    assert not rig.scan["section.1T.clear"]


NOISE = st.sampled_from(["<* a <Q 1> b *>", '<m "<q 2>">', "<Q 9", "<", "\n", "\xff\x00", "<* x\n<Q 3> *>", "12> "])
SENSORS = st.tuples(st.sampled_from("Qq"), st.integers(10, 999).map(str))


@given(st.lists(st.tuples(st.lists(NOISE, max_size=3), SENSORS)))
def test_sensors_are_heard_among_diagnostics_noise_and_cut_messages(parts):
    text = "".join("".join(f"{each}\n" for each in noise) + f"<{state} {name}>" for noise, (state, name) in parts)
    heard = [tuple(words) for words in messages_in(text.encode("latin-1")) if words[:1] in (["Q"], ["q"])]
    assert heard == [sensor for _, sensor in parts]


@given(st.binary(max_size=200))
def test_the_dcc_ex_parser_finds_its_feet_after_any_noise(noise):
    assert list(messages_in(noise + b"\n" * 310 + b"<Q 7>"))[-1] == ["Q", "7"]


def test_a_sensor_that_the_command_station_does_not_name_is_unknown(tmp_path):
    rig = rig_of(
        tmp_path,
        "section.1T.clear,dcc,sensor 1,low|section.2.clear,dcc,sensor 2,low",
        'dcc = { driver = "dcc-ex", port = "x" }',
    )
    del rig.platform.devices["dcc"].inputs["sensor 1"]
    play(rig, "wait 1s; expect relay section.1T.vacant off; expect section 2 vacant")


def test_a_node_on_a_real_port_that_answers_late_is_taken_up_unaided(tmp_path):
    node, listener = EmulatedCmriNode(0, 3), Listener()
    node.connected, node.inputs["input 9"] = False, True
    with port_with(lambda data: node.hear(data) if node.connected else b"") as [port]:
        rows = "section.1T.clear,node,9,high|signal.2.lamp.red,node,10"
        io_map = map_of(tmp_path, rows, devices="[devices]\n" + NODE.replace("/dev/ttyUSB0", port))
        with live(shipped("kruisdorp"), replace(io_map, stale_after=10_000), listener, RealPlatform()) as (running, _):
            eventually(lambda: any("it does not answer" in note for note in listener.notes))
            node.connected = True
            eventually(lambda: running.scan["section.1T.vacant"] and node.outputs.get("output 10"))
        eventually(lambda: not node.outputs["output 10"])
