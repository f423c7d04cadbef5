"""The check of the wiring with a person: press this, and is that lit?"""

from __future__ import annotations

from firmware_host.bench.diagnosis import CheckedWire, WireDiagnosis
from firmware_host.bench.labels import PanelLabels
from firmware_host.bench.operator import NO, SKIP, YES, Operator, Prompt, wait_for_answer, watch_contacts
from firmware_host.bench.passed_wires import PassedWires
from firmware_host.bench.pins import Pins
from firmware_host.bench.reports.record import Record
from firmware_host.iomap.drives import Pulse
from interlocking.circuits.expression import Owner
from interlocking.circuits.model import InputRole
from interlocking.racktest.reference import Design

INPUTS, OUTPUTS = "inputs", "outputs"
MOST_TOGETHER = 4
MOTOR_TIME, AFTER_A_PULSE = 3000, 1500
AT_REST = "Leave the track empty, the points normal and every control at rest, and press Enter."


class GuidedCheck:
    def __init__(self, design: Design, pins: Pins, operator: Operator, record: Record, passed: PassedWires) -> None:
        self._pins, self._operator, self._record, self._passed = pins, operator, record, passed
        self._labels, self._at_rest = PanelLabels(design), design.at_rest
        inputs = {name: wire for name, wire in pins.inputs.items() if wire.role is not InputRole.PROVING}
        self._proving = [name for name in pins.inputs if name not in inputs]
        outputs = {name: wires[0] for name, wires in pins.outputs.items()}
        self.diagnoses = {
            INPUTS: WireDiagnosis(
                {name: CheckedWire(wire.where, wire, self._at_rest[name]) for name, wire in inputs.items()}
            ),
            OUTPUTS: WireDiagnosis(
                {
                    name: CheckedWire(pins.where(name), wire, never_with=self._never_with(name, list(outputs)))
                    for name, wire in outputs.items()
                }
            ),
        }

    def run(self) -> None:
        record = self._record
        for group, diagnosis in self.diagnoses.items():
            record.plan(group, diagnosis.wires)
            diagnosis.responses = {name: frozenset([name]) for name in diagnosis.wires if self._passed.has(name)}
        for name in self._proving:
            record.leave_out(INPUTS, name, "it follows its signal's lamps; take one out while the box runs")
        if not self._proving and not any(diagnosis.wires for diagnosis in self.diagnoses.values()):
            record.leave_out(INPUTS, "any wire", 'the map has only the bench\'s own pins; use "bench rack"')
        if earlier := sum(len(diagnosis.responses) for diagnosis in self.diagnoses.values()):
            record.facts.append(f"{earlier} of these passed in an earlier run; --afresh asks for them again.")
            self._operator.tell(record.facts[-1])
        self._operator.tell("Type s to skip a step, and q to stop. The next run goes on where this one stops.")
        try:
            with record.until_stopped():
                for group, diagnosis in self.diagnoses.items():
                    if todo := [name for name in diagnosis.wires if name not in diagnosis.responses]:
                        self._check(group, diagnosis, todo)
        finally:
            self._conclude()
        if record.passed and not any(
            diagnosis.wires.keys() - diagnosis.responses.keys() for diagnosis in self.diagnoses.values()
        ):
            self._passed.forget()

    def _check(self, group: str, diagnosis: WireDiagnosis, todo: list[str]) -> None:
        astray = self._inputs_astray(diagnosis) if group == INPUTS else self._lit_at_rest(diagnosis)
        diagnosis.wrong_at_rest = astray.intersection(todo)
        respond = self._work if group == INPUTS else self._light
        for place, name in enumerate(todo, start=1):
            with self._record.trying(group, name):
                self._pins.need([name])
                changed = respond(diagnosis, [name], f"{place}/{len(todo)} ")
                if group == INPUTS and changed not in (None, {name}):
                    self._operator.tell(f"{' and '.join(sorted(changed or ())) or 'Nothing'} changed. Once more:")
                    changed = respond(diagnosis, [name], "")
                self._pins.need([name])
                if changed is None:
                    self._record.leave_out(group, name, "it was skipped")
                    continue
                diagnosis.responses[name] = changed
                self._conclude()
        dead = [name for name in diagnosis.dead if not set(diagnosis.wires[name].never_with) & set(diagnosis.dead)]
        if 1 < len(dead) <= MOST_TOGETHER:
            diagnosis.worked_together(dead, respond(diagnosis, dead, "At the same time: ") or frozenset())

    def _conclude(self) -> None:
        sound = []
        for group, diagnosis in self.diagnoses.items():
            for name in diagnosis.responses:
                finding = diagnosis.finding(name)
                self._record.judge(group, name, finding.words if finding else None)
                if not finding:
                    sound.append(name)
        self._passed.keep(sound)

    def _never_with(self, name: str, others: list[str]) -> tuple[str, ...]:
        wire = self._pins.outputs[name][0]
        if not wire.opposite and not isinstance(wire.drive, Pulse):
            return ()
        return tuple(each for each in others if each != name and not self._pins.may_go_together(name, each))

    def _inputs_astray(self, diagnosis: WireDiagnosis) -> set[str]:
        wait_for_answer(Prompt(AT_REST), self._operator, self._pins)
        return {name for name in diagnosis.wires if self._pins.readings[name] is (not self._at_rest[name])}

    def _work(self, diagnosis: WireDiagnosis, names: list[str], prefix: str) -> frozenset[str] | None:
        text = f"{prefix}{'. '.join(map(self._labels.how_to_work, names))}. Press Enter if nothing happens."
        while True:
            prompt = Prompt(text, work=tuple(names))
            before = self._pins.readings[names[0]]
            changed = watch_contacts(self._pins, self._operator, prompt, diagnosis.wires, first=self._at_rest[names[0]])
            if self._pins.readings[names[0]] != before:
                diagnosis.stayed.add(names[0])
            if changed == SKIP:
                return None
            if changed in ("", NO):
                return frozenset()
            if not isinstance(changed, str):
                passed_on_the_way = {each for each in changed if _is_passed_on_the_way_to(names[0], each, diagnosis)}
                return frozenset() if changed == passed_on_the_way else changed

    def _lit_at_rest(self, diagnosis: WireDiagnosis) -> set[str]:
        self._pins.darken()
        text = "Every output is off. Is all dark and still? Type y, or name what is on."
        return set(self._changed(Prompt(text, look_at=()), diagnosis) or ())

    def _light(self, diagnosis: WireDiagnosis, names: list[str], prefix: str) -> frozenset[str] | None:
        pins, questions = (
            self._pins,
            (self._labels.has_come_on(each, each in diagnosis.wrong_at_rest) for each in names),
        )
        text = f"{prefix}{'? '.join(questions)}, and nothing else? Type y, n if nothing changed, or name all that did."
        opposite, has_coil = pins.outputs[names[0]][0].opposite or "", any(map(pins.has_coil, names))
        if has_coil or opposite in pins.outputs:
            watch = f"Go and watch {' and '.join(map(self._labels.label, names))}, and press Enter."
            if wait_for_answer(Prompt(watch), self._operator, pins) == SKIP:
                return None
        if opposite in pins.outputs:
            self._operator.tell("First it goes the other way.")
            pins.hold([opposite], MOTOR_TIME)
            pins.wait(AFTER_A_PULSE if has_coil else 0)
            self._operator.tell("Now:")
        try:
            for name in names:
                pins.switch(name, True)
            return self._changed(Prompt(text, look_at=tuple(names)), diagnosis)
        finally:
            for name in names:
                pins.switch(name, False)

    def _changed(self, prompt: Prompt, diagnosis: WireDiagnosis) -> frozenset[str] | None:
        while True:
            answer = wait_for_answer(prompt, self._operator, self._pins)
            if answer == SKIP:
                return None
            if answer == YES:
                return frozenset(prompt.look_at or ())
            if answer == NO:
                if prompt.look_at:
                    return frozenset()
                continue
            try:
                if named := self._labels.find(answer, diagnosis.wires):
                    return frozenset(named)
            except ValueError as advice:
                self._operator.tell(str(advice))


def _is_passed_on_the_way_to(name: str, other: str, diagnosis: WireDiagnosis) -> bool:
    """Tells whether `other` is a sound contact that the same point or lever passes on its way to `name`."""
    owner, passed = diagnosis.wires[name].far_end.owner, diagnosis.wires[other]
    is_sibling = name != other and owner == passed.far_end.owner != Owner()
    is_passed = passed.on_at_rest or owner.kind == "lever"
    return is_sibling and is_passed and diagnosis.responses.get(other) == frozenset([other])
