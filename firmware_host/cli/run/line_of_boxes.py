"""Runs a line of boxes: one of them by way of a broker, or all of them in this process."""

from __future__ import annotations

import contextlib
from dataclasses import replace
from pathlib import Path

from firmware_host.cli.run.box import LineMember, run_station
from firmware_host.cli.run.options import RunOptions
from firmware_host.cli.run.starting import (
    WatchedScript,
    check_options,
    check_relays,
    duration_of,
    get_ready,
    open_to_visitors,
    opening_of,
    start_feed,
)
from firmware_host.cli.run.web_server import serve_line, serve_panel
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.iomap.model import DEFAULT_PERIOD, NOTHING_WIRED
from firmware_host.link.joined_box import JoinedBox
from firmware_host.link.overview import Overview, links_from_a_box
from firmware_host.link.transports import local_transports
from firmware_host.loop.main_loop import RunningBox, run_in_step
from firmware_host.loop.railway_clock import RailwayClock
from firmware_host.service.termination import on_termination
from interlocking.lines.model import LineOfBoxes
from interlocking.lines.reader import load_line_of_boxes
from interlocking.lines.scenarios import read_line_scenario
from interlocking.scenario.files import scenario_file
from interlocking.scenario.model import Scenario
from interlocking.text.mistakes import Place, bad_input, printable
from interlocking.text.source import read_source

MOST_IN_ONE_PROCESS = 9
SCANS_IN_A_SILENCE = 10
"""At least, so that a message and its answer are in time however the clock is hurried or held up."""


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
    """Runs all boxes in step, by one clock and under one port."""
    _check_fits_one_process(line_of_boxes, options)
    duration, clock = duration_of(options), RailwayClock(DEFAULT_PERIOD, line_of_boxes.silence // SCANS_IN_A_SILENCE)
    with serve_line(line_of_boxes.boxes, options) as (address, overview_server, webs), contextlib.ExitStack() as stack:
        joined = _joined_boxes(line_of_boxes, options, clock)
        boxes = {name: each.running for name, each in joined.items()}

        def stop() -> None:
            for running in boxes.values():
                running.stop()

        def after_scenario() -> None:
            if all(play.has_ended for play in plays.values()):
                for running in boxes.values():
                    open_to_visitors(running)

        plays = {name: WatchedScript(scripts.get(name), after_scenario) for name in boxes}
        on_termination(stop)
        print(printable(f"{line_of_boxes.name} is at {address.url()}"), flush=True)
        feeds = {}
        for name, running in boxes.items():
            feeds[name] = stack.enter_context(
                contextlib.closing(start_feed(running, options, address, webs[name], name))
            )
            feeds[name].open(replace(opening_of(running, options), line=links_from_a_box(line_of_boxes)))
        stack.enter_context(clock.ticking())
        for name, running in boxes.items():
            stack.enter_context(running.started(feeds[name], plays[name].script))
        overview = Overview(line_of_boxes, joined, clock, overview_server, address.port)
        run_in_step(list(boxes.values()), duration, overview.update)
    return 1 if any(plays[name].has_failed(running) for name, running in boxes.items()) else 0


def _check_fits_one_process(line_of_boxes: LineOfBoxes, options: RunOptions) -> None:
    if options.io or options.journal or options.state:
        raise bad_input(
            Place("seinhuis run"), "--io, --journal and --state are for one box; leave them out, or add --box"
        )
    if len(line_of_boxes.boxes) > MOST_IN_ONE_PROCESS:
        advice = "run each with --box and --broker"
        raise bad_input(
            Place(line_of_boxes.source.name), f"more than {MOST_IN_ONE_PROCESS} boxes are too many; {advice}"
        )
    check_options(options, in_a_line=True)


def _joined_boxes(line_of_boxes: LineOfBoxes, options: RunOptions, clock: RailwayClock) -> dict[str, JoinedBox]:
    joined = {}
    for name, transport in local_transports(line_of_boxes.boxes).items():
        check_relays(line_of_boxes.boxes[name])
        running = RunningBox(line_of_boxes.boxes[name], NOTHING_WIRED, RealPlatform(), clock=clock)
        joined[name] = JoinedBox(line_of_boxes, name, transport, in_step=True)
        joined[name].attach(running)
        get_ready(running, options, is_real=False)
    return joined
