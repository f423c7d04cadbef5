"""Plays the scenarios of a station and of its lines on a mutant, the likeliest first, until one fails."""

import gc
import re
import tomllib
import warnings
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, cached_property, partial
from pathlib import Path

from interlocking.build import build_box, load_box
from interlocking.lines.model import ends_of
from interlocking.lines.reader import load_line_of_boxes
from interlocking.lines.rig import LineOfBoxesRig
from interlocking.lines.scenarios import read_line_scenario
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_scenario
from interlocking.simulation.rig import Rig
from interlocking.station.files import LINE_FILE, SCENARIO_FOLDER, SHIPPED_LINES, scenarios_in
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source, read_source
from tests.support.settings.differences import Differences
from tests.support.settings.document import as_toml, edited
from tests.support.settings.replaying import Recording
from tests.support.settings.traces import Trace

_line_of_boxes_at = cache(load_line_of_boxes)


class Result(Enum):
    NOTICED = "noticed"
    UNNOTICED = "no scenario fails"
    SAME_CIRCUIT = "the circuit is the same"
    NEVER_LOADS = "no change of it loads"


@dataclass(frozen=True)
class Verdict:
    result: Result
    change: str = ""
    scenario: str = ""
    was_exercised: bool = False
    """In some scenario a relay acts otherwise, though nothing that is expected shows it."""

    def __str__(self):
        if self.result is Result.NOTICED:
            words = f"noticed by {self.scenario}"
        elif self.result is Result.UNNOTICED:
            words = "relays act otherwise, but no expect sees it" if self.was_exercised else "no scenario comes to it"
        else:
            words = self.result.value
        return f"{self.change}: {words}" if self.change else words


class _StationScenario:
    def __init__(self, path):
        self.name, self.source = path.stem, read_source(path)

    def set_up(self, box):
        """Gives the rig of that box, and a function that plays the scenario and gives its failure."""
        scenario = read_scenario(box, self.source)
        rig = Rig(scenario.box)
        return rig, partial(_play, rig, partial(run_scenario, scenario))


class _LineScenario:
    def __init__(self, path, line_of_boxes, box_name):
        self.name, self.source = f"{path.parts[-3]}/{path.stem}", read_source(path)
        self._line_of_boxes, self._box_name = line_of_boxes, box_name
        self._recording = None

    def set_up(self, box):
        line_of_boxes = replace(self._line_of_boxes, boxes={**self._line_of_boxes.boxes, self._box_name: box})
        rig = LineOfBoxesRig(line_of_boxes)
        # It is first set up with the station as it is.
        self._recording = self._recording or Recording(rig.rigs[self._box_name])
        return rig.rigs[self._box_name], partial(_play, rig, read_line_scenario(line_of_boxes, self.source).play)

    def may_notice(self, box, differences):
        original = self._line_of_boxes.boxes[self._box_name]
        if ends_of(self._box_name, box) != ends_of(self._box_name, original):
            return False  # The line would not load, which shows nothing.
        unnamed = {relay.name for relay in original.station.relays} - set(self.source.text.split())
        seen = {*original.public_names, *(each.flasher for each in original.circuit.outputs.values())} - unnamed
        return bool(differences.terminals) or not self._recording.goes_the_same_on(box, seen)


def _play(rig, play):
    rig.get_ready()
    return play(rig)


def _fails(scenario, box):
    try:
        return scenario.set_up(box)[1]() is not None
    except BadInput:
        # It names a control that is gone, or the circuit never comes to rest.
        return True


def _words_in(text):
    return set(re.findall(r"[^\W_]+", text))


