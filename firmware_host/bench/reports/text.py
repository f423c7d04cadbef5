"""A record for the terminal."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from firmware_host.bench.reports.record import CheckResult, Outcome, Record, TimingDiagram, Wave
from interlocking.text.durations import show_duration
from interlocking.text.mistakes import printable

COLUMNS = 60
MOST_ALIKE = 3
_SIGNS = {True: "#", False: "_", "flashing": "~", None: " "}
_INDENT = " " * 6


def as_text(record: Record, whole: bool = False) -> str:
    """Writes a record as plain text. Unless `whole`, a pass is listed only if it has something to say."""
    lines = [record.title, *record.facts, ""]
    for (outcome, words), group in groupby(record.results, lambda each: (each.outcome, each.words)):
        alike = list(group)
        if not whole and outcome in (Outcome.NOT_TESTED, Outcome.ERROR) and len(alike) > MOST_ALIKE:
            lines.append(f"{label_of(alike[0])}  {alike[0].name} and {len(alike) - 1} more: {words}")
        elif whole or words:
            lines += (line for result in alike for line in result_lines(result))
    if whole:
        for heading, entries in record.lists.items():
            lines += ["", heading, *(_INDENT + entry for entry in entries)]
    return "".join(printable(line).rstrip() + "\n" for line in (*lines, record.summary))


def label_of(result: CheckResult) -> str:
    if result.wrong_side:
        return "WRONG SIDE"
    return "ok  " if result.outcome is Outcome.PASS else result.outcome.upper()


def result_lines(result: CheckResult) -> Iterator[str]:
    heading = f"{label_of(result)}  {result.name}"
    yield f"{heading}: {result.words}" if result.words else heading
    yield from (_INDENT + line for line in result.details)
    if result.diagram:
        yield from (_INDENT + line for line in _drawn(result.diagram))


def _drawn(diagram: TimingDiagram) -> Iterator[str]:
    width, step = max(map(len, diagram.waves)), (diagram.end - diagram.start) / COLUMNS
    times = [diagram.start + step * (column + 0.5) for column in range(COLUMNS)]
    for name, wave in diagram.waves.items():
        yield f"{name:{width}} |{''.join(_SIGNS[_at(wave, time)] for time in times)}|"
    span = show_duration(round(diagram.end - diagram.start))
    mark = "^" if diagram.mark < diagram.end else ""
    yield f"{span + ' in all':{width}} {mark:>{int((diagram.mark - diagram.start) / step) + 2}}"


def _at(wave: Wave, time: float) -> bool | str | None:
    return next((level for since, level in reversed(wave) if since <= time), None)
