"""Reads a scenario file, checking every name against the station."""

from __future__ import annotations

from collections.abc import Callable

from interlocking.box import Box
from interlocking.proof.invariants import watch_box
from interlocking.scenario import (
    expecting,
    happening,
    lamp_faults,
    levers,
    marking,
    operating,
    running_trains,
    scanning,
)
from interlocking.scenario.line import Line
from interlocking.scenario.model import Action, Need, Scenario, Step
from interlocking.text.mistakes import BadInput, Findings
from interlocking.text.source import Source

FORMAT = 1

STEPS: dict[str, Callable[[Line], Action]] = {
    "route": operating.route,
    "cancel": operating.cancel,
    "release": operating.release,
    "throw": operating.throw,
    "key": operating.key,
    "press": operating.press,
    "close": operating.close,
    "open": operating.open_,
    "collar": marking.collar,
    "marker": marking.marker,
    "lever": levers.lever,
    "work": levers.work,
    "ring": levers.ring,
    "crank": levers.crank,
    "wait": happening.wait,
    "occupy": happening.occupy,
    "vacate": happening.vacate,
    "stick": happening.stick,
    "deaden": happening.deaden,
    "jam": happening.jam,
    "trail": happening.trail,
    "force": happening.force,
    "darken": lamp_faults.darken,
    "blow": lamp_faults.blow,
    "repair": happening.repair,
    "power": happening.power,
    "train": running_trains.train,
    "reverse": running_trains.reverse,
    "wave": running_trains.wave,
    "remove": running_trains.remove,
    "neighbour": running_trains.neighbour,
    "traffic": running_trains.traffic,
    "demonstration": running_trains.demonstration,
    "scan": scanning.scan,
    "restart": scanning.restart,
    "expect": expecting.expect,
    "await": expecting.await_,
}


def read_scenario(box: Box, source: Source) -> Scenario:
    findings = Findings()
    steps = []
    needs: set[Need] = set()
    follows_scan = False
    for number, text in enumerate(source.text.split("\n"), start=1):
        line = Line(box, source.name, number, text)
        try:
            if line.takes("format"):
                if (version := line.word("a number")) != str(FORMAT):
                    raise line.mistake(
                        f"format {version} is unknown; this Seinhuis reads format {FORMAT}, so update it"
                    )
            elif not line.done:
                line.follows_scan = follows_scan
                action = STEPS[(verb := line.keyword(STEPS, "a step"))](line)
                follows_scan = verb == "scan" or (follows_scan and verb == "expect")
                steps.append(Step(line.place, " ".join(line.text.split()), action))
            line.finish()
            needs |= line.needs
        except BadInput as error:
            findings.add(error)
    findings.stop_if_wrong()
    played_on = watch_box(box).remembering if Need.PROPERTIES in needs else box
    return Scenario(source.name, tuple(steps), played_on, frozenset(needs))
