"""Timing relays that have a contact wired back."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from firmware_host.bench import defaults
from firmware_host.bench.loopback import NO_LOOP
from firmware_host.bench.pins import Pins
from firmware_host.bench.reports.record import CheckResult, Outcome, Record, TimingDiagram
from firmware_host.bench.trace import Edges
from firmware_host.iomap.drives import Pulse, Steady
from interlocking.text.durations import parse_duration
from interlocking.text.mistakes import Place, bad_input, unknown

GROUP = "relays"
WATCHED_LONGER = 100
"""Than the limits allow, so that a slow relay gets its time told."""
SHORTEST_STEADY = 30
PLAIN_DRIVES = (Steady, Pulse)
_PICK_UP, _DROP, _BOUNCE = map(parse_duration, (defaults.PICK_UP, defaults.DROP, defaults.BOUNCE))


@dataclass(frozen=True)
class Limits:
    """Says how long a relay may take, in milliseconds, and how often it is timed."""

    pick_up: int = _PICK_UP
    drop: int = _DROP
    bounce: int = _BOUNCE
    repeats: int = defaults.REPEATS


@dataclass(frozen=True)
class _ContactMove:
    """Holds the times of one move of a contact. It moves between two samples, so each is known within two bounds."""

    delay: tuple[float, float]
    bounce: tuple[float, float]
    resolution: float


class _BadContact(Exception):
    """Ends the timing of a relay whose contact does not follow its coil."""


def time_relays(pins: Pins, record: Record, limits: Limits, only: list[str]) -> None:
    known, record.trace = [*pins.io_map.loops, *pins.io_map.loops.values()], pins.trace
    for name in only:
        if name not in known:
            raise bad_input(Place(str(pins.io_map.wiring)), unknown("coil or contact that is wired back", name, known))
    loops = {name: coil for name, coil in pins.io_map.loops.items() if not only or name in only or coil in only}
    record.plan(GROUP, (_title(name, coil) for name, coil in loops.items()))
    record.facts.append(
        f"Limits: pick-up {limits.pick_up} ms, drop {limits.drop} ms, bounce {limits.bounce} ms. "
        f"Each time is the longest of {limits.repeats}, with its resolution."
    )
    if not loops:
        record.leave_out(GROUP, "any relay", NO_LOOP)
    pins.darken()
    with record.until_stopped():
        for done, (name, coil) in enumerate(loops.items()):
            record.progress("Timing relays", done, len(loops))
            with record.trying(GROUP, _title(name, coil)):
                record.add(_timed(pins, name, coil, limits))


def _title(name: str, coil: str) -> str:
    return f"{coil} to {name}"


def _timed(pins: Pins, name: str, coil: str, limits: Limits) -> CheckResult:
    title, where = _title(name, coil), f"{pins.where(coil)} to {pins.where(name)}"
    drives = [wire.drive for wire in pins.outputs[coil]]
    if (
        not all(isinstance(each, PLAIN_DRIVES) for each in drives)
        or sum(isinstance(each, Pulse) for each in drives) > 1
    ):
        return CheckResult(
            GROUP, title, Outcome.NOT_TESTED, "this output drives a servo, an aspect or several solenoids"
        )
    began = pins.now
    try:
        picks, drops = zip(*(_cycle(pins, name, coil, limits) for _ in range(limits.repeats)), strict=True)
    except _BadContact as wrong:
        pins.need([name, coil])
        return _failed(pins, name, coil, began, f"{wrong} ({where})", wrong_side=bool(pins.readings[name]))
    pins.need([name, coil])
    measured = {
        "pick-up": ([each.delay for each in picks], limits.pick_up),
        "drop": ([each.delay for each in drops], limits.drop),
        "bounce": ([each.bounce for each in (*picks, *drops)], limits.bounce),
    }
    times = ", ".join(
        f"{what} {max(sum(each) / 2 for each in bounds):.1f} ms" for what, (bounds, _) in measured.items()
    )
    words = f"{times}; resolution {max(each.resolution for each in (*picks, *drops)):.1f} ms"
    if over := [what for what, (bounds, limit) in measured.items() if any(least > limit for least, _ in bounds)]:
        return _failed(pins, name, coil, began, f"{' and '.join(over)} too long: {words} ({where})")
    if unsure := [what for what, (bounds, limit) in measured.items() if all(most > limit for _, most in bounds)]:
        return CheckResult(GROUP, title, Outcome.NOT_TESTED, f"too coarse to judge {' and '.join(unsure)}: {words}")
    return CheckResult(GROUP, title, Outcome.PASS, words)


def _failed(pins: Pins, name: str, coil: str, began: float, words: str, wrong_side: bool = False) -> CheckResult:
    """Gives a failure with the last cycle drawn."""
    switched = [time for time, _ in pins.trace.between(coil, began, pins.now)][-2:]
    start = switched[0] - 10
    diagram = TimingDiagram(
        start, pins.now, pins.now, {each: [*pins.trace.between(each, start, pins.now)] for each in (coil, name)}
    )
    return CheckResult(GROUP, _title(name, coil), Outcome.FAIL, words, wrong_side=wrong_side, diagram=diagram)


def _cycle(pins: Pins, name: str, coil: str, limits: Limits) -> tuple[_ContactMove, _ContactMove]:
    steady = max(2 * limits.bounce, SHORTEST_STEADY)
    pins.wait(0)
    if pins.readings[name]:
        raise _BadContact("the contact is closed while the coil is off: it is welded, or it is a back contact")
    with pins.fed(sorted(pins.outputs[coil], key=lambda wire: isinstance(wire.drive, Pulse))) as longest:
        on_at = pins.now
        picking = pins.sample(name, min(limits.pick_up + limits.bounce + WATCHED_LONGER, longest), True, steady)
    off_at = pins.now
    dropping = pins.sample(name, limits.drop + limits.bounce + WATCHED_LONGER, False, steady)
    pins.wait(0)
    if not picking or not picking[-1][1]:
        raise _BadContact(
            f"the contact is not closed after {off_at - on_at:.0f} ms: check the coil, its supply and wires"
        )
    if not dropping or dropping[-1][1] is not False:
        raise _BadContact(f"the contact is still closed after {pins.now - off_at:.0f} ms: it is welded")
    return _move(picking, on_at, True), _move(dropping, off_at, False)


def _move(samples: Edges, since: float, to: bool) -> _ContactMove:
    times = [0, *(time - since for time, _ in samples)]
    first = next(place for place, (_, level) in enumerate(samples) if level is to)
    last = max(first, *(place + 1 for place, (_, level) in enumerate(samples) if level is not to), 0)
    resolution = max(later - earlier for earlier, later in pairwise(times[first : last + 3]))
    bounce = max(times[last] - times[first + 1], 0), times[last + 1] - times[first]
    return _ContactMove((times[first], times[first + 1]), bounce, resolution)
