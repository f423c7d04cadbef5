"""Runs a line of boxes: one of them by way of a broker, or all of them in this process."""

from __future__ import annotations

import contextlib
import time
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from firmware_host.cli.run.box import LineMember, run_station
from firmware_host.cli.run.options import RunOptions
from firmware_host.cli.run.web_server import serve_panel
from firmware_host.link.joined_box import JoinedBox
from firmware_host.link.transports import local_transports
from firmware_host.service.termination import on_termination
from firmware_host.web.address import PanelAddress, open_browser
from interlocking.lines.model import LineOfBoxes
from interlocking.lines.reader import load_line_of_boxes
from interlocking.lines.scenarios import read_line_scenario
from interlocking.scenario.files import scenario_file
from interlocking.scenario.model import Scenario
from interlocking.text.mistakes import Place, bad_input, printable
from interlocking.text.source import read_source

MOST_IN_ONE_PROCESS = 9


def run_line_of_boxes(path: Path, options: RunOptions) -> int:
    if bool(options.box) != bool(options.broker) or (options.authority and not options.broker):
        raise bad_input(Place("seinhuis run"), "to run one box of a line, give both --box NAME and --broker ADDRESS")
    line_of_boxes = load_line_of_boxes(path, options.box)
    scripts = _scripts(line_of_boxes, options)
    if not (options.box and options.broker):
        return _run_all(line_of_boxes, options, scripts)
    from firmware_host.link.broker import BrokerTransport, read_broker

    broker, box = read_broker(options.broker, options.authority), line_of_boxes.boxes[options.box]
    with (
        serve_panel(box.source.name, options) as (address, web),
        contextlib.closing(BrokerTransport(broker, line_of_boxes.topic, options.box)) as transport,
    ):
        member = LineMember(JoinedBox(line_of_boxes, options.box, transport), scripts.get(options.box))
        return run_station(box.source.name, options, address, web, member)


def _scripts(line_of_boxes: LineOfBoxes, options: RunOptions) -> dict[str, Scenario]:
    if not options.play:
        return {}
    source = read_source(scenario_file(Path(line_of_boxes.source.name), Path(options.play)))
    scenario = read_line_scenario(line_of_boxes, source)
    return {name: scenario.part_of(name) for name in line_of_boxes.boxes}


def _run_all(line_of_boxes: LineOfBoxes, options: RunOptions, scripts: dict[str, Scenario]) -> int:
    """Runs each box in a thread and serves the overview, until one of them ends."""
    from firmware_host.link.overview import serve_overview

    if options.io or options.journal or options.state:
        raise bad_input(
            Place("seinhuis run"), "--io, --journal and --state are for one box; leave them out, or add --box"
        )
    if len(line_of_boxes.boxes) > MOST_IN_ONE_PROCESS:
        advice = "run each with --box and --broker"
        raise bad_input(
            Place(line_of_boxes.source.name), f"more than {MOST_IN_ONE_PROCESS} boxes are too many; {advice}"
        )
    transports = local_transports(line_of_boxes.boxes)
    box_options = replace(options, port=0 if options.port == 0 else None, open_browser=False)
    members = {
        name: LineMember(JoinedBox(line_of_boxes, name, transports[name]), scripts.get(name), is_alone=False)
        for name in transports
    }

    def stop(interrupted: bool) -> None:
        for member in members.values():
            member.stop(interrupted)

    with contextlib.ExitStack() as stack:
        overview = stack.enter_context(PanelAddress(options.host, options.port, options.allow_viewing))
        panels = {
            name: stack.enter_context(serve_panel(box.source.name, box_options))
            for name, box in line_of_boxes.boxes.items()
        }
        print(printable(f"{line_of_boxes.name} is at {overview.url}"), flush=True)
        threads = stack.enter_context(ThreadPoolExecutor(len(members)))
        stack.callback(stop, False)
        on_termination(lambda: stop(True))
        runs = [threads.submit(run_station, "", box_options, *panels[name], member) for name, member in members.items()]
        while not _has_ended(runs) and not all(member.is_running for member in members.values()):
            time.sleep(0.02)
        if options.open_browser:
            open_browser(overview.url)
        boxes = {name: member.joined for name, member in members.items()}
        ports = {name: address.port for name, (address, _) in panels.items()}
        serve_overview(line_of_boxes, boxes, ports, overview, lambda: _has_ended(runs))
    return max(run.result() for run in runs)


def _has_ended(runs: list[Future[int]]) -> bool:
    return any(run.done() for run in runs)
