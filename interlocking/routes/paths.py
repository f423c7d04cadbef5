"""Every way that a train can take from a signal to the next signal, line or buffer."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from interlocking.plan.model import Heading, Lie, NodeKind, Passage, Signal
from interlocking.station.model import Setting, Station
from interlocking.text.mistakes import Findings, bad_input

MOST_ROUTES_FROM_A_SIGNAL = 200
MOST_STEPS_FROM_A_SIGNAL = 50_000
MOST_PIECES_OF_A_ROUTE = 300


@dataclass(frozen=True)
class Path:
    signal: Signal
    passages: tuple[Passage, ...]
    end: str
    next_signal: str | None
    line: str | None

    @cached_property
    def lies(self) -> tuple[Lie, ...]:
        return tuple(lie for passage in self.passages for lie in passage.needs)

    @property
    def steps(self) -> list[tuple[Heading, Passage]]:
        """Each passage with the heading that leads up to it."""
        headings = [self.signal.heading, *(passage.to for passage in self.passages)]
        return list(zip(headings, self.passages, strict=False))


def runs_over(lies: tuple[Lie, ...], setting: Setting) -> bool:
    return any(lie.machine in setting.machines and lie.position is setting.position for lie in lies)


def find_paths(
    station: Station, signal: Signal, findings: Findings, steps: Iterable[int] = range(MOST_STEPS_FROM_A_SIGNAL)
) -> list[Path]:
    """Finds every way from a signal. `steps` may be a supply that several signals share."""
    plan = station.plan
    paths: list[Path] = []
    pending: list[tuple[Passage, ...]] = [plan.passages[signal.heading]]
    for _ in islice(steps, MOST_STEPS_FROM_A_SIGNAL):
        if len(paths) > MOST_ROUTES_FROM_A_SIGNAL:
            text = f"signal {signal.name} has more than {MOST_ROUTES_FROM_A_SIGNAL} routes"
            raise bad_input(signal.place, f"{text}; put signals between its points")
        if not pending:
            return paths
        taken = pending.pop()
        if len(taken) > MOST_PIECES_OF_A_ROUTE:
            text = f"a route from signal {signal.name} has more than {MOST_PIECES_OF_A_ROUTE} sections and points"
            raise bad_input(signal.place, f"{text}; put a signal in it")
        heading = taken[-1].to
        node, facing = plan.node_ahead[heading], plan.signal_ahead.get(heading)
        if facing and _ends_route(station, facing, signal):
            paths.append(Path(signal, taken, facing.name, facing.name, None))
        elif node.kind is NodeKind.LINE:
            paths.append(Path(signal, taken, node.name, None, node.name))
        elif node.kind is NodeKind.BUFFER:
            sections = [section for passage in taken if (section := plan.section_of(passage.to))]
            paths += [Path(signal, taken, sections[-1], None, None)] if sections else []
        else:
            pending += [
                (*taken, way) for way in reversed(plan.passages[heading]) if _open(way, taken, signal, findings)
            ]
    raise bad_input(
        signal.place, f"there are too many ways on from signal {signal.name}; put signals between its points"
    )


def _ends_route(station: Station, facing: Signal, begin: Signal) -> bool:
    """Gives whether a route ends at this signal.

    A train runs past shunt signals; a shunt move stops at every signal.
    """
    return station.signals[begin.name].shunt or not station.signals[facing.name].shunt


def _open(way: Passage, taken: tuple[Passage, ...], signal: Signal, findings: Findings) -> bool:
    needed = {lie.point: lie for passage in taken for lie in passage.needs} if way.needs else {}
    for lie in way.needs:
        earlier = needed.setdefault(lie.point, lie)
        if earlier.position is lie.position:
            continue
        findings.warn(
            signal.place,
            f"a way from signal {signal.name} is no route, as it needs point {earlier.machine} {earlier.position} "
            f"and then point {lie.machine} {lie.position}; to use it, put a signal between them",
        )
        return False
    if any(passage.to == way.to for passage in taken):
        findings.warn(signal.place, f"a way from signal {signal.name} is no route, as it circles without a signal")
        return False
    return True
