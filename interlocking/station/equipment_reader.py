"""Reads the tables of a station's equipment."""

from __future__ import annotations

from collections.abc import Iterable

from interlocking.plan.model import Heading, Node, NodeKind
from interlocking.station import schema
from interlocking.station.checking import ONE_WORD, Checker
from interlocking.station.choices import Direction, LeverKind, Way
from interlocking.station.equipment import Between, Crossing, Delay, Equipment, Hold, Line, Lock
from interlocking.station.frame import FrameSettings

BOUNDARY_CONTACTS = ("clear", "proceeds", "empty", "asks", "gives", "arrived")


def read_equipment(checker: Checker, frame: FrameSettings | None) -> Equipment:
    file, plan = checker.file, checker.plan
    for table in ("locks", "stop_buttons"):
        for name in getattr(file, table):
            checker.is_one_word(name, table, name)
    lines = checker.known_keys("line", "lines", plan.lines)
    for name in checker.known_keys("distant signal", "distants", plan.marked(NodeKind.DISTANT)):
        if name in plan.signals:
            checker.wrong_key(f"{name} is a signal too; rename one of them", "distants", name)
        for signal in checker.signals([file.distants[name]], "distants", name):
            _check_distant(checker, name, signal)
    crossings = checker.known_keys("crossing", "crossings", plan.marked(NodeKind.CROSSING))
    with_neighbour = {name: line for name in lines if (line := _line(checker, name, file.lines[name]))}
    return Equipment(
        lines=with_neighbour,
        quiet_lines=frozenset(name for name in lines if not file.lines[name].traffic),
        line_labels={name: file.lines.get(name, schema.LineTable()).label or name for name in plan.lines},
        crossings={name: _crossing(checker, name, file.crossings[name], with_neighbour.values()) for name in crossings},
        locks=_locks_of(frame) if frame else _locks(checker),
        stop_buttons={
            name: _between(checker, table, "stop_buttons", name) for name, table in file.stop_buttons.items()
        },
        holds={
            name: _hold(checker, name, file.holds[name]) for name in checker.known_keys("signal", "holds", plan.signals)
        },
        distants=file.distants,
    )


def _check_distant(checker: Checker, name: str, signal: str) -> None:
    """A distant has no direction in the plan: it faces the way in which its signal comes next."""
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


def _between(checker: Checker, table: schema.BetweenTable, *path: str | int) -> Between:
    begins, ends = checker.signals(table.begin, *path, "begin"), checker.route_ends(table.end, *path, "end")
    return Between(begins, ends, checker.toml.place(*path))


def _line(checker: Checker, name: str, table: schema.LineTable) -> Line | None:
    plan, path = checker.plan, ("lines", name)
    direction = table.direction or (Direction.ONE_WAY if table.runs else None)
    if not direction:
        for key in sorted(table.model_fields_set - {"traffic", "label"}):
            checker.wrong_key(f'"{key}" needs a line that has a direction; add runs = "in" or "out"', *path, key)
        return None
    runs = table.runs or {Direction.OURS: Way.IN, Direction.THEIRS: Way.OUT}.get(direction)
    if direction is Direction.ONE_WAY and not runs:
        checker.wrong_key('which way does it run? Add runs = "in" or "out"', *path)
    if table.remembers and direction is not Direction.ONE_WAY:
        checker.wrong_key('only a one-way line remembers its train; leave out "direction"', *path, "remembers")
    if table.arrived_when is not None and not (table.remembers and runs is Way.IN):
        advice = 'add runs = "in" and remembers = true, or leave it out'
        checker.wrong_key(f"no train is reported in from this line; {advice}", *path, "arrived_when")
    for key, names in (("receives", table.receives), ("sends", table.sends)):
        for each in (each for each in names if each in BOUNDARY_CONTACTS or not ONE_WORD.fullmatch(each)):
            checker.wrong_key(f'"{each}" is taken or is not one word; choose another name', *path, key, each)
    checker.names("contact", table.optional, [*table.sends, *table.receives], *path, "optional")

    inward = _way_in(checker, name)
    signals = [
        (at, plan.signal_ahead[heading].name) for at, heading in enumerate(inward) if heading in plan.signal_ahead
    ]

    def sections(headings: list[Heading]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, map(plan.section_of, headings))))

    home = plan.signal_ahead.get(inward[-1])
    if not sections(inward) or not all(map(checker.has_track_circuit, sections(inward))):
        checker.wrong_key("a line with a direction needs plain track with track circuits up to its first signal", *path)
    elif table.remembers and runs is Way.IN and not home:
        checker.wrong_key("no signal shows when a train has come in from this line; put one before the points", *path)
    return Line(
        name=name,
        direction=direction,
        runs=runs,
        remembers=table.remembers,
        inward=tuple(inward),
        sections=sections(inward),
        first_signal=signals[0][1] if signals else None,
        first_block=sections(inward[: signals[0][0] + 1] if signals else inward),
        home=home.name if home else None,
        arrived_when=checker.condition(table.arrived_when, *path, "arrived_when"),
        receives=table.receives,
        sends={each: checker.formula(text, *path, "sends", each) for each, text in table.sends.items()},
        optional=tuple(table.optional),
    )


