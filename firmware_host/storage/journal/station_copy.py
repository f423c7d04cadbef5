"""The copy of its station that an excerpt carries in comments, so that it can be explained as it happened."""

from __future__ import annotations

import re

from firmware_host.storage.journal.runs import RecordedRun
from interlocking.text.mistakes import printable
from interlocking.text.source import Source

_HEADING = '# The station as it was then. "seinhuis why --after" goes by this copy; delete it to go by today\'s file.'
_MARK = "#|"
_TITLE = re.compile(r"# .*, from the run that began at \S+\.\n")


def title_of(run: RecordedRun) -> str:
    return printable(f"# {run.station}, from the run that began at {run.started}.")


def is_excerpt(scenario: Source) -> bool:
    return bool(_TITLE.match(scenario.text))


def copy_as_comments(run: RecordedRun) -> list[str]:
    return [_HEADING, *(f"{_MARK} {line}" if line else _MARK for line in run.source.split("\n"))]


def copy_in(scenario: Source) -> Source | None:
    _, heading, rest = scenario.text.partition(f"\n{_HEADING}\n")
    lines = [line.removeprefix(_MARK).removeprefix(" ") for line in rest.split("\n") if line.startswith(_MARK)]
    return Source(f"{scenario.name}, its copy of the station", "\n".join(lines)) if heading and lines else None
