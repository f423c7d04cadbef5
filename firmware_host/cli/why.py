"""`seinhuis why` asks a running box, a simulated one or a journal for the reason behind what it does."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from firmware_host.cli.arguments import Station, port_option
from firmware_host.web.defaults import LOOPBACK
from interlocking.station.files import find_station
from interlocking.text.durations import moment_option, show_clock
from interlocking.text.mistakes import Place, bad_input, printable

if TYPE_CHECKING:
    from firmware_host.web.address import RunningPanel
    from interlocking.box import Box
    from interlocking.text.source import Source

PATIENCE = 10
ADD_A_TIME = "add one, as in --at 0:01:30"


def command(
    station: Station,
    question: Annotated[
        list[str], typer.Argument(metavar="QUESTION", help='Such as "signal 2", "point 1", "route 2-4" or "refused".')
    ],
    after: Annotated[Path | None, typer.Option(metavar="SCENARIO", help="Ask at the end of this scenario.")] = None,
    port: Annotated[int | None, port_option("Ask the box that runs on this port.")] = None,
    at: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="Ask the journal about this long after the run's start: 90s, or 0:01:30."),
    ] = None,
    run: Annotated[
        int | None, typer.Option(metavar="N", help="With --at: the number of the run; by default the last.")
    ] = None,
    journal: Annotated[
        Path | None, typer.Option(metavar="FILE", help="With --at: the journal, if the box was run with --journal.")
    ] = None,
    relays: Annotated[
        bool, typer.Option("--relays", help="Also name the relays behind the answer, and what holds each up or down.")
    ] = False,
) -> None:
    """Say why a signal is at stop or a point will not move. It also says why something was refused."""
    from firmware_host.storage.journal.moments import split_question

    asked = split_question(" ".join(question))
    time = _agreed("--at", None if at is None else moment_option("--at", at), asked.time)
    run = _agreed("--run", run, asked.run)
    sources = {
        f"{'--at' if at else 'a time in the question'} asks about the journal": time,
        "--after asks about a scenario": after,
        "--port asks about a running box": port,
    }
    if len(given := [words for words, value in sources.items() if value is not None]) > 1:
        raise bad_input(Place("seinhuis why"), f"{' and '.join(given)}; give one")
    if time is not None:
        lines = _ask_journal(station, journal, run, time, asked.text, relays)
    elif run is not None or journal:
        raise bad_input(Place("--journal" if run is None else "--run"), f"this needs a time; {ADD_A_TIME}")
    elif after:
        lines = _ask_after_scenario(find_station(station), after, asked.text, relays)
    else:
        lines = _ask_about_now(find_station(station), port, asked.text, relays)
    print("\n".join(map(printable, lines)))


def _agreed(option: str, given: int | None, in_question: int | None) -> int | None:
    if None not in (given, in_question) and given != in_question:
        raise bad_input(Place(option), "the question names another; give only one of the two")
    return in_question if given is None else given


def _note(text: str) -> None:
    """Says what the answer is about, apart from the answer itself."""
    print(printable(text), file=sys.stderr)


def _ask_journal(station: str, journal: Path | None, run: int | None, time: int, text: str, relays: bool) -> list[str]:
    from firmware_host.storage.journal.moments import through
    from firmware_host.storage.journal.past import PastRun
    from firmware_host.storage.journal.store import find_journal, is_database
    from interlocking.explain.questions import full_answer, read_question

    if journal and not is_database(journal):
        raise bad_input(Place(str(journal)), 'there is no journal here; name the file that "run --journal" was given')
    past = PastRun(journal or find_journal(station), run)
    question = read_question(past.box, text)
    if time > past.run.last:
        past.catch_up()
    moment = past.at(through(time))
    if moment.missing and not time <= moment.time <= through(time):
        raise bad_input(Place(f"at {show_clock(time)}"), f"{moment.missing}; give another time, or another --run")
    _note(f"This is about run {past.run.id} of {past.run.station}, begun {past.run.started}, at {show_clock(time)}.")
    if past.caveat:
        _note(past.caveat)
    return full_answer(moment.state, question, moment.refusals, relays)


def _ask_about_now(path: Path, port: int | None, text: str, relays: bool) -> list[str]:
    """Gives the answer of the running box, or else of the box at rest."""
    from firmware_host.web.address import RunningPanel, running_at

    address = running_at(str(path))
    if port is not None:
        address = address if address and address.port == port else RunningPanel(LOOPBACK, port)
        lines = _ask_running_box(_todays_box(path).station.name, address, text, relays)
        if lines is None:
            raise bad_input(Place("--port"), f'no box answers on port {port}; start one with "seinhuis run"')
        return lines
    # A box runs on while its file has mistakes, so that is read only to be sure of a box that was named by port.
    if address and (lines := _ask_running_box("", address, text, relays)) is not None:
        return lines
    return _ask_simulated_box(_todays_box(path), None, text, relays)


def _todays_box(path: Path) -> Box:
    from firmware_host.storage.journal.store import is_database
    from interlocking.build import load_box

    if path.is_file() and is_database(path):
        raise bad_input(Place(str(path)), f"this is a journal, which answers only about a moment; {ADD_A_TIME}")
    return load_box(str(path))


def _ask_running_box(station: str, address: RunningPanel, text: str, relays: bool) -> list[str] | None:
    """Gives the answer of the box at that address, or None if there is none."""
    import http.client
    import json
    from urllib.parse import urlencode

    from firmware_host.web.address import stored_token

    connection = http.client.HTTPConnection(address.host, address.port, timeout=PATIENCE)
    query = urlencode({"station": station, "question": text, "relays": "yes" if relays else ""})
    try:
        connection.request(
            "GET", f"{address.path}why?{query}", headers={"Authorization": f"Bearer {stored_token() or ''}"}
        )
        said = json.loads(connection.getresponse().read())
        if "error" in said:
            raise bad_input(Place(f"the box on port {address.port}"), str(said["error"]))
        return [str(line) for line in said["lines"]]
    except (OSError, http.client.HTTPException, ValueError, KeyError, TypeError):
        return None
    finally:
        connection.close()


def _ask_after_scenario(path: Path, after: Path, text: str, relays: bool) -> list[str]:
    """Gives the answer at the end of a scenario. An excerpt of a run is played on the station as it was then."""
    from firmware_host.storage.journal.station_copy import copy_in, is_excerpt
    from interlocking.build import build_box
    from interlocking.scenario.files import scenario_file
    from interlocking.text.source import read_source

    scenario = read_source(scenario_file(path, after))
    if copy := copy_in(scenario):
        box = build_box(copy)
        _note(f"This is about {box.station.name} as it was in that run, by the copy at the end of {scenario.name}.")
    else:
        box = _todays_box(path)
        if is_excerpt(scenario):
            _note("This excerpt has no copy of its station, so this is about today's file; --at asks the run itself.")
    return _ask_simulated_box(box, scenario, text, relays)


def _ask_simulated_box(box: Box, after: Source | None, text: str, relays: bool) -> list[str]:
    """Gives the answer of the box at rest, or at the end of a scenario."""
    from interlocking.explain.causes import State
    from interlocking.explain.questions import full_answer, read_question
    from interlocking.scenario.model import Scenario
    from interlocking.scenario.reader import read_scenario
    from interlocking.scenario.runner import run_observed
    from interlocking.simulation.rig import Rig

    question = read_question(box, text)
    if not after:
        _note(f"{box.station.name} is not running, so this is about the box at rest.")
    scenario = read_scenario(box, after) if after else Scenario("", (), box, frozenset())
    rig = Rig(scenario.box)
    rig.get_ready()
    failure, observer = run_observed(scenario, rig)
    if failure:
        print(f"The scenario ended at {failure.remark}", file=sys.stderr)
    state = State.of(box, rig.scan, rig.now, rig.world.lamps.failed)
    return full_answer(state, question, observer.refusals, relays)
