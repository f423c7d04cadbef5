"""Checks what a station file's tables hold: names against the plan, formulas and times."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import TypeVar

from interlocking.circuits.expression import NEVER
from interlocking.circuits.language import Formula, parse_formula
from interlocking.plan.builder import build_plan
from interlocking.station import schema
from interlocking.station.fitted import Fitted, PanelTraits
from interlocking.station.model import Between
from interlocking.text.mistakes import BadInput, Findings, unknown
from interlocking.text.toml_file import Table, TomlFile

ONE_WORD = re.compile(r"[\w/-]+")


_Keys = TypeVar("_Keys", bound=Table)


class Checker:
    """Gathers the mistakes in a station file. A path is the keys and indices that lead to a value in the file."""

    def __init__(self, toml: TomlFile, file: schema.StationFile, panel: PanelTraits, findings: Findings) -> None:
        self.toml = toml
        self.file = file
        self.panel = panel
        self.findings = findings
        coupled = {names: toml.place("coupled", index) for index, names in enumerate(file.coupled)}
        self.plan = build_plan(file.plan, toml.places_within("plan"), findings, coupled)
        self.formulas: list[Formula] = []
        self.fitted: list[Fitted] = []
        """What has been read so far. The equipment comes before the panel."""

    def keys(self, kind: type[_Keys]) -> _Keys:
        """Gives the file, as far as these keys go."""
        assert isinstance(self.file, kind)
        return self.file

    def wrong_key(self, text: str, *path: str | int) -> None:
        self.findings.mistake(self.toml.key_place(*path), text)

    def is_one_word(self, name: str, *path: str | int) -> bool:
        """Gives whether a name is one word, and notes a mistake if not."""
        if not (fits := bool(ONE_WORD.fullmatch(name))):
            self.wrong_key(f'"{name}" cannot be a name; use letters, digits, _, - and /', *path)
        return fits

    def known_keys(self, kind: str, table: str, known: Collection[str]) -> list[str]:
        for name in getattr(self.file, table):
            if name not in known:
                self.wrong_key(unknown(kind, name, known), table, name)
        return [name for name in getattr(self.file, table) if name in known]

    def names(self, kind: str, names: list[str], known: Collection[str], *path: str | int) -> tuple[str, ...]:
        for index, name in enumerate(names):
            if name not in known:
                self.findings.mistake(self.toml.place(*path, index), unknown(kind, name, known))
        return tuple(name for name in names if name in known)

    def signals(self, names: list[str], *path: str | int) -> tuple[str, ...]:
        return self.names("signal", names, self.plan.signals, *path)

    def route_ends(self, names: list[str], *path: str | int) -> tuple[str, ...]:
        return self.names("route end", names, [*self.plan.signals, *self.plan.lines, *self.plan.sections], *path)

    def between(self, table: schema.BetweenTable, *path: str | int) -> Between:
        begins, ends = self.signals(table.begin, *path, "begin"), self.route_ends(table.end, *path, "end")
        return Between(begins, ends, self.toml.place(*path))

    def has_track_circuit(self, section: str | None) -> bool:
        if section is None:
            return False
        own = self.file.sections[section].track_circuit if section in self.file.sections else None
        return self.panel.track_circuits if own is None else own

    def detected_sections(self, names: list[str], *path: str | int) -> tuple[str, ...]:
        for index, name in enumerate(names):
            if not self.has_track_circuit(name):
                self.findings.mistake(
                    self.toml.place(*path, index), f"section {name} has no track circuit, so it is never known clear"
                )
        return self.names("section", names, self.plan.sections, *path)

    def sections_before(self, signal: str, names: list[str], *path: str | int) -> tuple[str, ...]:
        before = set(
            map(self.plan.section_of, self.plan.reach(self.plan.signals[signal].heading.back) if names else ())
        )
        for index, name in enumerate(names):
            if name in self.plan.sections and name not in before:
                text = f"no train comes to signal {signal} by section {name}; name one that lies before it"
                self.findings.mistake(self.toml.place(*path, index), text)
        return self.detected_sections(names, *path)

    def formula(self, text: str, *path: str | int) -> Formula:
        try:
            self.formulas.append(parse_formula(text, self.toml.places_within(*path)))
        except BadInput as error:
            self.findings.add(error)
            return Formula(text, NEVER, ())
        return self.formulas[-1]

    def condition(self, text: str | None, *path: str | int) -> Formula | None:
        return None if text is None else self.formula(text, *path)

    def scaled(self, milliseconds: int) -> int:
        return max(round(milliseconds * self.file.times.factor), 1) if milliseconds else 0
