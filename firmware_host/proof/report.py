"""The result of a proof as text or JSON, for a station and for a line of boxes."""

from __future__ import annotations

import json
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from interlocking.box import Box
from interlocking.lines.model import LineOfBoxes
from interlocking.proof.lines import ASSUMPTIONS
from interlocking.proof.properties.assumptions import exceptions
from interlocking.proof.result import Result, Verdict
from interlocking.proof.watched import assumptions
from interlocking.text.mistakes import printable

if TYPE_CHECKING:  # It needs the solver, which may not be installed.
    from interlocking.proof.witnesses import Witnessed


def station_text(
    station: str,
    box: Box,
    verdicts: tuple[Verdict, ...],
    witnessed: Witnessed,
    files: dict[Verdict, Path],
    seconds: float,
) -> str:
    """Gives the report for a reader. `station` is as the user named it, and `files` has the violations' scenarios."""
    lines = [*_property_lines(station, verdicts, witnessed, files), *_small_print(box, witnessed)]
    lines += ["", f"{box.station.name}: {_counts_of(verdicts)} in {seconds:.1f} s"]
    return "\n".join(map(printable, lines))


def station_json(box: Box, verdicts: tuple[Verdict, ...], witnessed: Witnessed, files: dict[Verdict, Path]) -> str:
    properties = []
    for each in verdicts:
        entry = {
            "name": each.name,
            "result": each.result,
            "claim": each.claim,
            "witnessed": each.name in witnessed.premises,
        }
        if each.sentence:
            entry["sentence"] = each.sentence
        if each in files:
            entry["scenario"] = str(files[each])
        properties.append(entry)
    data = {
        "properties": properties,
        "routes": [{"id": route.id, "witnessed": route.id in witnessed.routes} for route in box.table.routes],
        "exceptions": exceptions(box.station),
        "assumptions": assumptions(box),
    }
    return json.dumps(data, indent=2)


@dataclass(frozen=True)
class LineOfBoxesProof:
    """The verdicts on a line of boxes."""

    line_of_boxes: LineOfBoxes
    of_boxes: Mapping[str, tuple[Verdict, ...]]
    of_boundaries: tuple[Verdict, ...]

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        """Gives them all, with a box's name before each of its own."""
        named = (
            Verdict(f"{name}/{each.name}", each.claim, each.result, _with_advice(each, self.line_of_boxes.boxes[name]))
            for name, own in self.of_boxes.items()
            for each in own
        )
        return (*named, *self.of_boundaries)

    def as_json(self) -> str:
        properties = [{key: value for key, value in vars(each).items() if value} for each in self.verdicts]
        return json.dumps({"properties": properties, "assumptions": ASSUMPTIONS}, indent=2)

    def as_text(self, seconds: float) -> str:
        lines = [f"{name}: {_counts_of(own)}" for name, own in self.of_boxes.items()]
        told = [each for each in self.verdicts if each.result is not Result.PROVED or each in self.of_boundaries]
        lines += ["", *(line for each in told for line in _verdict_lines(each, []))]
        lines += ["", "Assumptions, beside those of each station:", *(f"- {each}" for each in ASSUMPTIONS)]
        lines += ["", f"{self.line_of_boxes.name}: {_counts_of(self.verdicts)} in {seconds:.1f} s"]
        return "\n".join(map(printable, lines))


def _with_advice(verdict: Verdict, box: Box) -> str:
    if not verdict.scenario:
        return verdict.sentence
    return f'{verdict.sentence}; "seinhuis prove {shlex.quote(box.source.name)}" shows how'


def _property_lines(
    station: str, verdicts: tuple[Verdict, ...], witnessed: Witnessed, files: dict[Verdict, Path]
) -> list[str]:
    lines = []
    for each in verdicts:
        notes = []
        if each in files:
            notes.append(f"to see it happen: seinhuis test {shlex.quote(station)} {shlex.quote(str(files[each]))}")
        if each.result is Result.PROVED and each.name not in witnessed.premises:
            notes.append("but no run was found in which this comes into play")
        lines += _verdict_lines(each, notes)
    return lines


def _verdict_lines(verdict: Verdict, notes: list[str]) -> list[str]:
    word = verdict.result if verdict.result is Result.PROVED else verdict.result.upper()
    return [
        f"{word:<10} {verdict.name}: {verdict.claim}",
        *(" " * 11 + each for each in (verdict.sentence, *notes) if each),
    ]


def _counts_of(verdicts: Sequence[Verdict]) -> str:
    counts = {result: sum(each.result is result for each in verdicts) for result in Result}
    return ", ".join(f"{count} {result}" for result, count in counts.items() if count)


def _small_print(box: Box, witnessed: Witnessed) -> list[str]:
    unseen = [route.id for route in box.table.routes if route.id not in witnessed.routes]
    lines = ["", f"The signal was seen to clear for {len(witnessed.routes)} of {len(box.table.routes)} routes."]
    if unseen:
        lines.append(f"warning: no run was found in which it clears for {', '.join(unseen)}")
    for heading, items in (("Exceptions", exceptions(box.station)), ("Assumptions", assumptions(box))):
        lines += ["", f"{heading}:", *(f"- {item}" for item in items)]
    return lines