class _Recorded:
    """Holds those of some scenarios that pass on the station as it is, with their trace."""

    def __init__(self, box, scenarios):
        self._trace, self._scans, self._words = Trace(box.circuit), {}, {}
        for scenario in scenarios:
            try:
                failure, scans = self._trace.record(*scenario.set_up(box))
            except BadInput as error:
                failure = error
            if failure:
                warnings.warn(f"{scenario.name} fails as it is, so it shows nothing: {failure}", stacklevel=1)
            else:
                self._scans[scenario] = scans
                self._words[scenario] = _words_in(re.sub(r"#.*", "", scenario.source.text))

    def split(self, mutant, differences):
        """Gives the scenarios in which a relay would act otherwise, and the rest; each with the likeliest first."""
        deviations = self._trace.deviations(differences)
        anywhere = 0
        for scans in deviations.values():
            anywhere |= scans
        words = _words_in(" ".join([mutant.name, *[name for name, scans in deviations.items() if scans][:20]]))
        users = {word: sum(word in each for each in self._words.values()) for word in words}

        def promise(scenario):
            rare_words_shared = sum(1 / users[word] for word in words & self._words[scenario])
            return (rare_words_shared + 0.01) / self._scans[scenario].bit_count() ** 0.5

        ordered = sorted(self._scans, key=promise, reverse=True)
        exercising = [each for each in ordered if self._scans[each] & anywhere]
        return exercising, [each for each in ordered if each not in exercising]


@contextmanager
def _collecting_afterwards():
    """Pauses the collector, which would otherwise take as long as building the box does."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


class Judge:
    def __init__(self, station, lines=SHIPPED_LINES):
        self._box, self._lines = load_box(station), lines
        self._file = Path(self._box.source.name)
        self._document = tomllib.loads(self._box.source.text)

    def verdict_on(self, mutant, on_lines=True):
        """Tells whether a scenario notices the mutant. Those of lines take seconds, so they can be left out."""
        verdict = Verdict(Result.NEVER_LOADS)
        with _collecting_afterwards():
            for change in mutant.changes:
                if change.is_last_resort and verdict.result is Result.SAME_CIRCUIT:
                    break
                if box := self._built(change):
                    verdict = replace(self._tried(mutant, box, on_lines), change=change.words)
                    if not (mutant.is_keyword and verdict.result is Result.SAME_CIRCUIT):
                        break
        return verdict

    def _built(self, change):
        with suppress(BadInput):
            return build_box(Source(str(self._file), as_toml(edited(self._document, change.edits))))
        return None

    def _tried(self, mutant, box, tries_lines):
        if not (differences := Differences(self._box.circuit, box.circuit)):
            return Verdict(Result.SAME_CIRCUIT)
        if differences.is_same_order:
            vars(box)["program"] = differences.patched(self._box.program)
        exercising, others = self._own.split(mutant, differences)
        # The others run just as before, unless they name an input or output that is gone.
        own = [*exercising, *others] if differences.terminals else exercising
        if failing := next((each for each in own if _fails(each, box)), None):
            return Verdict(Result.NOTICED, scenario=failing.name)
        # A line's scenario takes seconds, so it is spared if the box would look just the same in it.
        on_lines = self._on_lines.split(mutant, differences)[0] if tries_lines else []
        worth_playing = (each for each in on_lines if each.may_notice(box, differences))
        if failing := next((each for each in worth_playing if _fails(each, box)), None):
            return Verdict(Result.NOTICED, scenario=failing.name)
        return Verdict(Result.UNNOTICED, was_exercised=bool(exercising or on_lines))

    @cached_property
    def _own(self):
        return _Recorded(self._box, map(_StationScenario, scenarios_in(self._file.parent / SCENARIO_FOLDER)))

    @cached_property
    def _on_lines(self):
        scenarios = []
        for line_file in sorted(self._lines.glob(f"*/{LINE_FILE}")):
            for name, station in tomllib.loads(line_file.read_text("utf-8"))["boxes"].items():
                if Path(station).name == self._file.parent.name:
                    paths = scenarios_in(line_file.parent / SCENARIO_FOLDER)
                    scenarios += [_LineScenario(path, _line_of_boxes_at(line_file), name) for path in paths]
        return _Recorded(self._box, scenarios)
