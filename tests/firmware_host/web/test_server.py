import asyncio
import os
import signal
import socket
import sys
from contextlib import ExitStack

import aiohttp
import pytest

from firmware_host.loop.orders import NotAllowed, Rights
from firmware_host.web.access import Access
from firmware_host.web.lobby import MOST_IN_THE_LOBBY
from firmware_host.web.server import MOST_BROWSERS
from tests.support.boxes import shipped
from tests.support.command import seinhuis
from tests.support.live import eventually
from tests.support.maps import map_of, write_map
from tests.support.served import served, talk
from tests.support.soaks import soak

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="it finds the box's helpers in /proc")


@pytest.fixture(scope="module")
def box():
    with served("kruisdorp", "--no-journal") as running:
        yield running


def status(box, path="/", **headers):
    return box.get(path, **headers).status


def test_it_serves_on_loopback_to_its_own_names_and_pages_only(box):
    assert box.url.startswith("http://127.0.0.1:")
    assert [status(box), status(box, Host=f"localhost:{box.port}"), status(box, "/face.css")] == [200] * 3
    assert [status(box, Host="elsewhere.example"), status(box, Origin="http://elsewhere.example")] == [403] * 2
    assert [status(box, "/..%2Fserver.py"), status(box, "/page/../../server.py")] == [404] * 2

    async def from_another_page(connect):
        with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
            await connect(origin="http://elsewhere.example")

    talk(box, from_another_page)


def test_on_the_network_any_address_will_do_but_no_strange_name():
    access = Access(("pi", "pi.local"), loopback=False, token="secret", allow_viewing=False)
    assert all(map(access.knows_host, ["192.0.2.7:8470", "[2001:db8::1]:80", "PI.local:8470"]))
    assert not any(map(access.knows_host, ["pi.example", "", "[", "192.0.2.7.example"]))


@pytest.mark.parametrize("flood", [["x" * 5000], ["not json"], ["[" * 2000], ['{"type": "why", "question": ""}'] * 500])
def test_a_browser_that_sends_too_much_or_nonsense_is_cut_off(box, flood):
    async def conversation(connect):
        client = await connect()
        for text in flood:
            await client.socket.send_str(text)
        assert await client.until("never") is None
        assert await (await connect()).until("report")

    talk(box, conversation)


def test_a_button_is_let_go_when_its_browser_leaves(box):
    async def conversation(connect):
        pressing, watching = await connect(), await connect()
        await pressing.send("contact", name="signal.8.cancel_button", closed=True)
        await watching.until(lambda up: "signal.8.cancel_button" in up)
        await pressing.socket.close()
        assert await watching.until(lambda up: "signal.8.cancel_button" not in up)

    talk(box, conversation)


def test_why_asks_the_box_that_is_running(tmp_path):
    seinhuis("new", station := tmp_path / "mine")
    (scenario := tmp_path / "s").write_text("route 8 5\nroute 2 6")
    with served(station, "--play", scenario) as box:
        eventually(lambda: any("Signal 2 gets no route" in line for line in box.said))
        eventually(lambda: "by route 8-5" in seinhuis("why", station, "why was that refused?"))
        assert "point.7.free is down" in seinhuis("why", station, "point", "7", "--port", box.port, "--relays")
        assert "it runs Kruisdorp" in seinhuis("why", "uitgeest", "refused", "--port", box.port, status=2)
        assert "is in use" in seinhuis("run", station, "--port", box.port, status=2)
    assert "nothing has been refused" in seinhuis("why", station, "refused")
    assert "by route 8-5" in seinhuis("why", station, "point 7", "--after", scenario)


@pytest.mark.parametrize("allow_viewing", [False, soak(True)])
def test_on_the_network_operating_needs_the_token(allow_viewing):
    with served("kruisdorp", "--host", "0.0.0.0", *["--allow-viewing"] * allow_viewing) as box:
        token = box.token

        async def conversation(connect):
            stranger, operator = await connect("a wrong guess"), await connect(token)
            assert bool(stranger.names) is allow_viewing
            if allow_viewing:
                await stranger.send("contact", name="point.1.key_reverse", closed=True)
                assert "you can only look" in (await stranger.until("denied"))["text"]
            await operator.send("contact", name="point.7.key_reverse", closed=True)
            await operator.until(lambda up: "point.7.key_reverse" in up)
            assert "point.1.key_reverse" not in operator.up

        talk(box, conversation)
        assert status(box, "/why?question=refused") == (200 if allow_viewing else 401)
        assert status(box, "/why?question=refused", Authorization=f"Bearer {token}") == 200


