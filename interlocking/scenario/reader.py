"""Reads a scenario file, checking every name against the station."""

from __future__ import annotations

from collections.abc import Callable

from interlocking.box import Box
from interlocking.proof.watched import watch_box
from interlocking.scenario.model import Action, Need, Scenario, Step
from interlocking.scenario.step_words import Steps, StepWords
from interlocking.scenario.steps import expect, panel, scans, track, trains
from interlocking.text.mistakes import BadInput, Findings
from interlocking.text.scenario_lines import FORMAT
from interlocking.text.source import Source

STEPS: dict[str, Callable[[StepWords], Action]] = {
    "route": panel.route,
    "cancel": panel.cancel,
    "release": panel.release,
    "throw": panel.throw,
    "key": panel.key,
    "press": panel.press,
    "close": panel.close,
    "open": panel.open_,
    "collar": panel.collar,
    "marker": panel.marker,
    "wait": track.wait,
    "occupy": track.occupy,
    "vacate": track.vacate,
    "stick": track.stick,
    "deaden": track.deaden,
    "jam": track.jam,
    "trail": track.trail,
    "force": track.force,
    "darken": track.darken,
    "blow": track.blow,
    "repair": track.repair,
    "power": track.power,
    "train": trains.train,
    "reverse": trains.reverse,
    "wave": trains.wave,
    "remove": trains.remove,
    "neighbour": trains.neighbour,
    "traffic": trains.traffic,
    "demonstration": lambda line: trains.demonstration(_read_step, line),
    "scan": scans.scan,
    "restart": scans.restart,
    "expect": expect.expect,
    "await": expect.await_,
}


def _read_step(box: Box, text: str) -> Action:
    return read_scenario(box, Source("", text)).steps[0].action


def read_scenario(box: Box, source: Source) -> Scenario:
    findings = Findings()
    verbs = dict(STEPS)
    for own in box.each(Steps):
        verbs.update(own.verbs)
    steps = []
    needs: set[Need] = set()
    follows_scan = False
    for number, text in enumerate(source.text.split("\n"), start=1):
        line = StepWords(box, source.name, number, text)
        try:
            if line.takes("format"):
                if (version := line.word("a number")) != str(FORMAT):
                    raise line.mistake(
                        f"format {version} is unknown; this Seinhuis reads format {FORMAT}, so update it"
                    )
            elif not line.done:
                line.follows_scan = follows_scan
                verb = line.keyword(verbs, "a step")
                action = verbs[verb](line)
                follows_scan = verb == "scan" or (follows_scan and verb == "expect")
                steps.append(Step(line.place, " ".join(line.text.split()), action))
            line.finish()
            needs |= line.needs
        except BadInput as error:
            findings.add(error)
    findings.stop_if_wrong()
    played_on = watch_box(box).remembering if Need.PROPERTIES in needs else box
    return Scenario(source.name, tuple(steps), played_on, frozenset(needs))
