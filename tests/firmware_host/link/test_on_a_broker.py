"""Boxes in processes of their own, joined by a real Mosquitto."""

import os
import re
import signal
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from paho.mqtt import publish, subscribe

from tests.support.brokers import free_port, mosquitto
from tests.support.command import seinhuis, seinhuis_process
from tests.support.lines_of_boxes import write_line
from tests.support.live import eventually
from tests.support.programs import need
from tests.support.served import served, talk

OURS, THEIRS = 'direction = "ours"', 'direction = "theirs"'
LINES = Path(__file__).parents[3] / "interlocking/lines"


def has_said(box, words, times=1):
    return eventually(lambda: "".join(box.said).count(words) >= times, patience=200)


def is_on(box, relay):
    """Asks from a process of its own, whose start lets the web server catch up with what the console has said."""
    answer = seinhuis_process("why", box.station, "relay", relay, "--port", box.port, "--relays")
    return f"{relay} is up" in answer


@contextmanager
def box_of(line, name, broker, *options, env=None):
    with served(line, "--box", name, "--broker", broker, *options, env=env) as box:
        box.station = Path(line).with_name(f"{name}.toml")
        yield box


@pytest.mark.soak
def test_a_train_runs_to_ijmuiden_and_back_and_one_over_the_left_hand_track(tmp_path):
    scenarios = LINES / "kennemerland/scenarios"
    after_it = "uitgeest: remove 2\nuitgeest: await relay line.Beverwijk-RS.in.empty on\nwait 10s\n"
    left_hand = (scenarios / "left-hand-track.scenario").read_text().replace("train 1", "train 3")
    (script := tmp_path / "both.scenario").write_text(
        (scenarios / "there-and-back.scenario").read_text() + after_it + left_hand
    )
    with mosquitto(tmp_path, port := free_port()), ExitStack() as stack:
        boxes = [
            stack.enter_context(
                box_of("kennemerland", name, f"127.0.0.1:{port}", "--speed", 30, "--play", script, "--no-journal")
            )
            for name in ("ijmuiden", "santpoort-noord", "beverwijk", "uitgeest")
        ]
        for box in boxes:
            said = eventually(
                lambda box=box: re.search("the scenario has ended|both.scenario:.*", "".join(box.said)), 300
            )
            assert said[0] == "the scenario has ended", "".join(line for each in boxes for line in each.said)
    assert "train 3 comes in from Uitgeest-LS" in "".join(boxes[2].said)


def test_a_train_runs_from_emma_to_nuth_and_back_under_the_block(tmp_path):
    options = "--speed", 30, "--play", "there-and-back", "--no-journal"
    with mosquitto(tmp_path, port := free_port()), ExitStack() as stack:
        address = f"127.0.0.1:{port}"
        boxes = [stack.enter_context(box_of("mijnspoor", name, address, *options)) for name in ("emma", "nuth")]
        for box in boxes:
            said = eventually(lambda box=box: re.search("the scenario has ended|.*scenario:.*", "".join(box.said)), 300)
            assert said[0] == "the scenario has ended", "".join(line for each in boxes for line in each.said)
    assert "train 2 comes in from van-Nuth" in "".join(boxes[0].said)


def turn_knob(box, left):
    async def conversation(connect):
        await (client := await connect()).send("contact", name="line.east.knob_left", closed=left)
        await client.until(lambda up: ("line.east.left" in up) == left)

    talk(box, conversation)


def send_a_train(box, line, to):
    async def conversation(connect):
        client = await connect()
        for step in (f"train at {4 if line == 'east' else 3}", "demonstration on"):
            await client.send("step", text=step)
        await client.until(lambda up: f"section.{'EA' if line == 'east' else 'WA'}.occupied" in up)

    talk(box, conversation)
    has_said(to, f"comes in from {'west' if line == 'east' else 'east'}")


