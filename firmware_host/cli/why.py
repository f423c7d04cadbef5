"""`seinhuis why` asks a running box, or a simulated one, for the reason behind what it does."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from firmware_host.cli.arguments import Station, port_option
from firmware_host.web.defaults import LOOPBACK
from interlocking.station.files import find_station
from interlocking.text.mistakes import Place, bad_input, printable

PATIENCE = 10


def command(
    station: Station,
    question: Annotated[
        list[str], typer.Argument(metavar="QUESTION", help='Such as "signal 2", "point 1", "route 2-4" or "refused".')
    ],
    after: Annotated[Path | None, typer.Option(metavar="SCENARIO", help="Ask at the end of this scenario.")] = None,
    port: Annotated[int | None, port_option("Ask the box that runs on this port.")] = None,
    relays: Annotated[
        bool, typer.Option("--relays", help="Also name the relays behind the answer, and what holds each up or down.")
    ] = False,
) -> None:
    """Say why a signal is at stop or a point will not move. It also says why something was refused."""
    from firmware_host.web.address import running_at
    from interlocking.build import load_box

    if after and port is not None:
        raise bad_input(Place("seinhuis why"), "--after asks about a scenario and --port about a running box; give one")
    path, text, lines = str(find_station(station)), " ".join(question), None
    if port is not None:
        lines = _ask_running_box(load_box(path).station.name, (LOOPBACK, port), text, relays)
        if lines is None:
            raise bad_input(Place("--port"), f'no box answers on port {port}; start one with "seinhuis run"')
    elif not after and (address := running_at(path)):
        # A box runs on while its file has mistakes, so that is read only to be sure of a box that was named by port.
        lines = _ask_running_box("", address, text, relays)
    if lines is None:
        lines = _ask_simulated_box(path, after, text, relays)
    print("\n".join(map(printable, lines)))


def _ask_running_box(station: str, address: tuple[str, int], text: str, relays: bool) -> list[str] | None:
    """Gives the answer of the box at that address, or None if there is none."""
    import http.client
    import json
    from urllib.parse import urlencode

    from firmware_host.web.address import stored_token

    connection = http.client.HTTPConnection(*address, timeout=PATIENCE)
    query = urlencode({"station": station, "question": text, "relays": "yes" if relays else ""})
    try:
        connection.request("GET", f"/why?{query}", headers={"Authorization": f"Bearer {stored_token() or ''}"})
        said = json.loads(connection.getresponse().read())
        if "error" in said:
            raise bad_input(Place(f"the box on port {address[1]}"), str(said["error"]))
        return [str(line) for line in said["lines"]]
    except (OSError, http.client.HTTPException, ValueError, KeyError, TypeError):
        return None
    finally:
        connection.close()


def _ask_simulated_box(path: str, after: Path | None, text: str, relays: bool) -> list[str]:
    """Gives the answer of the box at rest, or at the end of a scenario."""
    from interlocking.build import load_box
    from interlocking.explain.causes import State
    from interlocking.explain.questions import full_answer, read_question
    from interlocking.scenario.files import load_scenario
    from interlocking.scenario.model import Scenario
    from interlocking.scenario.runner import run_observed
    from interlocking.simulation.rig import Rig

    box = load_box(path)
    question = read_question(box, text)
    if not after:
        print(printable(f"{box.station.name} is not running, so this is about the box at rest."), file=sys.stderr)
    scenario = load_scenario(box, after) if after else Scenario("", (), box, frozenset())
    rig = Rig(scenario.box)
    rig.get_ready()
    failure, observer = run_observed(scenario, rig)
    if failure:
        print(f"The scenario ended at {failure.remark}", file=sys.stderr)
    state = State.of(box, rig.scan, rig.now, rig.world.lamps.failed)
    return full_answer(state, question, observer.refusals, relays)
