"""Reads a signal's table."""

from __future__ import annotations

import re

from interlocking.circuit.expression import Contact
from interlocking.circuit.language import Formula
from interlocking.station import schema
from interlocking.station.checking import Checker
from interlocking.station.choices import PanelType, Signalling
from interlocking.station.model import SignalSettings

DEPARTURE = "departure"
_CONDITIONS = [key for key in schema.SignalTable.model_fields if key.endswith("_when")]
_ONLY_ON = {"red_until": PanelType.DOMINO, "automatic": PanelType.AR}
_USUAL = dict.fromkeys((PanelType.MECHANICAL, PanelType.ONE_ROW, PanelType.TWO_ROW), Signalling.SEMAPHORE)
_NEEDS = {
    "approach_clear_when": "approach",
    "shares_track_with": "on_sight_when",
    "announced_early_when": "announced_by",
    "announced_with_dot_up": "automatic",
    "clears_again": "asked_when",
}
_NOT_FOR_A_BLOCK = ("shunt", "automatic", "on_sight_only", "asked_when", "on_sight_when")
_TAKEN_LAMPS = re.compile(rf"red|yellow|green|white|digit_.*|{DEPARTURE}")


def read_signal(checker: Checker, name: str) -> SignalSettings:
    file, path = checker.file, ("signals", name)
    table = file.signals.get(name) or schema.SignalTable()
    _check_keys(checker, table, *path)
    approach = checker.sections_before(name, table.approach, *path, "approach")
    waiting_in = checker.plan.section_before(checker.plan.signals[name])
    if approach and waiting_in and waiting_in not in approach:
        checker.findings.warn(
            checker.toml.place(*path, "approach"),
            f"the approach of signal {name} leaves out section {waiting_in}, just before it; "
            "a train there would not hold a cancelled route",
        )
    if table.block and not approach and waiting_in and checker.has_track_circuit(waiting_in):
        approach = (waiting_in,)
    partner = checker.signals([table.shares_track_with] if table.shares_track_with else [], *path, "shares_track_with")
    return SignalSettings(
        approach=approach,
        overlap=checker.detected_sections(table.overlap, *path, "overlap"),
        overlap_place=checker.toml.place(*path, "overlap") if table.overlap else checker.plan.signals[name].place,
        shunt=table.shunt,
        fixed=table.fixed,
        signalling=table.signalling or file.signalling or _USUAL.get(file.panel, Signalling.NS1954),
        cancel=checker.scaled(file.times.cancel if table.cancel is None else table.cancel),
        shares_timer=file.times.one_cancel_timer and table.cancel is None and not table.block,
        red_until=table.red_until,
        block=table.block,
        automatic=table.automatic,
        on_sight_only=table.on_sight_only or table.shunt,
        announced_by=checker.sections_before(name, table.announced_by, *path, "announced_by"),
        announced_with_dot_up=table.announced_with_dot_up,
        lamps=_lamps(checker, name, table),
        clears_again=table.clears_again,
        shares_track_with=partner[0] if partner else None,
        **{key: checker.condition(getattr(table, key), *path, key) for key in _CONDITIONS},
    )


def _check_keys(checker: Checker, table: schema.SignalTable, *path: str) -> None:
    given = {key for key in table.model_fields_set if getattr(table, key)}
    for key in sorted(given):
        if _ONLY_ON.get(key, checker.file.panel) is not checker.file.panel:
            checker.wrong_key(f'only panel = "{_ONLY_ON[key]}" reads {key}; leave it out', *path, key)
        elif _NEEDS.get(key, key) not in given:
            checker.wrong_key(f'"{key}" goes with "{_NEEDS[key]}"; add that', *path, key)
        elif table.fixed and key not in ("fixed", "signalling", "overlap"):
            checker.wrong_key(f'a fixed signal never clears, and has no "{key}"; leave it out', *path, key)
        elif table.block and key in _NOT_FOR_A_BLOCK:
            checker.wrong_key(f'a block signal works by itself, and has no "{key}"; leave it out', *path, key)


def _lamps(checker: Checker, name: str, table: schema.SignalTable) -> dict[str, Formula]:
    path, lamps = ("signals", name), {}
    for lamp, text in table.lamps.items():
        if _TAKEN_LAMPS.fullmatch(lamp) or not re.fullmatch(r"\w+", lamp):
            checker.wrong_key(f'"{lamp}" is taken or is not one word; choose another name', *path, "lamps", lamp)
        lamps[lamp] = checker.formula(text, *path, "lamps", lamp)
    if shows := table.departure_light:
        contact = f"signal.{name}.{shows if shows in ('off', 'proceed') else 'aspect.' + shows.replace(' ', '-')}"
        lamps[DEPARTURE] = Formula(shows, Contact(contact), ((contact, checker.toml.place(*path, "departure_light")),))
        checker.formulas.append(lamps[DEPARTURE])
    return lamps
