"""The one step from a graph of tracks to the text of a station file."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from interlocking.importing.graph import MOST_PIECES, Damaged, ImportedFlankRule, ImportedLayout, too_large
from interlocking.importing.names import give_names
from interlocking.importing.rows import plan_of
from interlocking.importing.sections import give_sections
from interlocking.text.mistakes import printable


@dataclass(frozen=True)
class ImportedStation:
    """The text of a station file, with what it was made from."""

    text: str
    notes: list[str]
    layout: ImportedLayout
    sections: dict[str, str]
    """The section that each of the source's names has become."""


def convert(layout: ImportedLayout) -> ImportedStation:
    layout.close_ends()
    if not layout.nodes:
        raise Damaged("it holds no track")
    couples = give_names(layout)
    sections = give_sections(layout)
    plan = plan_of(layout)
    if len(plan.split()) > MOST_PIECES:
        raise too_large("its plan would have", "words")
    if not any(layout.signals):
        layout.assume("no signals, as the source has none; there are no routes until you add some")
    notes = [f"Assumed {each}." for each in layout.assumptions]
    left_out = "; ".join(f"{what} ({count})" if count else what for what, count in layout.left_out.items())
    if left_out:
        notes.append(f"Left out: {left_out}.")
    notes = [printable(note) for note in (*notes, *unwired_notes(layout))]
    lines = [line for note in (f"Imported from {layout.form}.", *notes) for line in comment(note)]
    lines += [
        "format = 1",
        f"name = {_quoted(printable(' '.join(layout.name.split()))[:60] or 'Imported')}",
        'panel = "nx"',
    ]
    lines += ["", f"plan = '''\n{plan}'''"]
    if couples:
        lines += ["", f"coupled = [{', '.join(map(_quoted, couples))}]"]
    if layout.flank:
        lines += ["", "flank = [", *map(_flank_line, layout.flank), "]"]
    if settings := list(_signal_lines(layout)):
        lines += ["", "[signals]", *settings]
    return ImportedStation("\n".join(lines) + "\n", notes, layout, sections)


def unwired_notes(layout: ImportedLayout) -> list[str]:
    notes = [f"Left unwired, as {reason}: {', '.join(names)}." for reason, names in layout.unwired.items()]
    if layout.on_when_unwired:
        notes.append(
            "A C/MRI node sends 0 to an output that has no row, and that switches an inverted one on. "
            f"Wire or disconnect these before you run: {', '.join(layout.on_when_unwired)}."
        )
    return notes


def comment(text: str) -> list[str]:
    return textwrap.wrap(printable(text), 120, initial_indent="# ", subsequent_indent="#   ")


def _quoted(text: str) -> str:
    return json.dumps(printable(text), ensure_ascii=False)


def _flank_line(rule: ImportedFlankRule) -> str:
    over, wants = (f'"{node.name} {position}"' for node, position in (rule.over, rule.wants))
    return f"    {{ over = {over}, {'requires' if rule.required else 'requests'} = {wants} }},"


def _signal_lines(layout: ImportedLayout) -> Iterator[str]:
    for signal in layout.signals:
        if signal.fixed or signal.shunt:
            yield f"{_quoted(signal.name)} = {{ {'fixed' if signal.fixed else 'shunt'} = true }}"
