"""How long Uitgeest's logic takes to answer an input: routes are set, and a train is run over each."""

from __future__ import annotations

import os
import re
import shlex
import statistics
import subprocess
import time
from collections.abc import Iterator

from interlocking.box import Box
from interlocking.build import load_box
from interlocking.equipment.line.table import Line
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_scenario
from interlocking.simulation.rig import Rig
from interlocking.station.choices import Way
from interlocking.text.source import Source


class TimedRig(Rig):
    def __init__(self, box: Box) -> None:
        super().__init__(box)
        self.answers: list[float] = []

    def cycle(self) -> list[int]:
        has_input = bool(self.world.changes)
        start = time.perf_counter()
        changed = super().cycle()
        if has_input:
            self.answers.append((time.perf_counter() - start) * 1e6)
        return changed


def _traffic(box: Box) -> Iterator[str]:
    for route in box.table.routes:
        lines = box.station.all(Line).values()
        against = any(line.runs is Way.IN and line.leads_out(route.headings) for line in lines)
        if route.preferred and route.begin in box.worked_signals and not against:
            yield f"route {route.begin} {route.end} {'on-sight' if route.on_sight_only else ''}"
            yield "wait 2min"
            yield f"expect relay signal.{route.begin}.off on"
            for before, section in zip(("", *route.sections), route.sections, strict=False):
                yield from (f"occupy {section}", f"vacate {before}" if before else "", "wait 2s")
            yield from (f"vacate {route.sections[-1]}", "wait 2s")


def answers(box: Box, rounds: int) -> list[float]:
    """In microseconds."""
    rig = TimedRig(box)
    rig.get_ready()
    rig.answers.clear()
    scenario = read_scenario(box, Source("traffic", "\n".join(_traffic(box))))
    for _ in range(rounds):
        if failure := run_scenario(scenario, rig):
            raise SystemExit(str(failure))
    return rig.answers


def _peer(command: str) -> list[float]:
    """The median and p99 of another tool, whose command prints a line like "section median 9.1 p99 14.0 ms"."""
    printed = subprocess.run(shlex.split(command), capture_output=True, text=True, check=True).stdout
    return [1000 * float(each) for each in re.findall(r"(?m)^section.*?median (\S+) p99 (\S+) ms", printed)[0]]


def measure() -> Iterator[str]:
    times = answers(box := load_box("uitgeest"), rounds=5)
    median, p99 = statistics.median(times), statistics.quantiles(times, n=100)[98]
    yield (
        f"Uitgeest, {len(box.circuit.relays)} relays, from an input to the outputs: "
        f"median {median:.0f} µs, p99 {p99:.0f} µs over {len(times)} changes"
    )
    if command := os.environ.get("SEINHUIS_PEER"):
        its_median, its_p99 = _peer(command)
        yield (
            f"The peer: median {its_median:.0f} µs, p99 {its_p99:.0f} µs; "
            f"ours are 1/{its_median / median:.0f} and 1/{its_p99 / p99:.0f} of that"
        )