@pytest.mark.parametrize("allow_viewing", [soak(False), True])
def test_whoever_has_the_token_gets_in_past_any_number_without(allow_viewing):
    async def conversation(connect):
        early = await connect(box.token)
        viewers = [await connect() for _ in range(MOST_BROWSERS + 1)]
        assert sum(bool(each.names) for each in viewers) == (MOST_BROWSERS - 1 if allow_viewing else 0)
        async with aiohttp.ClientSession() as session:
            without_hello = [await session.ws_connect(f"{box.local}/live") for _ in range(MOST_BROWSERS)]
            late = await connect(box.token)
            assert len(without_hello) == MOST_BROWSERS
        await late.send("contact", name="point.7.key_reverse", closed=True)
        assert await early.until(lambda up: "point.7.key_reverse" in up)

    with served("kruisdorp", "--no-journal", "--host", "0.0.0.0", *["--allow-viewing"] * allow_viewing) as box:
        talk(box, conversation)
        eventually(lambda: status(box, "/why?question=refused") == 429)
        assert status(box, "/why?question=refused", Authorization=f"Bearer {box.token}") == 200


def test_idle_connections_make_way_for_each_other_and_not_for_a_browser(box):
    async def conversation(connect):
        before = await connect()
        with ExitStack() as stack:
            idle = []
            for _ in range(MOST_IN_THE_LOBBY + 1):
                idle.append(stack.enter_context(socket.create_connection(("127.0.0.1", box.port), timeout=60)))
            assert await asyncio.to_thread(idle[0].recv, 1) == b""
            assert (await connect()).names
        await before.send("why", question="signal 2")
        assert await before.until("answer")

    talk(box, conversation)


@pytest.mark.soak
def test_one_operator_too_many_takes_the_place_of_the_one_who_has_been_idle_longest(box):
    async def conversation(connect):
        busy, idle, *_ = [await connect() for _ in range(MOST_BROWSERS)]
        await busy.send("why", question="signal 2")
        await busy.until("answer")
        assert (await connect()).names
        assert await idle.until("never") is None
        await busy.send("why", question="signal 2")
        assert await busy.until("answer")

    talk(box, conversation)


WIRED = "section.1T.clear,left,0|point.1.detected_normal,left,1|signal.2.button,left,2"


@pytest.mark.parametrize(
    "text",
    [
        *(f"{verb} 1T" for verb in ("occupy", "vacate", "stick", "deaden", "repair section", "repair SECTION")),
        *("jam 1", "trail 1", "repair 1", "repair point 1", "force 1 reverse", "VACATE 1T", "vacate 1T # 7T"),
        *("close section.1T.clear", "train from west", "traffic on", "demonstration on", "power off", "wait 1h"),
        *("occupy 7T\nvacate 1T", "scan close section.1T.clear", "", 7),
    ],
)
def test_no_step_reaches_what_is_wired(tmp_path, text):
    with pytest.raises(NotAllowed):
        Rights.on(map_of(tmp_path, WIRED)).check_step(shipped("kruisdorp"), text)


def test_on_real_hardware_a_browser_stands_in_for_what_is_not_wired_and_for_nothing_else(tmp_path):
    async def conversation(connect):
        client = await connect()
        for name in ("section.A.clear", "section.A.readable", "signal.2.button", "signal.2.off"):
            await client.send("contact", name=name, closed=True)
            assert await client.until("denied")
        for step in ("occupy A", "train at 2", "demonstration on", "power off"):
            await client.send("step", text=step)
            assert await client.until("denied")
        await client.send("speed", speed=0)
        assert await client.until("denied")
        await client.send("step", text="occupy B")
        await client.until(lambda up: "section.B.occupied" in up)
        assert "signal.2.button" not in client.up

    (station := tmp_path / "club.toml").write_text('name = "Club"\nplan = "| [A] 2> [B] |"')
    io = write_map(tmp_path, "section.A.clear,pi,17|signal.2.button,pi,18", '[devices]\npi = { driver = "gpio" }')
    with served(station, "--io", io, "--no-journal", env=os.environ | {"GPIOZERO_PIN_FACTORY": "mock"}) as box:
        talk(box, conversation)


@needs_proc
@pytest.mark.soak
def test_a_web_server_that_dies_lets_go_and_comes_back_with_the_routes_still_set():
    async def before(connect):
        client = await connect()
        await client.until(lambda up: "point.1.free" in up)
        for name, closed in (("signal.2.button", True), ("signal.2.button", False), ("end.4.button", True)):
            await client.send("contact", name=name, closed=closed)
        await client.until(lambda up: "signal.2.off" in up)
        os.kill(box.helper("firmware_host.web"), signal.SIGKILL)

    async def after(connect):
        client = await connect()
        assert await client.until(lambda up: "signal.2.off" in up and "end.4.button" not in up)

    with served("kruisdorp") as box:
        talk(box, before)
        eventually(lambda: any("the web server has stopped" in line for line in box.said))
        talk(box, after)
