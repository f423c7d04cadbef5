"""From box to box through a Mosquitto on loopback, and what one box has to do on a line of 4 and of 40."""

from __future__ import annotations

import multiprocessing
import random
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.queues import Queue
from pathlib import Path
from statistics import median, quantiles

from firmware_host.devices.real_platform import RealPlatform
from firmware_host.devices.transports.mqtt_broker import Broker
from firmware_host.iomap.model import NOTHING_WIRED
from firmware_host.link.broker import BrokerTransport
from firmware_host.link.joined_box import JoinedBox
from firmware_host.loop.main_loop import RunningBox
from firmware_host.loop.orders import Order
from interlocking.explain.events import Event
from interlocking.lines.messages import BoundaryState, BoundaryTrains, LinkMessage
from interlocking.lines.reader import load_line_of_boxes

SECONDS, SETTLING = 30, 5
STATION = """name = "Halt"
plan = "line:west [WA] 2> [1] <3 [EA] line:east"
times = { vacancy = "1s" }
inputs = { probe = "switch" }
[lines]
west = { direction = "theirs", receives.probe = "off" }
east = { direction = "ours", sends.probe = "probe" }
"""
_Told = tuple[str, str, float]


def write_line(folder: Path, boxes: int) -> Path:
    (folder / "halt.toml").write_text(STATION)
    joins = ", ".join(f'{{ box{n} = "east", box{n + 1} = "west" }}' for n in range(boxes - 1))
    names = "".join(f'box{n} = "halt.toml"\n' for n in range(boxes))
    (path := folder / "line.toml").write_text(f'name = "Test"\njoins = [{joins}]\n[boxes]\n{names}')
    return path


class _Probe:
    """Box 0 works a switch at random moments, and box 1 notes when its scan has that."""

    def __init__(self, name: str, told: Queue[_Told], end: float) -> None:
        self._name, self._told, self._end = name, told, end
        self._next, self._was_on = end - SECONDS, False
        self._counted: tuple[float, int] | None = None
        self.messages = 0

    def before_scans(self, running: RunningBox) -> list[Order]:
        if self._name == "box0" and self._next <= time.monotonic() < self._end - 1:
            running.world.set("probe", not running.world.contacts["probe"])
            self._told.put((self._name, "changed", self._next))
            self._next += random.uniform(0.1, 0.2)
        return []

    def scanned(self, running: RunningBox, changed: list[int]) -> None:
        if self._name == "box1" and running.scan["line.west.in.probe"] != self._was_on:
            self._was_on = not self._was_on
            self._told.put((self._name, "seen", time.monotonic()))

    def tell(self, event: Event) -> None:
        if "is down" in event.text and self._counted:
            self._told.put((self._name, "down", 0))

    def after_scans(self, running: RunningBox, last: bool) -> None:
        if not self._counted and time.monotonic() >= self._end - SECONDS:
            self._counted = time.process_time(), self.messages
        if self._counted and time.monotonic() >= self._end and not running.stopping:
            self._told.put((self._name, "cpu", (time.process_time() - self._counted[0]) / SECONDS))
            self._told.put((self._name, "messages", (self.messages - self._counted[1]) / SECONDS))
            running.stop()


def _run_box(path: Path, name: str, broker: Broker, told: Queue[_Told], end: float) -> None:
    line_of_boxes, probe = load_line_of_boxes(path, name), _Probe(name, told, end)

    class Counting(JoinedBox):
        def before_scan(self) -> None:
            probe.messages += len(self.transport.inbox)
            super().before_scan()

    running = RunningBox(line_of_boxes.boxes[name], NOTHING_WIRED, RealPlatform())
    Counting(line_of_boxes, name, BrokerTransport(broker, line_of_boxes.topic, name)).attach(running)
    running.run(probe)


@contextmanager
def _mosquitto(folder: Path) -> Iterator[Broker]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    settings = folder / "mosquitto.conf"
    settings.write_text(f"listener {port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\nlog_dest none")
    with subprocess.Popen([shutil.which("mosquitto") or "/usr/sbin/mosquitto", "-c", settings]) as process:
        try:
            yield Broker("127.0.0.1", port, None, False, None)
        finally:
            process.kill()


def _brokers_own_time(broker: Broker) -> float:
    sender, receiver, times = BrokerTransport(broker, "alone", "a"), BrokerTransport(broker, "alone", "b"), []
    time.sleep(2)
    for number in range(200):
        began = time.monotonic()
        sender.send(LinkMessage(1, "a", "b", "", number, {}, {"": BoundaryState({}, BoundaryTrains())}))
        while not receiver.inbox:
            time.sleep(0.00005)
        times.append(time.monotonic() - began)
        receiver.inbox.clear()
    sender.close()
    receiver.close()
    return median(times) * 1000


def _line_of(boxes: int, folder: Path, broker: Broker) -> str:
    context, path = multiprocessing.get_context("fork"), write_line(folder, boxes)
    told: Queue[_Told] = context.Queue()
    end = time.monotonic() + SETTLING + SECONDS
    processes = [context.Process(target=_run_box, args=(path, f"box{n}", broker, told, end)) for n in range(boxes)]
    for process in processes:
        process.start()
    facts: list[_Told] = []
    while sum(kind == "messages" for _, kind, _ in facts) < boxes:
        facts.append(told.get(timeout=2 * SECONDS))
    for process in processes:
        process.join()

    def values(wanted: str, box: str = "") -> list[float]:
        return [value for name, kind, value in facts if kind == wanted and box in ("", name)]

    delays = [(seen - changed) * 1000 for changed, seen in zip(values("changed"), values("seen"), strict=False)]
    return (
        f"{boxes} boxes: {len(delays)} changes took a median {median(delays):.1f} ms, "
        f"p99 {quantiles(delays, n=100)[-1]:.1f} ms; "
        f"the third box hears {values('messages', 'box2')[0]:.1f} messages a second, and takes "
        f"{values('cpu', 'box2')[0]:.1%} of a core; a link went down {len(values('down'))} times"
    )


def measure() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as name, _mosquitto(folder := Path(name)) as broker:
        yield from (_line_of(boxes, folder, broker) for boxes in (4, 40))
        yield f"the broker and its two clients alone: a median {_brokers_own_time(broker):.2f} ms"
