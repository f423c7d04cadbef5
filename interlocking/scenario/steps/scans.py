"""Steps that go one scan at a time, as a proof's counterexample or a journal does."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.scenario.model import Action, Desk, Need
from interlocking.scenario.step_words import StepWords
from interlocking.simulation.rig import Rig


def scan(line: StepWords) -> Action:
    line.needs.add(Need.SINGLE_SCANS)
    after = line.duration() if line.takes("after") else 0
    powered = line.on_or_off() if line.takes("power") else None
    inputs = {}
    while not line.done:
        closed = line.keyword(("close", "open"), "a change of a contact") == "close"
        inputs[line.name("contact", line.box.circuit.inputs)] = closed

    def action(desk: Desk) -> Iterator[int]:
        assert isinstance(desk, Rig)
        if powered is not None:
            desk.world.powered = powered
            desk.scan.set_power(powered)
        desk.scan_once(after, inputs)
        yield from ()

    return action


def restart(line: StepWords) -> Action:
    line.needs.add(Need.SINGLE_SCANS)

    def action(desk: Desk) -> Iterator[int]:
        desk.scan.cut_power()
        yield from ()

    return action
