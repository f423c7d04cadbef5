"""Reads the tables of signals and distants."""

from __future__ import annotations

import re

from interlocking.circuits.expression import Contact
from interlocking.circuits.language import Formula
from interlocking.plan.model import NodeKind
from interlocking.station import schema
from interlocking.station.checker import Checker
from interlocking.station.model import SignalSettings

DEPARTURE = "departure"
_CONDITIONS = [key for key in schema.SignalTable.model_fields if key.endswith("_when")]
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
        signalling=table.signalling or file.signalling or checker.panel.signalling,
        cancel=checker.scaled(file.times.cancel if table.cancel is None else table.cancel),
        shares_timer=file.times.one_cancel_timer and table.cancel is None and not table.block,
        red_until=table.red_until,
        block=table.block,
        by_lever=checker.panel.has_levers and not table.block,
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
        if _NEEDS.get(key, key) not in given:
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


def check_distants(checker: Checker) -> None:
    for name in checker.known_keys("distant signal", "distants", checker.plan.marked(NodeKind.DISTANT)):
        if name in checker.plan.signals:
            checker.wrong_key(f"{name} is a signal too; rename one of them", "distants", name)
        for signal in checker.signals([checker.file.distants[name]], "distants", name):
            _check_distant(checker, name, signal)


def _check_distant(checker: Checker, name: str, signal: str) -> None:
    """Checks that a distant stands before its signal.

    A distant has no direction in the plan: it faces the way in which its signal comes next.
    """
    plan, place = checker.plan, checker.toml.place("distants", name)
    shunt = {each for each, table in checker.file.signals.items() if table.shunt}
    main = {heading: each.name for heading, each in plan.signal_ahead.items() if each.name not in shunt}
    for node in plan.nodes_named(NodeKind.DISTANT, name):
        either_way = [[main[each] for each in plan.reach(leg, main) if each in main] for leg in node.legs]
        met = min((each for each in either_way if signal in each), key=len, default=None)
        if met is None:
            choices = " or ".join(dict.fromkeys(each for way in either_way for each in way))
            advice = f"write {choices}, or move the distant" if choices else "move the distant to before a main signal"
            checker.findings.mistake(
                place, f"signal {signal} is not the first main signal after distant {name}; {advice}"
            )
        elif other := next((each for each in met if each != signal), None):
            checker.findings.warn(
                place,
                f"distant {name} repeats signal {signal} also for a train that the points lead to signal {other}; "
                "move it to beyond those points",
            )
