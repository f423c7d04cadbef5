"""Reads a line file, and refuses boundaries that do not match."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import Field

from interlocking.box import Box
from interlocking.build import load_box
from interlocking.equipment.line.table import Direction, Line
from interlocking.lines.model import Join, LineOfBoxes, ends_of
from interlocking.station.files import find_station
from interlocking.text.durations import show_duration
from interlocking.text.mistakes import BadInput, Findings, Place, bad_input, unknown
from interlocking.text.source import read_source
from interlocking.text.toml_file import Duration, Name, Table, TomlFile, format_up_to

FORMAT = 1
SHORTEST_SILENCE = 200
_BOX_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}")
_TOPIC = re.compile(r"[\w.-]+(/[\w.-]+)*", re.ASCII)
_PARTNERS = {Direction.OURS: Direction.THEIRS, Direction.THEIRS: Direction.OURS}


class LineFile(Table):
    format: Annotated[int, format_up_to(FORMAT)] = 1
    name: Name
    topic: str = ""
    silence: Duration = 1000
    boxes: dict[str, str]
    joins: list[dict[str, Name]] = Field(default_factory=list)


def load_line_of_boxes(path: Path, only_around: str | None = None) -> LineOfBoxes:
    """Reads a line file and builds its boxes.

    With `only_around`, just that box and its neighbours are built, so a long line costs it no more.
    """
    toml, findings = TomlFile(read_source(path)), Findings()
    file = toml.read(LineFile)
    if only_around is not None and only_around not in file.boxes:
        raise bad_input(Place("--box"), unknown("box", only_around, file.boxes))
    _check_names(toml, file, findings)
    wanted = {index: join for index, join in enumerate(file.joins) if only_around in (None, *join)}
    near = {only_around, *(name for join in wanted.values() for name in join)}
    load = cache(load_box)
    boxes = {
        name: load(_find(toml, name, each)) for name, each in file.boxes.items() if not only_around or name in near
    }

    ends, joins = {name: ends_of(name, box) for name, box in boxes.items()}, list[Join]()
    for index, join in wanted.items():
        for box, name in join.items():
            if name not in ends[box]:
                findings.mistake(toml.place("joins", index, box), f"at {box}, {unknown('boundary', name, ends[box])}")
            elif any(ends[box][name] in (each.own, each.other) for each in joins):
                findings.mistake(toml.place("joins", index, box), f"{name} of {box} is joined twice; remove one")
        if all(name in ends[box] for box, name in join.items()):
            joined = Join(*(ends[box][name] for box, name in join.items()))
            joins.append(joined)
            if wrong := _mismatch(joined, boxes) or _mismatch(joined.back, boxes):
                findings.mistake(toml.place("joins", index), f"{joined.own} does not match {joined.other}: {wrong}")
    _check_silence(toml, file, boxes, findings)
    findings.stop_if_wrong()
    topic = file.topic or f"seinhuis/{re.sub(r'[^a-z0-9]+', '-', file.name.lower()).strip('-') or 'line'}"
    return LineOfBoxes(toml.source, file.name, topic, file.silence, boxes, tuple(joins), tuple(file.boxes))


def _check_names(toml: TomlFile, file: LineFile, findings: Findings) -> None:
    if not file.boxes:
        findings.mistake(toml.key_place("boxes"), 'a line needs boxes; add one, as in west = "west/station.toml"')
    for name in file.boxes:
        if not _BOX_NAME.fullmatch(name):
            findings.mistake(toml.key_place("boxes", name), f'"{name}" cannot name a box; use a to z, digits, - and _')
    if file.topic and not _TOPIC.fullmatch(file.topic):
        findings.mistake(toml.place("topic"), 'a topic is plain words with slashes between, as in "club/line"')
    for index, join in enumerate(file.joins):
        if len(join) != 2:
            findings.mistake(toml.place("joins", index), 'a join has two boxes, as in { west = "east", east = "west" }')
        for name in join:
            if name not in file.boxes:
                findings.mistake(toml.key_place("joins", index, name), unknown("box", name, file.boxes))
    findings.stop_if_wrong()


def _find(toml: TomlFile, box: str, station: str) -> str:
    for name in (str(Path(toml.source.name).parent / station), station):
        try:
            return str(find_station(name))
        except BadInput as error:
            missing = error.mistakes[0].text
    raise bad_input(toml.place("boxes", box), f"{station}: {missing}")


def _mismatch(join: Join, boxes: dict[str, Box]) -> str | None:
    """Says what is wrong with a join, as its own end sees it."""
    own, other = join.own, join.other
    if own.kind != other.kind:
        return f"one is a {own.kind} and the other a {other.kind}; make them the same"
    if own.kind == "line":
        here, there = (boxes[end.box].station.all(Line)[end.name] for end in (own, other))
        needed = _PARTNERS.get(here.direction, here.direction)
        if there.direction is not needed:
            return f'with direction "{here.direction}" at {own.box}, it must be "{needed}" at {other.box}'
        if here.runs and here.runs is there.runs:
            return f'both say runs = "{here.runs}"; change one'
        if here.remembers and not there.remembers:
            return f"only {own.box} remembers its train; write remembers = true at {other.box} too"
    elif own.line_out and not other.line_in:
        return f"{own.box} sends trains that {other.box} cannot take; give that block a line_in"
    elif own.line_in and not other.line_out:
        return f"{own.box} takes trains that {other.box} cannot send; give that block a line_out"
    elif own.line_in == own.line_out and other.line_in != other.line_out:
        return f"it is a single line at {own.box} only; make them the same"
    if unsaid := [each for each in own.hears if each not in (*other.says, *own.optional)]:
        return f"{own.box} receives {', '.join(unsaid)}; add that under sends at {other.box}"
    if unheard := [each for each in own.says if each not in (*other.hears, *own.optional)]:
        return f"{own.box} sends {', '.join(unheard)}; add that under receives at {other.box}"
    return None


def _check_silence(toml: TomlFile, file: LineFile, boxes: dict[str, Box], findings: Findings) -> None:
    """Refuses a silence that is too short, or longer than a vacancy time.

    A block signal clears a vacancy time after its train has left, and must by then have heard of it again.
    """
    if file.silence < SHORTEST_SILENCE:
        findings.mistake(toml.place("silence"), f"silence must be at least {SHORTEST_SILENCE}ms")
    for name, box in boxes.items():
        vacancy = box.station.times.vacancy
        if file.silence > vacancy:
            findings.mistake(
                toml.place("silence"),
                f"silence is longer than the vacancy time of {name} ({show_duration(vacancy)}), so a train could be "
                "lost between two boxes; shorten silence, or lengthen that",
            )
