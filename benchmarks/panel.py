"""How soon the panel is there, and whether browsers or a dying web server disturb the scan. Needs Linux."""

from __future__ import annotations

import asyncio
import os
import re
import signal
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import aiohttp

from benchmarks.quiet import give_up_priority
from firmware_host.iomap.model import DEFAULT_PERIOD
from firmware_host.loop.timing import Pace, ask_real_time_priority

WATCHED, ROUNDS, BROWSERS = 20, 3, 20
Load = Callable[[str, int], Awaitable[None]]


@contextmanager
def _box(*arguments: str) -> Iterator[tuple[subprocess.Popen[str], str]]:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(Path(sys.executable).with_name("seinhuis")), "run", "uitgeest", "--port", "0", *arguments]
        env = os.environ | {"XDG_STATE_HOME": folder}
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as process:
            try:
                assert process.stdout
                yield process, next(line.split()[-1] for line in process.stdout if "http://" in line)
            finally:
                process.terminate()


async def _browse(url: str, seconds: float) -> None:
    """As the page does with a question open; with no seconds, until it has all that it needs to draw."""
    async with aiohttp.ClientSession() as session, session.ws_connect(f"{url}live") as live:
        await live.send_json({"type": "hello"})
        end = time.monotonic() + seconds
        async for message in live:
            if message.json()["type"] == "report":
                await live.send_json({"type": "why", "question": "signal 140"})
            if time.monotonic() > end and (seconds or message.json()["type"] == "state"):
                return


async def _idle(url: str, loop: int) -> None:
    await asyncio.sleep(WATCHED)


async def _crowd(url: str, loop: int) -> None:
    await asyncio.gather(*(_browse(url, WATCHED) for _ in range(BROWSERS)))


async def _stalled(url: str, loop: int) -> None:
    """Browsers that never read, and then a web server that does not either."""
    host, port = url.removeprefix("http://").rstrip("/").split(":")
    with socket.create_connection((host, int(port))) as browser:
        browser.sendall(f"GET /app.js HTTP/1.1\r\nHost: {host}\r\n\r\n".encode() * 2000)
        async with aiohttp.ClientSession() as session, session.ws_connect(f"{url}live") as live:
            await live.send_json({"type": "hello"})
            await asyncio.sleep(WATCHED / 2)
    os.kill(server := _web_process(loop), signal.SIGSTOP)
    await asyncio.sleep(WATCHED / 2)
    os.kill(server, signal.SIGCONT)


async def _dying(url: str, loop: int) -> None:
    for _ in range(4):
        await asyncio.sleep(WATCHED / 4)
        os.kill(_web_process(loop), signal.SIGKILL)


def _web_process(loop: int) -> int:
    children = (child for path in Path(f"/proc/{loop}/task").glob("*/children") for child in path.read_text().split())
    return next(int(child) for child in children if b"firmware_host.web" in Path(f"/proc/{child}/cmdline").read_bytes())


def _p99(load: Load) -> float:
    async def apply(url: str, loop: int) -> None:
        await load(url, loop)

    with _box("--demo") as (process, url):
        asyncio.run(apply(url, process.pid))
        process.terminate()
        return float(re.findall(r"p99 ([0-9.]+) ms", process.communicate()[0])[-1])


def _p99_of_an_empty_loop() -> float:
    pace = Pace(DEFAULT_PERIOD)
    ask_real_time_priority()
    while pace.wait_for_next() < WATCHED * 1000:
        pass
    give_up_priority()
    return pace.timing().p99_lateness_us / 1000


def _seconds_to_panel() -> float:
    start = time.perf_counter()
    with _box() as (_, url):
        asyncio.run(_browse(url, 0))
        return time.perf_counter() - start


def measure() -> Iterator[str]:
    yield f"From the command to Uitgeest's panel: {statistics.median(_seconds_to_panel() for _ in range(5)):.2f} s"
    loads = {"idle": _idle, f"{BROWSERS} browsers": _crowd, "stalled": _stalled, "web server killed": _dying}
    rounds = [[_p99_of_an_empty_loop(), *map(_p99, loads.values())] for _ in range(ROUNDS)]
    medians = [statistics.median(each) for each in zip(*rounds, strict=True)]
    for name, p99 in zip(["an empty loop", *loads], medians, strict=True):
        yield f"p99 lateness, {name}: {p99:.2f} ms, {p99 / medians[0]:.1f} times the empty loop's"