def _way_in(checker: Checker, line: str) -> list[Heading]:
    plan, signals = checker.plan, checker.file.signals
    way = [plan.ways_in[line]]
    while onward := plan.passages[way[-1]]:
        signal, section = plan.signal_ahead.get(way[-1]), plan.section_of(onward[0].to)
        worked = signal and not (signal.name in signals and signals[signal.name].block)
        if worked or (section and not plan.sections[section].plain):
            break
        way.append(onward[0].to)
    return way


def _crossing(checker: Checker, name: str, table: schema.CrossingTable, lines: Iterable[Line]) -> Crossing:
    plan, path = checker.plan, ("crossings", name)
    nodes = plan.nodes_named(NodeKind.CROSSING, name)
    lying_in = [plan.section_of(node.legs[0]) for node in nodes]
    if not all(map(checker.has_track_circuit, lying_in)):
        checker.wrong_key(f"crossing {name} must lie in sections that have a track circuit", *path)
    approach = checker.detected_sections(table.approach, *path, "approach")
    delays = tuple(
        Delay(_between(checker, delay, *path, "delays", index), checker.scaled(delay.time))
        for index, delay in enumerate(table.delays)
    )
    listed = checker.signals(table.switched_in_by, *path, "switched_in_by")
    switching = (*listed, *(signal for delay in delays for signal in delay.routes.begins))
    return Crossing(
        name=name,
        kind=table.kind,
        sections=tuple(dict.fromkeys((*filter(None, lying_in), *approach))),
        approach=approach,
        line_approaches=tuple((line, section) for line in lines if (section := _section_outside(checker, line, nodes))),
        warn_when=checker.condition(table.warn_when, *path, "warn_when"),
        waits_for_signal=table.waits_for_signal,
        switched_in_by=tuple(dict.fromkeys(switching)),
        delays=delays,
        place=checker.toml.key_place(*path),
    )


def _section_outside(checker: Checker, line: Line, crossing: list[Node]) -> str | None:
    for heading in line.inward if line.two_way or line.runs is Way.IN else ():
        section = checker.plan.section_of(heading)
        if checker.plan.node_ahead[heading] in crossing and section in line.first_block[1:]:
            return line.first_block[line.first_block.index(section) - 1]
    return None


def _locks(checker: Checker) -> dict[str, Lock]:
    plan, locks = checker.plan, dict[str, Lock]()
    for name, table in checker.file.locks.items():
        path = ("locks", name)
        given = checker.names("point", table.points or [name], [*plan.points, *plan.machines], *path, "points")
        points = tuple(dict.fromkeys(point.name for each in given if (point := plan.point_named(each))))
        for other in (other for other in locks.values() if set(other.points) & set(points)):
            checker.wrong_key(f"lock {other.name} has one of these points already; give a point one lock", *path)
        if table.key and table.released_when:
            checker.wrong_key('a lock is released by its key or by "released_when"; keep one', *path, "key")
        if table.time and not (table.begin or table.end):
            checker.wrong_key('after which routes does this time run? Add "begin" or "end"', *path, "time")
        if table.only_after_a_train and not table.time:
            checker.wrong_key('for how long is it barred after a train? Add "time"', *path, "only_after_a_train")
        locks[name] = Lock(
            name=name,
            points=points,
            routes=_between(checker, table, *path) if table.begin or table.end else None,
            time=checker.scaled(table.time),
            has_key=table.key,
            free_when=checker.condition(table.free_when, *path, "free_when"),
            released_when=checker.condition(table.released_when, *path, "released_when"),
            only_after_a_train=table.only_after_a_train,
        )
    return locks


def _locks_of(frame: FrameSettings) -> dict[str, Lock]:
    levers = (lever for lever in frame.levers.values() if lever.kind is LeverKind.LOCK)
    return {lever.name: Lock(lever.name, (lever.works,), None, 0, False, None, None) for lever in levers}


def _hold(checker: Checker, name: str, table: schema.HoldTable) -> Hold:
    path = ("holds", name)
    if table.conductor + bool(table.first_axle) + bool(table.last_axle) != 1:
        checker.wrong_key("from when does the time run? Give one of conductor, first_axle and last_axle", *path)
    if not checker.has_track_circuit(checker.plan.section_before(checker.plan.signals[name])):
        checker.wrong_key(f"a hold needs a track circuit before signal {name}", *path)
    for key, section in (("first_axle", table.first_axle), ("last_axle", table.last_axle)):
        checker.sections_before(name, [section] if section else [], *path, key)
    return Hold(name, checker.scaled(table.time), table.conductor, table.first_axle, table.last_axle, table.always)
