"""`seinhuis why`."""

from __future__ import annotations

import http.client
import json
import sys
from pathlib import Path
from urllib.parse import urlencode

from firmware_host.web.address import running_at, stored_token
from firmware_host.web.defaults import LOOPBACK
from interlocking.box import load_box
from interlocking.explain.causes import State
from interlocking.explain.questions import full_answer, read_question
from interlocking.scenario.files import load_scenario
from interlocking.scenario.model import Scenario
from interlocking.scenario.runner import run_observed
from interlocking.simulation.rig import Rig
from interlocking.station.files import find_station
from interlocking.text.mistakes import Place, bad_input, printable

PATIENCE = 10


def ask_why(station: str, words: list[str], after: Path | None, port: int | None, relays: bool) -> None:
    if after and port is not None:
        raise bad_input(Place("seinhuis why"), "--after asks about a scenario and --port about a running box; give one")
    path, text, lines = str(find_station(station)), " ".join(words), None
    if not after and (address := (LOOPBACK, port) if port is not None else running_at(path)):
        # A box runs on while its file has mistakes, so that is read only to be sure of a box that was named by port.
        lines = _ask_running_box("" if port is None else load_box(path).station.name, address, text, relays)
    if lines is None and port is not None:
        raise bad_input(Place("--port"), f'no box answers on port {port}; start one with "seinhuis run"')
    if lines is None:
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
        lines = full_answer(state, question, observer.refusals, relays)
    print("\n".join(map(printable, lines)))


def _ask_running_box(station: str, address: tuple[str, int], text: str, relays: bool) -> list[str] | None:
    connection = http.client.HTTPConnection(*address, timeout=PATIENCE)
    query = urlencode({"station": station, "question": text, "relays": "yes" * relays})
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
