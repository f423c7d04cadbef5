"""Memory, load and lateness of the loop's process under `seinhuis run`. Needs Linux, for /proc."""

from __future__ import annotations

import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.quiet import Quiet, resident_bytes
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.iomap.model import DEFAULT_PERIOD, NOTHING_WIRED
from firmware_host.loop.main_loop import RunningBox
from firmware_host.loop.timing import Pace
from interlocking.build import load_box

WARM_UP, WATCHED = 3, 20
RUN = [str(Path(sys.executable).with_name("seinhuis")), "run", "uitgeest", "--port", "0", "--no-journal"]
SCANS_TO_WARM_UP, SCANS = 500_000, 1_000_000


def _cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def _watch(*arguments: str) -> str:
    with subprocess.Popen([*RUN, *arguments], stdout=subprocess.PIPE, text=True) as process:
        time.sleep(WARM_UP)
        before = _cpu_seconds(process.pid)
        time.sleep(WATCHED)
        load = (_cpu_seconds(process.pid) - before) / WATCHED
        peak = int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[0])
        process.terminate()
        timing = process.communicate()[0].splitlines()[-1].removeprefix("Stopped: ")
    return f"peak {peak * 1024 / 1e6:.0f} MB, {load:.1%} of a core, {timing}"


def _seconds_to_start() -> float:
    """The address is printed just before the first scan."""
    start = time.perf_counter()
    with subprocess.Popen(RUN, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        taken = next(time.perf_counter() - start for line in process.stdout if "http://" in line)
        process.terminate()
        process.communicate()
    return taken


class _Hurried(Pace):
    """Never waits, and notes the memory now and then."""

    def __init__(self) -> None:
        super().__init__(DEFAULT_PERIOD)
        self.count, self.memory = 0, list[int]()

    def now(self) -> int:
        return self.count * DEFAULT_PERIOD

    def wait_for_next(self) -> int:
        self.count += 1
        if self.count % SCANS_TO_WARM_UP == 0:
            self.memory.append(resident_bytes())
        return self.now()


def _growth() -> int:
    running = RunningBox(load_box("uitgeest"), NOTHING_WIRED, RealPlatform())
    running.clock.pace = pace = _Hurried()
    running.take_step("traffic on")
    running.take_step("demonstration on")
    Quiet().run(running, (SCANS_TO_WARM_UP + SCANS) * DEFAULT_PERIOD)
    return pace.memory[-1] - pace.memory[0]


def measure() -> Iterator[str]:
    yield f"From the command to the first scan: {statistics.median(_seconds_to_start() for _ in range(5)):.2f} s"
    yield f"Uitgeest's loop at rest: {_watch('--no-traffic')}"
    yield f"With a train, on simulated track: {_watch('--play', 'through-train')}"
    yield f"With a train, on emulated expanders: {_watch('--play', 'through-train', '--io', 'uitgeest', '--emulate')}"
    yield f"Memory grew by {_growth() / 1000:.0f} kB over {SCANS} scans with traffic"