@pytest.mark.soak
def test_killing_the_broker_or_a_box_or_cutting_the_link_gives_the_track_to_nobody(tmp_path):
    line, port = write_line(tmp_path, OURS, THEIRS), free_port()
    on = line, f"127.0.0.1:{port}"

    def box(name):
        return box_of(on[0], name, on[1], "--speed", 10, "--state", tmp_path / f"{name}.json")

    def outward():
        return is_on(a, "line.east.outward"), is_on(b, "line.west.outward")

    def settles_on(wanted):
        def has_settled():
            now = outward()
            assert now != (True, True) or outward() != now  # The two are not asked at one moment.
            return now == wanted

        eventually(has_settled, 100)

    with box("a") as a, ExitStack() as stack:
        b = stack.enter_context(box("b"))
        with mosquitto(tmp_path, port) as broker:
            settles_on((False, True))
            broker.send_signal(signal.SIGSTOP)
            has_said(a, "the link with b is down")
            assert outward() == (False, False)
            broker.send_signal(signal.SIGCONT)
            settles_on((False, True))
            b.process.send_signal(signal.SIGSTOP)
            turn_knob(a, True)
        b.process.send_signal(signal.SIGCONT)
        settles_on((False, False))
        with mosquitto(tmp_path, port):
            settles_on((True, False))
            b.process.kill()
            eventually(lambda: not is_on(a, "line.east.outward"))
            b = stack.enter_context(box("b"))
            settles_on((True, False))
            send_a_train(a, "east", b)


@pytest.mark.soak
def test_twins_junk_and_retained_messages_grant_nothing(tmp_path):
    line, address = write_line(tmp_path, OURS, THEIRS), {"hostname": "127.0.0.1", "port": (port := free_port())}
    with mosquitto(tmp_path, port):
        with box_of(line, "a", f"127.0.0.1:{port}") as a, box_of(line, "b", f"127.0.0.1:{port}") as b:
            eventually(lambda: is_on(b, "line.west.outward"))
            granting = subscribe.simple("seinhuis/test/a/b", **address).payload
            with box_of(line, "a", f"127.0.0.1:{port}", "--no-journal"):
                has_said(b, "two boxes go by its name")
                has_said(a, "another box also calls itself a")
                assert not is_on(b, "line.west.outward")
            eventually(lambda: is_on(b, "line.west.outward"))
        assert b'"gives":true' in granting
        publish.single("seinhuis/test/a/b", granting, retain=True, qos=1, **address)
        with box_of(line, "b", f"127.0.0.1:{port}") as b:
            has_said(b, "is connected")
            for payload in (granting, b"\xff{"):
                publish.single("seinhuis/test/a/b", payload, qos=1, **address)
            has_said(b, "is not understood")
            assert not is_on(b, "line.west.in.gives")


@pytest.mark.soak
def test_the_manuals_broker_with_tls_passwords_and_access_rules(tmp_path):
    page = (Path(__file__).parents[3] / "docs/lines.md").read_text()
    settings, rules = (
        text.replace("/etc/mosquitto", str(tmp_path)) for text in re.findall(r"```conf\n(.*?)```", page, re.S)
    )
    (tmp_path / "seinhuis.acl").write_text(rules.replace("kennemerland", "test"))
    making = re.search(r"sudo (openssl .*?)\nsudo chown", page, re.S)[1].replace("broker.local", "localhost")
    need("openssl")
    subprocess.run(making, shell=True, cwd=tmp_path, check=True, capture_output=True)
    (passwords := tmp_path / "seinhuis.passwords").touch()
    for name in "ab":
        subprocess.run([need("mosquitto", "mosquitto_passwd"), "-b", passwords, name, f"secret-{name}"], check=True)
    line, port = write_line(tmp_path, OURS, THEIRS), free_port()

    def box(name, password, *options):
        return box_of(
            line, name, f"mqtts://localhost:{port}", *options, env=os.environ | {"SEINHUIS_MQTT_PASSWORD": password}
        )

    trusting = "--ca", tmp_path / "broker.crt"
    with mosquitto(tmp_path, port, settings.replace("listener 8883\n", "")), box("a", "secret-a", *trusting) as a:
        with box("b", "secret-a", *trusting) as refused, box("b", "secret-b") as wary:
            has_said(refused, "refuses us")
            has_said(wary, "cannot be reached")
        with box("b", "secret-b", *trusting) as b:
            has_said(b, "the link with a works")
    assert not any("secret" in text for each in (a, b, refused, wary) for text in each.said)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--box uitgeest", "both --box NAME and --broker"),
        ("--box uitgest --broker 127.0.0.1", 'did you mean "uitgeest"'),
        ("--box ijmuiden --broker me:hush@127.0.0.1", "put the password in SEINHUIS_MQTT_PASSWORD"),
        ("--box ijmuiden --broker 127.0.0.1:hush", "this is not an address"),
        ("--box ijmuiden --broker mqtts://127.0.0.1 --ca nothing --port 0", "cannot be read as a certificate"),
        ("--io uitgeest", "are for one box"),
    ],
)
def test_bad_usage_gets_advice_and_no_secret_is_repeated(options, message):
    said = seinhuis("run", "kennemerland", *options.split(), status=2)
    assert message in said
    assert "hush" not in said
