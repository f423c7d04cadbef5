"""Reads a station file and checks its tables against its plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import create_model

from interlocking.circuits.language import name_advice
from interlocking.circuits.model import InputRole
from interlocking.station import schema
from interlocking.station.checker import Checker
from interlocking.station.model import (
    FlankRule,
    OwnInput,
    OwnLamp,
    OwnProperty,
    OwnRelay,
    PointSettings,
    RouteRule,
    SectionSettings,
    Setting,
    Station,
    Times,
)
from interlocking.station.signal_reader import check_distants, read_signal
from interlocking.station.table_reader import PanelReader, TableReader
from interlocking.text.mistakes import Findings, unknown
from interlocking.text.source import Source
from interlocking.text.toml_file import AnyCase, Table, TomlFile

TURNOUT_SPEED = 40


def read_station(
    source: Source, findings: Findings, panels: Sequence[PanelReader], equipment: Sequence[TableReader]
) -> Station:
    """Reads a station that may have any of these panels, by default the first, and any of this equipment."""
    toml = TomlFile(source)
    file = toml.read(station_schema(tuple(panels), tuple(equipment)))
    panel = next(each for each in panels if each.name == file.panel)
    reader = _StationReader(toml, file, panel.traits(file), findings)
    _refuse_other_panels_keys(reader, panel, panels)
    for each in (*equipment, panel):
        reader.fitted.append(each.read(reader))
    station = reader.station()
    findings.stop_if_wrong()
    return station


@cache
def station_schema(panels: tuple[PanelReader, ...], equipment: tuple[TableReader, ...]) -> type[schema.StationFile]:
    """Gives the schema of the whole file."""
    added = dict.fromkeys(each.keys for each in (*equipment, *panels) if each.keys is not Table)
    names = tuple(each.name for each in panels)
    choice: Any = Literal[names]
    bases: Any = (*reversed(added), schema.StationFile)
    whole: type[schema.StationFile] = create_model(
        "WholeStationFile", __base__=bases, panel=(Annotated[choice, AnyCase], names[0])
    )
    return whole


def _refuse_other_panels_keys(checker: Checker, panel: PanelReader, panels: Sequence[PanelReader]) -> None:
    readers = {key: other for other in panels for key in other.keys.model_fields}
    for key, other in readers.items():
        if key in checker.file.model_fields_set and key not in panel.keys.model_fields:
            checker.wrong_key(f'only {other.family} reads {key}; leave it out, or write panel = "{other.name}"', key)
    signal_readers = {key: other for other in panels for key in other.signal_keys if key not in panel.signal_keys}
    for name, table in checker.file.signals.items():
        for key, other in signal_readers.items():
            if key in table.model_fields_set and getattr(table, key):
                checker.wrong_key(f'only panel = "{other.name}" reads {key}; leave it out', "signals", name, key)


def _label(name: str, given: str | None) -> str:
    return given or name.replace("_", " ")


class _StationReader(Checker):
    def station(self) -> Station:
        file, plan = self.file, self.plan
        self.known_keys("signal", "signals", plan.signals)
        self.known_keys("section", "sections", plan.sections)
        self.known_keys("point", "points", plan.points)
        self._check_own_names()
        check_distants(self)
        return Station(
            name=file.name,
            file=self.toml.source.name,
            panel=self.panel,
            plan=plan,
            times=self._times(),
            signals={name: read_signal(self, name) for name in plan.signals},
            sections={name: self._section(name) for name in plan.sections},
            points={name: self._point(name) for name in plan.points},
            route_rules=tuple(self._route_rule(index, table) for index, table in enumerate(file.routes)),
            flank_rules=None if file.flank is None else tuple(self._flank_rules(file.flank)),
            distants=file.distants,
            fitted=tuple(self.fitted),
            extras=frozenset(file.extras),
            remote_control=file.remote_control,
            red_ends=self.route_ends(file.red_ends, "red_ends"),
            inputs={name: self._input(name, table) for name, table in file.inputs.items()},
            relays=tuple(self._relay(name, table) for name, table in file.relays.items()),
            lamps=tuple(self._lamp(name, table) for name, table in file.lamps.items()),
            properties=tuple(self._property(name, table) for name, table in file.properties.items()),
            words=dict(self._words()),
            english=file.english,
            formulas=tuple(self.formulas),
        )

    def _check_own_names(self) -> None:
        for table in ("inputs", "relays", "lamps", "properties"):
            for name in getattr(self.file, table):
                place = self.toml.key_place(table, name)
                if advice := name_advice(name):
                    self.findings.mistake(place, advice)
                elif table == "relays" and name in self.file.inputs:
                    self.findings.mistake(place, f'"{name}" is an input too; rename one of them')

    def _times(self) -> Times:
        times = self.file.times
        if times.one_cancel_timer and times.cancel_together >= times.cancel:
            self.findings.mistake(
                self.toml.place("times", "cancel"), "cancel must be longer than cancel_together; change one of them"
            )
        return Times(
            cancel=self.scaled(times.cancel),
            overlap=self.scaled(times.overlap),
            vacancy=times.vacancy,  # Dirty wheels are no quicker on a layout whose clock runs fast.
            point_travel=self.scaled(times.point_travel),
            cancel_together=self.scaled(times.cancel_together) if times.one_cancel_timer else None,
            direction=self.scaled(times.direction),
            buzzer=self.scaled(times.buzzer),
            before_barriers=self.scaled(times.before_barriers),
            lowering=self.scaled(times.lowering),
            before_remote_barriers=self.scaled(times.before_remote_barriers),
            recovery=None if times.recovery is None else self.scaled(times.recovery),
            rusty=times.rusty or None,  # Nor do rails rust any faster.
        )

    def _section(self, name: str) -> SectionSettings:
        table = self.file.sections.get(name) or schema.SectionTable()
        detected = self.has_track_circuit(name)
        if table.remembers and not detected:
            self.findings.mistake(
                self.toml.key_place("sections", name, "remembers"),
                "a section needs a track circuit to remember a train",
            )
        if table.length and not self.plan.sections[name].plain:
            self.findings.mistake(self.toml.key_place("sections", name, "length"), "only plain track has a length")
        place = self.toml.key_place("sections", name) if name in self.file.sections else self.plan.sections[name].place
        return SectionSettings(detected, table.remembers, table.speed, table.length, place)

    def _point(self, name: str) -> PointSettings:
        table = self.file.points.get(name) or schema.PointTable()
        prefers = self._setting(f"{name} {table.prefers}", "points", name, "prefers") if table.prefers else None
        if table.unless and not table.prefers:
            self.wrong_key('"unless" goes with "prefers"; add prefers = "normal"', "points", name, "unless")
        free_when, unless = (
            self.condition(getattr(table, key), "points", name, key) for key in ("free_when", "unless")
        )
        preferred = prefers.position if prefers else None
        return PointSettings(table.speed or TURNOUT_SPEED, free_when, preferred, unless, table.key)

    def _setting(self, text: str, *path: str | int) -> Setting | None:
        words = text.split()
        try:
            if len(words) != 2:
                raise ValueError(f'"{text}" is not a point and a position; write for instance "7 reverse" or "7 left"')
            if not (point := self.plan.point_named(words[0])):
                raise ValueError(unknown("point", words[0], self.plan.points))
            position = self.plan.position_named(*words)
        except ValueError as error:
            self.findings.mistake(self.toml.place(*path), str(error))
            return None
        machines = frozenset(each.name for each in point.machines if words[0] in (each.name, point.name))
        return Setting(point.name, position, machines)

    def _route_rule(self, index: int, table: schema.RouteTable) -> RouteRule:
        plan, path = self.plan, ("routes", index)
        points = [self._setting(via, *path, "via", at) for at, via in enumerate(table.via) if " " in via]
        sections = [
            self.names("section", [via], plan.sections, *path, "via", at)
            for at, via in enumerate(table.via)
            if " " not in via
        ]
        return RouteRule(
            begins=self.signals(table.begin, *path, "begin"),
            ends=self.route_ends(table.end, *path, "end"),
            via_sections=tuple(name for known in sections for name in known),
            via_points=tuple(setting for setting in points if setting),
            preferred=table.preferred,
            on_sight_only=table.on_sight_only,
            barred=table.barred,
            speed=table.speed,
            set_when=self.condition(table.set_when, *path, "set_when"),
            clear_when=self.condition(table.clear_when, *path, "clear_when"),
            place=self.toml.place(*path),
        )

    def _flank_rules(self, tables: list[schema.FlankTable]) -> Iterator[FlankRule]:
        for index, table in enumerate(tables):
            over = self._setting(table.over, "flank", index, "over")
            if not table.requires and not table.requests:
                self.findings.mistake(
                    self.toml.place("flank", index), 'this rule asks nothing; add requires = "7 left"'
                )
            for key, texts in (("requires", table.requires), ("requests", table.requests)):
                for at, text in enumerate(texts):
                    if (wants := self._setting(text, "flank", index, key, at)) and over:
                        place, over_place = (self.toml.place("flank", index, *path) for path in ((key, at), ("over",)))
                        yield FlankRule(over, wants, key == "requires", place, over_place)

    def _input(self, name: str, table: schema.InputTable) -> OwnInput:
        outside = table.outside or table.kind == "field"
        group = table.group or ("on the track" if outside else "")
        needs = self.condition(table.refused_unless, "inputs", name, "refused_unless")
        return OwnInput(InputRole(table.kind), table.on_at_rest, needs, _label(name, table.label), group, outside)

    def _relay(self, name: str, table: schema.RelayTable) -> OwnRelay:
        if table.latched and table.delay:
            self.findings.mistake(self.toml.key_place("relays", name), schema.TIMED_OR_LATCHED)
        delay = self.scaled(table.delay) if table.delay else None
        return OwnRelay(name, self.formula(table.coil, "relays", name, "coil"), delay, table.latched)

    def _lamp(self, name: str, table: schema.LampTable) -> OwnLamp:
        lit = self.formula(table.lit, "lamps", name, "lit")
        flashing = self.condition(table.flashing, "lamps", name, "flashing")
        if table.section is not None:
            self.names("section", [table.section], self.plan.sections, "lamps", name, "section")
            if table.sound or table.outside:
                self.wrong_key("only a lamp on the panel can lie in a track; leave this out", "lamps", name, "section")
        label, group = _label(name, table.label), table.group or ""
        return OwnLamp(name, lit, flashing, table.colour, table.sound, label, group, table.outside, table.section)

    def _words(self) -> Iterator[tuple[tuple[str, bool], tuple[str, str]]]:
        for name in self.known_keys("relay or input of your own", "words", [*self.file.relays, *self.file.inputs]):
            table = self.file.words[name]
            for key, wording in (("on", table.on), ("off", table.off)):
                if not wording:
                    continue
                en, nl = (" ".join(text.split()).rstrip(". ") for text in (wording.en, wording.nl or ""))
                if not en:
                    self.wrong_key('this says nothing; write a clause such as "the gate is shut"', "words", name, key)
                yield (name, key == "on"), (en, nl or en)

    def _property(self, name: str, table: schema.PropertyTable) -> OwnProperty:
        if table.always is None and table.never is None:
            self.findings.mistake(self.toml.key_place("properties", name), "this claims nothing; add always or never")
        when, always, never = (
            self.condition(getattr(table, key), "properties", name, key) for key in ("when", "always", "never")
        )
        return OwnProperty(name, when, always, never)
