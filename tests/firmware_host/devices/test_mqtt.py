"""The MQTT driver against Mosquitto, and what it believes of a broker."""

import socket
from contextlib import contextmanager
from dataclasses import replace

import pytest
from paho.mqtt import publish
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from firmware_host.devices.drivers.mqtt import MqttSettings, NodeReports
from firmware_host.devices.real_platform import RealPlatform
from interlocking.text.mistakes import BadInput
from tests.support.boxes import play, shipped
from tests.support.brokers import free_port, mosquitto
from tests.support.live import Listener, eventually, live
from tests.support.maps import map_of, rig_of

CODES = "red=Stop yellow=Approach green=Clear flashing-yellow=Restricting flashing-green=Slow Clear yellow-4=Approach"
MAST = f"signal.2.aspect,it,mast 0002,,,,,{CODES}"
TURNOUT = "point.1.ordered_reverse,it,turnout 1"


class Layout:
    """Other clients of a broker."""

    def __init__(self, folder):
        self.folder, self.port, self.listener = folder, free_port(), Listener()

    def say(self, topic, words, retain=False):
        publish.single(topic, words, retain=retain, hostname="127.0.0.1", port=self.port, qos=1)

    def node(self):
        """Gives a function for all that a node has heard since it connected."""
        heard, client = [], Client(CallbackAPIVersion.VERSION2)
        client.on_message = lambda _, __, each: heard.append((each.topic, each.payload.decode(), bool(each.retain)))
        client.connect("127.0.0.1", self.port)
        client.subscribe([("track/turnout/#", 0), ("track/signalmast/#", 0), ("end", 0)])

        def hear():
            client.publish("end", end := str(len(heard)))
            eventually(lambda: client.loop(0.05) or ("end", end, False) in heard)
            return heard

        hear()
        return hear

    def kept(self):
        return [topic for topic, _, was_kept in self.node()() if was_kept]

    def map(self, rows, keys="", top=""):
        device = f'[devices]\nit = {{ driver = "mqtt", broker = "127.0.0.1:{self.port}"{keys} }}'
        return map_of(self.folder, rows, devices=device, top=f'simulate = "*"\n{top}')

    @contextmanager
    def box(self, *parts):
        with live(
            shipped("kruisdorp"), replace(self.map(*parts), stale_after=10_000), self.listener, RealPlatform()
        ) as (
            running,
            _,
        ):
            yield running


@pytest.fixture
def layout(tmp_path):
    layout = Layout(tmp_path)
    with mosquitto(tmp_path, layout.port) as layout.broker:
        yield layout


def test_it_reads_and_writes_and_finds_its_broker_again(layout):
    rows = f"section.2.clear,it,sensor 2,low|point.1.detected_normal,it,closed 1|{TURNOUT}|{MAST}"
    layout.say("track/sensor/2", "INACTIVE", retain=True)
    heard = layout.node()
    with layout.box(rows, ', feedback = "back/", alive = "alive", alive_within = "1min"') as running:
        scan = running.scan
        eventually(lambda: ("track/signalmast/0002", "Stop; Lit; Unheld", False) in heard())
        layout.say("alive", "yes")
        layout.say("back/1", "CLOSED")
        eventually(lambda: ("track/turnout/1", "CLOSED", False) in heard())
        assert not scan["section.2.readable"], "a retained word was believed as something else was alive"
        layout.say("track/sensor/2", "INACTIVE", retain=True)
        eventually(lambda: scan["section.2.vacant"])
        layout.say("back/1", "UNKNOWN")
        eventually(lambda: not scan["point.1.lies_normal"])
        layout.broker.kill()
        eventually(lambda: not scan["section.2.readable"] and not scan["signal.2.writable"])
        with mosquitto(layout.folder, layout.port):
            eventually(lambda: layout.say("track/sensor/2", "INACTIVE") or scan["section.2.vacant"])


def test_a_node_that_reconnects_hears_no_old_command(layout):
    for topic, words in (("turnout/1", "THROWN"), ("turnout/99", "THROWN"), ("signalmast/0002", "Clear; Lit; Unheld")):
        layout.say(f"track/{topic}", words, retain=True)
    with layout.box(f"{TURNOUT}|{MAST}"):
        assert layout.kept() == ["track/turnout/99"]
        layout.say("track/turnout/1", "CLOSED", retain=True)
        eventually(lambda: layout.kept() == ["track/turnout/99"])


def test_a_command_from_jmri_to_a_point_is_told_and_undone(layout):
    heard = layout.node()
    with layout.box(TURNOUT, "", 'assume = { 1 = "10ms" }') as running:
        running.world.set("point.1.key_normal", True)
        eventually(lambda: running.scan["point.1.lies_normal"])
        layout.say("track/turnout/1", "THROWN", retain=True)
        commands = ["CLOSED", "THROWN", "", "THROWN", "CLOSED"]
        eventually(lambda: [each[1] for each in heard() if "turnout" in each[0]] == commands)
        eventually(lambda: any("point 1 has had a command from someone else" in each for each in layout.listener.notes))


@contextmanager
def box_that_may_only(folder, right):
    layout = Layout(folder)
    (rules := folder / "rules").write_text(f"topic {right} track/#\ntopic readwrite track/seinhuis/#\n")
    with mosquitto(folder, layout.port, f"allow_anonymous true\nacl_file {rules}"), layout.box(MAST) as running:
        yield running.scan, layout.listener.notes


