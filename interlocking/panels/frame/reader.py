"""Reads the tables of a lever frame and its block instruments."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from interlocking.equipment.crossing.table import CrossingKeys
from interlocking.equipment.line.table import LineKeys
from interlocking.panels.frame.model import (
    Arrival,
    Block,
    FrameSettings,
    FrameType,
    Lever,
    LeverKind,
    Mention,
    Side,
    Throw,
)
from interlocking.panels.frame.table import BlockTable, FrameKeys, LeverTable, SideTable, ThrowTable
from interlocking.plan.model import NodeKind
from interlocking.station.checker import Checker
from interlocking.station.choices import Extra, Way
from interlocking.station.fitted import Boundary, Fitted, HandshakeKind
from interlocking.text.mistakes import unknown
from interlocking.text.toml_file import Table

_FOR_RELAY_PANELS = {
    "": {"locks", "stop_buttons", "holds", "remote_control", "red_ends"},
    "times": {"one_cancel_timer", "recovery"},
    "signals": {"announced_by", "asked_when", "on_sight_when", "announced_when", "stopped_when"},
    "sections": {"remembers"},
    "points": {"prefers"},
    "lines": {"direction", "remembers"},
}
_IN_ITS_PLACE = {
    "locks": 'give the point a lever of kind = "lock" instead',
    "direction": 'write "runs" for a one-way line, or give the line a block instrument or a consent',
}
_SIDES, _OWN = {"left", "right"}, {"works", "needs", "excludes", "label"}
_KEYS = {
    LeverKind.KEY: {"label"},
    LeverKind.POINT: {"works", "announced_when"},
    LeverKind.LOCK: _OWN,
    LeverKind.BARRIER: {"works", "remote", "buttons"},
    LeverKind.ROUTE: _SIDES,
    LeverKind.PERMISSION: _SIDES,
}


def read_frame(checker: Checker, kind: FrameType) -> Fitted:
    file = checker.keys(FrameKeys)
    _refuse_relay_equipment(checker)
    consent = checker.names("line", file.frame.consent, checker.plan.lines, "frame", "consent")
    levers = {name: lever for name in file.levers if (lever := _lever(checker, kind, name, consent))}
    _check_what_is_worked(checker, levers)
    blocks = {name: _block(checker, name, table) for name, table in file.blocks.items()}
    _check_blocks(checker, list(blocks.values()), consent)
    _check_open_lines(
        checker, [*consent, *(line for each in blocks.values() for line in (each.line_in, each.line_out))]
    )
    settings = FrameSettings(
        kind=kind,
        catches=kind is not FrameType.MECHANICAL if file.frame.catches is None else file.frame.catches,
        levers=levers,
        blocks=blocks,
        consent_lines=consent,
        unwired=frozenset(checker.names("section", file.frame.unwired, checker.plan.sections, "frame", "unwired")),
        place=checker.toml.key_place("levers" if file.levers else "panel"),
    )
    return Fitted(
        {FrameSettings: {"": settings}},
        locked_points=tuple(lever.works for lever in levers.values() if lever.kind is LeverKind.LOCK),
        boundaries=(*map(_consent_boundary, consent), *map(_block_boundary, blocks.values())),
        one_way={line: way for block in blocks.values() for line, way in _one_way_lines(block)},
    )


def _consent_boundary(line: str) -> Boundary:
    return Boundary("consent", line, line, line, HandshakeKind.DIRECTION, tuple(Way), tells_aspects=True)


def _block_boundary(block: Block) -> Boundary:
    ways = tuple(way for way, line in ((Way.OUT, block.line_out), (Way.IN, block.line_in)) if line)
    return Boundary("block", block.name, block.line_out, block.line_in, HandshakeKind.BLOCKING, ways)


def _one_way_lines(block: Block) -> Iterator[tuple[str, Way]]:
    if block.line_in and block.line_in != block.line_out:
        yield block.line_in, Way.IN
    if block.line_out and block.line_in != block.line_out:
        yield block.line_out, Way.OUT


def _check_open_lines(checker: Checker, worked_by_hand: Collection[str | None]) -> None:
    for name, table in checker.keys(LineKeys).lines.items():
        if table.runs and name in worked_by_hand:
            text = f'line {name} has a block instrument or a consent, which says how it runs; leave out "runs"'
            checker.wrong_key(text, "lines", name, "runs")


def _automatic_crossings(checker: Checker) -> Collection[str]:
    return checker.keys(CrossingKeys).crossings


def _refuse_relay_equipment(checker: Checker) -> None:
    for group, keys in _FOR_RELAY_PANELS.items():
        held = getattr(checker.file, group) if group else checker.file
        tables: dict[str, Table] = held if isinstance(held, dict) else {"": held}
        for name, table in tables.items():
            for key in sorted(key for key in keys & table.model_fields_set if getattr(table, key)):
                path = filter(None, (group, name, key))
                advice = _IN_ITS_PLACE.get(key, "leave it out, or choose a relay panel")
                checker.wrong_key(f"a lever frame has no {key}; {advice}", *path)
    if Extra.COLLARS in checker.file.extras:
        checker.wrong_key(f"a lever frame has no {Extra.COLLARS}; leave it out", "extras")
    for name, point in checker.file.points.items():
        if name in checker.plan.points and not point.key:
            checker.wrong_key('at a frame a point is worked by its lever; leave out "key"', "points", name, "key")
    for name, signal in checker.file.signals.items():
        if signal.cancel and not signal.block and not _automatic_crossings(checker):
            advice = "leave it out, or make this a block signal"
            checker.wrong_key(f"a signal on a lever has no cancel time; {advice}", "signals", name, "cancel")
        if signal.approach and not signal.block and not _automatic_crossings(checker):
            text = "at a frame only a block signal or an automatic crossing reads an approach; leave it out"
            checker.wrong_key(text, "signals", name, "approach")


def _lever(checker: Checker, panel: FrameType, name: str, consent: tuple[str, ...]) -> Lever | None:
    table, path = checker.keys(FrameKeys).levers[name], ("levers", name)
    numbered = panel is FrameType.MULTI_ROW and table.kind is not LeverKind.KEY
    if checker.is_one_word(name, *path) and numbered and not re.fullmatch(r"[1-9][0-9]{2}", name):
        checker.wrong_key("a multi-row frame numbers its knobs by row and place; write three digits, as in 307", *path)
    allowed = _KEYS.get(table.kind) or (_OWN | {"distant"} if panel is FrameType.MECHANICAL else _SIDES)
    for key in sorted(table.model_fields_set - allowed - {"kind"}):
        keys = ", ".join(sorted(allowed))
        checker.wrong_key(f'on this frame, kind = "{table.kind}" has no {key}; its keys are {keys}', *path, key)
    sides = {side: each for side, each in ((Side.LEFT, table.left), (Side.RIGHT, table.right)) if each}
    if allowed is _SIDES:
        if not sides:
            checker.wrong_key('what does it serve? Add "left" or "right"', *path)
        throws = tuple(_side(checker, name, side, each, consent) for side, each in sides.items())
        return Lever(name, table.kind, throws) if throws else None

    is_signal = table.kind in (LeverKind.SIGNAL, LeverKind.SHUNT)
    routes = _mentions(checker, table.works or [name], *path, "works") if is_signal else ()
    side = Side.LEFT if table.kind is LeverKind.BARRIER else Side.REVERSE
    announced = checker.condition(table.announced_when, *path, "announced_when")
    throws = (_throw(checker, name, side, table, routes, path),)
    return Lever(name, table.kind, throws, _worked(checker, name, table), table.remote, table.buttons, announced)


def _worked(checker: Checker, name: str, table: LeverTable) -> str:
    plan, path = checker.plan, ("levers", name, "works")
    if table.kind not in (LeverKind.POINT, LeverKind.LOCK, LeverKind.BARRIER):
        return ""
    if len(table.works) > 1:
        checker.wrong_key('this lever works one thing; points that go together are listed under "coupled"', *path)
    if table.kind is LeverKind.BARRIER:
        return "".join(checker.names("crossing", table.works or [name], plan.marked(NodeKind.CROSSING), *path)[:1])
    known = checker.names("point", table.works or [name], [*plan.points, *plan.machines], *path)
    return next((point.name for each in known if (point := plan.point_named(each))), "")


def _side(checker: Checker, lever: str, side: Side, table: SideTable, consent: tuple[str, ...]) -> Throw:
    path, kind = ("levers", lever, str(side)), checker.keys(FrameKeys).levers[lever].kind
    if kind is LeverKind.PERMISSION:
        if table.routes or not table.gives:
            checker.wrong_key('a permission names its line, and no route; write { gives = "LINE" }', *path)
        elif table.gives not in consent:
            checker.wrong_key(f'no other box is at line "{table.gives}"; list it as consent under [frame]', *path)
    elif table.gives:
        checker.wrong_key('only kind = "permission" gives consent; leave this out', *path, "gives")
    elif not table.routes and not (table.distant and kind is LeverKind.ROUTE):
        checker.wrong_key('which routes does it serve? Add "routes"; "seinhuis routes" lists them', *path)
    if table.released_by and not table.routes:
        checker.wrong_key("it has no route to release; leave this out", *path, "released_by")
    return _throw(checker, lever, side, table, _mentions(checker, table.routes, *path, "routes"), path)


def _throw(
    checker: Checker,
    lever: str,
    side: Side,
    table: ThrowTable,
    routes: tuple[Mention, ...],
    path: tuple[str, ...],
) -> Throw:
    if table.distant:
        checker.names("distant signal", [table.distant], checker.file.distants, *path, "distant")
    return Throw(
        lever=lever,
        side=side,
        place=checker.toml.key_place(*path),
        routes=routes,
        needs=_mentions(checker, table.needs, *path, "needs"),
        excludes=_mentions(checker, table.excludes, *path, "excludes"),
        gives=table.gives if isinstance(table, SideTable) else None,
        distant=table.distant,
        released_by=table.released_by if isinstance(table, SideTable) else None,
        label=table.label or "",
    )


def _mentions(checker: Checker, texts: list[str], *path: str) -> tuple[Mention, ...]:
    return tuple(Mention(text, checker.toml.place(*path, index)) for index, text in enumerate(texts))


def _check_what_is_worked(checker: Checker, levers: dict[str, Lever]) -> None:
    worked: dict[tuple[bool, str], str] = {}
    for name, lever in levers.items():
        if lever.kind is LeverKind.BARRIER and lever.works in _automatic_crossings(checker):
            advice = "take out this lever, or its table under [crossings]"
            checker.wrong_key(f"crossing {lever.works} works by itself; {advice}", "levers", name)
        if lever.works and (first := worked.setdefault((lever.kind is LeverKind.BARRIER, lever.works), name)) != name:
            checker.wrong_key(f"lever {first} works {lever.works} already; keep one of them", "levers", name)
    if levers and not checker.findings.mistakes:
        for point in (point for point in checker.plan.points.values() if (False, point.name) not in worked):
            text = f'no lever works point {point.name}; add one of kind "point" or "lock" to [levers]'
            checker.findings.mistake(point.place, text)


def _block(checker: Checker, name: str, table: BlockTable) -> Block:
    plan, path = checker.plan, ("blocks", name)
    windows = [table.block_window, table.unblock_window, table.passing_window]
    for each in (each for each in (name, *windows, *(arrival.window for arrival in table.arrivals)) if each):
        checker.is_one_word(each, *path)
    for key in ("line_out", "line_in"):
        checker.names("line", list(filter(None, [getattr(table, key)])), plan.lines, *path, key)
    if not table.line_out and not table.line_in:
        checker.wrong_key('which line does it guard? Add "line_out", "line_in" or both', *path)
    elif bool(table.line_in) != bool(table.arrivals):
        checker.wrong_key('"line_in" and "arrivals" go together: a treadle shows that a train has come in', *path)
    for index, arrival in enumerate(table.arrivals):
        checker.names("treadle", [arrival.treadle], plan.marked(NodeKind.TREADLE), *path, "arrivals", index, "treadle")
    if table.treadle_needs_signal and not table.arrivals:
        checker.wrong_key('this block has no "arrivals"; leave this out', *path, "treadle_needs_signal")
    block = Block(
        name=name,
        line_out=table.line_out,
        line_in=table.line_in,
        block_window=table.block_window or f"{name}-block",
        unblock_window=table.unblock_window or f"{name}-unblock",
        passing_window=table.passing_window or f"{name}-passing",
        arrivals=tuple(Arrival(each.treadle, each.window) for each in table.arrivals),
        treadle_needs_signal=table.treadle_needs_signal,
        calls=table.calls,
        line_bells=table.line_bells,
        labels=table.labels,
        place=checker.toml.key_place(*path),
    )
    for window in (each for each in table.labels if each not in block.windows):
        checker.wrong_key(unknown("window", window, block.windows), *path, "labels", window)
    return block


def _check_blocks(checker: Checker, blocks: list[Block], consent: tuple[str, ...]) -> None:
    taken = {f"line {line}" for line in consent}
    for block in blocks:
        windows = (block.block_window, block.unblock_window, block.passing_window, *(e.window for e in block.arrivals))
        things = [f"line {line}" for line in dict.fromkeys((block.line_out, block.line_in)) if line]
        things += [f"treadle {each.treadle}" for each in block.arrivals]
        for thing in [*things, *(f"window {window}" for window in windows if window)]:
            if thing in taken:
                checker.findings.mistake(block.place, f"{thing} is in use already; name another")
            taken.add(thing)
