"""`seinhuis run LINE`: every box under one port."""

import http.client
import json
import os
import re
import signal
import socket
import sys
from pathlib import Path
from urllib.parse import urljoin

import aiohttp
import pytest

from firmware_host.link.overview import links_from_a_box
from interlocking.lines.reader import load_line_of_boxes
from tests.support.boxes import shipped
from tests.support.command import seinhuis
from tests.support.lines_of_boxes import write_line
from tests.support.live import eventually
from tests.support.served import served, talk

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="it finds the line's processes in /proc")
A, B = "/box/a/", "/box/b/"


@pytest.fixture(scope="module")
def line_file(tmp_path_factory):
    path = write_line(folder := tmp_path_factory.mktemp("line"), 'direction = "ours"', 'direction = "theirs"')
    for name in "ab":
        station = folder / f"{name}.toml"
        station.write_text(re.sub("^name = .*", f'name = "Box {name.upper()}"', station.read_text(), count=1))
    return path


@pytest.fixture(scope="module")
def line(line_file):
    with served(line_file, "--no-journal", "--host", "0.0.0.0") as running:
        yield running


def state_of(line):
    return json.loads(line.get("/state", Authorization=f"Bearer {line.token}").body)


def test_each_page_has_its_own_address_even_on_a_connection_that_is_kept(line):
    connection, pages = http.client.HTTPConnection("127.0.0.1", line.port, timeout=60), []
    for path in ("/", A, "/", B):
        connection.request("GET", path)
        response = connection.getresponse()
        assert response.status == 200
        pages.append(response.read())
    assert [b"overview.css" in page for page in pages] == [True, False, True, False]
    assert urljoin("/box/a", line.get("/box/a?x=1").headers["Location"]) == "/box/a/?x=1"
    assert [line.get(path).status for path in ("/box/c", "/box/c/", "/box/a/nothing", "/live")] == [404] * 4
    assert [urljoin("/", box["address"]) for box in state_of(line)["boxes"]] == [A, B]
    eventually(lambda: any(f":{line.port}/box/b/#token=" in said for said in line.said))


def test_a_request_that_comes_in_pieces_reaches_its_box(line):
    with socket.create_connection(("127.0.0.1", line.port), timeout=60) as connection:
        connection.sendall(b"GET /bo")
        assert line.get(A).status == 200
        connection.sendall(b"x/a/face.css HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert connection.recv(100).startswith(b"HTTP/1.1 200")


def test_a_box_links_to_the_overview_and_to_each_box(line_file, tmp_path):
    links = links_from_a_box(load_line_of_boxes(line_file))
    assert [(name, urljoin(B, address)) for name, address in links] == [("Test", "/"), ("Box A", A), ("Box B", B)]
    twins = load_line_of_boxes(write_line(tmp_path, 'direction = "ours"', 'direction = "theirs"'))
    assert [name for name, _ in links_from_a_box(twins)[1:]] == ["Test (a)", "Test (b)"]


def test_the_guards_and_the_token_hold_for_all(line):
    for path in ("/", "/state", "/box/a", A, f"{B}why", "/why?station=Box+A"):
        assert line.get(path, Host="elsewhere.example").status == 403
        assert line.get(path, Origin="http://elsewhere.example").status == 403
    assert [line.get(path).status for path in ("/state", f"{A}why", "/why?station=Box+B")] == [401] * 3

    async def conversation(connect):
        assert not (await connect("a wrong guess", B)).names
        with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
            await connect(line.token, B, origin="http://elsewhere.example")

    talk(line, conversation)


@needs_proc
def test_no_other_port_is_opened(line):
    processes = [line.process.pid, *line.helpers("firmware_host")]
    files = set()
    for descriptor in (each for process in processes for each in Path(f"/proc/{process}/fd").iterdir()):
        files.add(descriptor.resolve().name)
    rows = [row.split() for table in Path("/proc/net").glob("tcp*") for row in table.read_text().splitlines()[1:]]
    listening = [row[1] for row in rows if row[3] == "0A" and f"socket:[{row[9]}]" in files]
    assert [int(address.partition(":")[2], 16) for address in listening] == [line.port]


def test_the_speed_of_any_page_holds_for_all_and_they_show_one_time(line):
    async def report_at(speed, client):
        while (report := await client.until("report"))["speed"] != speed:
            pass
        return report["time"]

    async def conversation(connect):
        a, b = await connect(line.token, A), await connect(line.token, B)
        await a.send("speed", speed=30)
        await report_at(30, b)
        await b.send("speed", speed=0)
        paused_at = await report_at(0, a)
        assert await report_at(0, b) == await report_at(0, a) == paused_at
        eventually(lambda: state_of(line)["speed"] == 0)
        assert state_of(line)["time"] == paused_at
        await a.send("speed", speed=1)
        await report_at(1, b)

    talk(line, conversation)


@pytest.mark.soak
def test_why_finds_each_box(line, line_file, tmp_path):
    async def conversation(connect):
        client = await connect(line.token, B)
        await client.send("step", text="occupy 7T")
        await client.until(lambda up: "section.7T.occupied" in up)

    talk(line, conversation)
    (copy := tmp_path / "copy.toml").write_text(line_file.with_name("b.toml").read_text())
    assert "occupied" in seinhuis("why", line_file.with_name("b.toml"), "section 7T")
    assert "occupied" in seinhuis("why", copy, "section 7T", "--port", line.port)
    assert "vacant" in seinhuis("why", line_file.with_name("a.toml"), "section 7T", "--port", line.port)
    assert "it runs a line of boxes" in seinhuis("why", "kruisdorp", "refused", "--port", line.port, status=2)


@needs_proc
@pytest.mark.soak
def test_servers_that_die_let_go_and_come_back(line):
    async def before(connect):
        client = await connect(line.token, A)
        await client.send("contact", name="signal.8.cancel_button", closed=True)
        await client.until(lambda up: "signal.8.cancel_button" in up)
        os.kill(line.helper("firmware_host.link"), signal.SIGKILL)
        await client.send("why", question="signal 8")
        assert await client.until("answer")
        for server in line.helpers("firmware_host.web"):
            os.kill(server, signal.SIGKILL)

    async def after(connect):
        client = await connect(line.token, A)
        assert client.names
        assert "signal.8.cancel_button" not in client.up

    talk(line, before)
    talk(line, after)
    assert state_of(line)["name"] == "Test"


@pytest.mark.soak
def test_the_overview_names_block_signals_that_are_off(tmp_path):
    (alone := tmp_path / "line.toml").write_text('name = "Alone"\nboxes = { only = "beverwijk" }')
    with served(alone, "--no-journal", "--speed", 10) as line:
        off = eventually(lambda: state_of(line)["boxes"][0]["off"])
    assert all(shipped("beverwijk").station.signals[name].block for name in off)


@needs_proc
@pytest.mark.soak
def test_the_overview_gives_no_old_state_while_the_loop_stands_still(line):
    line.process.send_signal(signal.SIGSTOP)
    try:
        eventually(lambda: "error" in state_of(line))
    finally:
        line.process.send_signal(signal.SIGCONT)
    assert eventually(lambda: state_of(line).get("joins"))[0]["trouble"] is None