def test_a_broker_that_drops_our_commands_is_a_failed_device(tmp_path):
    with box_that_may_only(tmp_path, "read") as (scan, notes):
        eventually(lambda: any('has failed: our command on "track/signalmast/0002" does not' in each for each in notes))
        assert not scan["signal.2.writable"]


def test_topics_that_we_may_only_write_work_and_what_that_leaves_open_is_told(tmp_path):
    with box_that_may_only(tmp_path, "write") as (scan, notes):
        eventually(lambda: scan["signal.2.writable"])
        eventually(lambda: any('we may write "track/signalmast/0002" but not read it' in each for each in notes))


def words_heard_by_nodes(broker):
    heard, obey = [], broker._obey
    broker._obey = lambda topic, words: (heard.append(words) if "turnout" in topic else None, obey(topic, words))
    return heard


def test_an_erasure_under_a_train_is_followed_by_what_the_node_was_last_told(tmp_path):
    rig = play(rig_of(tmp_path, TURNOUT, 'it = { driver = "mqtt", broker = "localhost" }'), "wait 1s; occupy 1T")
    heard = words_heard_by_nodes(broker := rig.platform.devices["it"])
    broker.relay("track/turnout/1", "THROWN", retain=True)
    play(rig, "wait 1s; wait 1s")
    assert heard == ["THROWN", "", "THROWN"]
    assert not broker.retained


def test_a_word_from_before_the_start_is_erased_and_told_but_not_repeated(tmp_path):
    rig = play(rig_of(tmp_path, TURNOUT, 'it = { driver = "mqtt", broker = "localhost" }'), "wait 1s; occupy 1T")
    heard = words_heard_by_nodes(broker := rig.platform.devices["it"])
    broker.retained["track/turnout/1"], broker.connected = "THROWN", False
    play(rig, "wait 100ms")
    broker.connected = True
    play(rig, "wait 1s; wait 1s")
    assert heard == ["", "CLOSED"], "only the way in which it is detected may follow"
    [note] = (each for each in rig.controller.notes if '"track/turnout/1" has been erased' in each)
    assert "an empty message, and must ignore it" in note


def test_small_messages_are_not_held_back(layout):
    client = RealPlatform().open(layout.map(TURNOUT).devices[0]).connect()
    assert client.socket().getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
    client.disconnect()


def test_a_kept_command_that_agreed_with_ours_does_not_outlive_the_next(tmp_path):
    rig = rig_of(tmp_path, TURNOUT, 'it = { driver = "mqtt", broker = "localhost" }')
    (broker := rig.platform.devices["it"]).relay("track/turnout/1", "CLOSED", retain=True)
    play(rig, "wait 1s; throw 1 reverse; wait 10s")
    broker.reconnect_nodes()
    assert broker.outputs["turnout 1"] == 1


def reports_after(steps, **keys):
    """Each step is a second later: a topic, with * if the broker had kept it, and its words; or a dash."""
    now = 0
    reports = NodeReports(MqttSettings(driver="mqtt", alive="alive", alive_within="2s", **keys), lambda: now)
    for step in steps.split(", "):
        now += 1000
        topic, _, words = step.replace("jmri", "track/$state").partition(" ")
        reports.hear(topic.rstrip("*"), words, was_kept=topic.endswith("*"))
    return reports


@pytest.mark.parametrize(
    ("steps", "keys", "believed"),
    [
        ("a* x, b x, alive y", {}, "b"),
        ("a x, -, -, -", {}, ""),
        ("a x, alive y, -, alive y, -, alive y", {}, "a"),
        ("a x, -, -, -, b x, alive y", {}, "b"),
        ("a x, a x, a x, b x, alive y, alive y, alive y", {}, "b"),
        ("a x, a z, a x, a x, alive y, alive y, alive y", {}, "a"),
        ("a x, alive offline", {}, ""),
        ("a x, alive* y, -, alive* y", {}, ""),
        ("a* x, b* x, alive y", {"one_node": True}, "ab"),
        ("a* x, alive* y", {"one_node": True}, ""),
        ("a* x, b x, -, -, -", {"trust_retained": True}, "ab"),
        ("a* x, b x, jmri lost", {"trust_retained": True}, ""),
        ("jmri* lost, a* x, b* x, b x, alive y, -, -, -", {"trust_retained": True}, "b"),
        ("jmri lost, b x, jmri lost", {"trust_retained": True}, ""),
        ("a* x, jmri lost, jmri", {"trust_retained": True}, "a"),
    ],
)
def test_a_word_is_believed_only_while_its_own_node_may_be_alive(steps, keys, believed):
    assert "".join(filter(reports_after(steps, **keys).believed, "ab")) == believed


@pytest.mark.parametrize(
    ("steps", "keys", "advice"),
    [
        ("a* x, alive y, alive y", {}, 'if all inputs are on the node that publishes "alive", write one_node = true'),
        ("a x, -, -, -, alive y", {}, "write one_node = true"),
        ("a* x, alive y, alive offline", {"one_node": True}, 'has left the last will "offline" on "alive"'),
        ("a* x, alive y, -, -, -", {"one_node": True}, 'there is no sign of life on "alive"'),
        ("a x, a x, a x, alive y, alive y, alive y", {}, "its node has ceased to repeat it"),
    ],
)
def test_the_advice_fits_the_reason_why_a_word_is_not_believed(steps, keys, advice):
    assert advice in reports_after(steps, **keys).doubt_about("a")


def test_one_node_needs_its_sign_of_life(tmp_path):
    with pytest.raises(BadInput, match="one_node needs the topic"):
        Layout(tmp_path).map(TURNOUT, ", one_node = true")
