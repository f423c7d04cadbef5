"""A station in simulated time."""

from __future__ import annotations

import os

from firmware_host.emulation.rig import EmulatedRig
from firmware_host.iomap.reader import load_io_map
from interlocking.build import load_box
from interlocking.explain.causes import State
from interlocking.explain.questions import answer, read_question
from interlocking.explain.status import aspect_of
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import observe, play_observed
from interlocking.simulation.rig import Rig
from interlocking.text.mistakes import Place, bad_input, unknown
from interlocking.text.source import Source

Location = str | os.PathLike[str]


class Station:
    """A station that begins ready, at rest and empty.

    With `io`, it runs through the drivers and emulated chips of that map.
    """

    def __init__(self, station: Location, *, io: Location | None = None) -> None:
        self._box = box = load_box(os.fspath(station))
        self._rig = EmulatedRig(box, load_io_map(box, os.fspath(io))) if io else Rig(box)
        self._rig.get_ready()
        self._observer = observe(self._rig)

    def play(self, steps: str) -> None:
        """Plays steps of a scenario, one a line. An `expect` that fails raises AssertionError, which says why."""
        __tracebackhide__ = True
        scenario = read_scenario(self._box, Source("steps", steps))
        if scenario.needs:
            advice = '"scan", "restart" and "expect safe" judge a whole run; put them in a scenario file'
            raise bad_input(Place("steps"), advice)
        if failure := play_observed(scenario, self._rig, self._observer):
            raise AssertionError(str(failure))
        self._rig.wait(0)

    def aspect(self, signal: str | int) -> str:
        name = str(signal)
        if name not in self._box.aspects:
            raise bad_input(Place("aspect"), unknown("signal", name, self._box.aspects))
        return aspect_of(self._box, self._rig.scan.__getitem__, name)

    def is_on(self, contact: str) -> bool:
        if contact not in self._box.public_names:
            raise bad_input(Place("is_on"), unknown("contact", contact, self._box.public_names))
        return self._rig.scan[contact]

    def why(self, question: str) -> str:
        """Answers as `seinhuis why` does: "signal 2", "point 1", "refused"."""
        state = State.of(self._box, self._rig.scan, self._rig.now, self._rig.world.lamps.failed)
        return "\n".join(answer(state, read_question(self._box, question), self._observer.refusals))
