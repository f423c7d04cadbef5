"""The test of a point after maintenance. After the manual of the electric frames, V(7)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from firmware_host.bench.box_runner import run_box
from firmware_host.bench.operator import Operator
from firmware_host.bench.point_site import GLANCE, Doing, NotTested, PointSite
from firmware_host.bench.reports.record import Record
from firmware_host.bench.setup import Setup
from interlocking.box import Box
from interlocking.explain.causes import State
from interlocking.explain.questions import Question, answer
from interlocking.explain.status import position_of
from interlocking.plan.model import Lie, Position
from interlocking.scenario.model import Desk, Failure, Scenario
from interlocking.simulation import buttons, hands
from interlocking.simulation.hands import Hands
from interlocking.text.mistakes import Place, bad_input, unknown

DETECTION, BLADES, RINGING, LAMPS, BRIDGE = (
    "is detected as its knob stands, both ways",
    "lies as its knob stands, with all its blades",
    "rings the bell while it runs",
    "is shown by its window or lamps",
    "lights the red lamp while it is bridged",
)
SPARE_TIME = 8000
"""Beyond the station's travel time: a real motor may be slower."""
SETTLING = 300


def check_points(
    setup: Setup, record: Record, operator: Operator | None, only: list[str], freeing: Scenario | None = None
) -> None:
    """`freeing` is played whenever a point is not free, as some need the station's own controls."""
    if not (box := setup.design.box):
        record.leave_out("points", "any point", "a circuit without a plan has none")
        return
    io_map = setup.maps.for_running()
    points = list(dict.fromkeys(_point_named(box, name) for name in only)) or list(box.points)
    for point in points:
        record.plan(f"point {point}", (f"point {point} {check}" for check in checks_of(box, point)))
    if not points:
        record.leave_out("points", "any point", "this station has none")

    def script(desk: Desk) -> Iterator[int]:
        for done, point in enumerate(points):
            record.progress("Testing points", done, len(points))
            yield from PointTest(PointSite(desk, io_map, operator), point, record, freeing).run()

    run_box(setup, box, record, script)


def _point_named(box: Box, name: str) -> str:
    if not (point := box.station.plan.point_named(name)):
        raise bad_input(Place("seinhuis bench points"), unknown("point", name, box.points))
    return point.name


def checks_of(box: Box, point: str) -> list[str]:
    panel = box.one(Hands).point_controls(box, point)
    has = {RINGING: panel.bell, LAMPS: panel.lamps[Position.NORMAL], BRIDGE: panel.bridge}
    return [DETECTION, BLADES, *(check for check, so in has.items() if so)]


class PointTest:
    def __init__(self, site: PointSite, point: str, record: Record, freeing: Scenario | None = None) -> None:
        self._freeing = freeing
        self._site, self._desk, self._box, self._name, self._record = site, site.desk, site.desk.box, point, record
        self._point, self._checks, self._world = (
            self._box.points[point],
            checks_of(self._box, point),
            site.desk.world,
        )
        self._panel = self._box.one(Hands).point_controls(self._box, point)
        self._wrong: dict[str, list[str]] = defaultdict(list)
        self._untested: dict[str, str] = {}

    def run(self) -> Iterator[int]:
        """Throws the point both ways, records each check, and leaves the point as it was found."""
        found = Position.REVERSE if self._lying is Position.REVERSE else Position.NORMAL
        with self._trying(*(check for check in self._checks if check != BRIDGE)):
            yield from self._work_lock(release=True)
            try:
                for position in (found.other, found):
                    yield from self._try_way(position)
            except NotTested:
                yield from self._work_lock(release=False)
                raise
            yield from self._work_lock(release=False)
        with self._trying(BRIDGE):
            if self._panel.bridge:
                yield from self._try_bridge(*self._panel.bridge)
        for check in self._checks:
            group, name = f"point {self._name}", f"point {self._name} {check}"
            if check in self._untested and not self._wrong[check]:
                self._record.leave_out(group, name, self._untested[check])
            else:
                self._record.judge(group, name, "; ".join(self._wrong[check]))

    @contextmanager
    def _trying(self, *checks: str) -> Iterator[None]:
        try:
            yield
        except NotTested as reason:
            self._untested = dict.fromkeys(checks, str(reason)) | self._untested

    @property
    def _lying(self) -> Position | None:
        return position_of(self._box, self._desk.scan.__getitem__, self._name)

    def _is(self, name: str, up: bool) -> bool:
        return self._desk.scan[name] == up

    def _why(self) -> str:
        state = State.of(self._box, self._desk.scan, self._desk.now)
        return answer(state, Question("point", self._name), ())[0]

    def _work_lock(self, release: bool) -> Iterator[int]:
        if work := hands.work_lock(self._world, self._name, release):
            instruction = f"{'Release' if release else 'Restore'} lock {work.lock}"
            done = partial(self._is, work.released.name, release)
            yield from self._site.work(work.controls, work.action, instruction, done)
            yield SETTLING

    def _try_way(self, position: Position) -> Iterator[int]:
        site, world, point = self._site, self._world, self._point
        if self._freeing and not world.is_up(point.free):
            for request in self._freeing.play(self._desk):
                if isinstance(request, Failure):
                    raise NotTested(str(request.remark))
                yield request
        if not world.is_up(point.free):
            if not site.is_real:
                raise NotTested(self._why())
            yield from site.have_done(f"Free it: {self._why()}", lambda: world.is_up(point.free))
        controls = self._panel.controls
        way = self._box.station.plan.hand(self._name, position) or position
        throw, ordered = hands.throw_point(world, self._name, position), point.ordered(position)
        yield from site.work(controls, throw, f"Throw point {self._name} {way}", lambda: world.is_up(ordered))
        if not world.is_up(ordered):
            self._wrong[DETECTION].append(f"thrown {way}, it is not driven so: {self._why()}")
            raise NotTested("the point did not follow its knob")
        rang = yield from self._let_run(position)
        self._judge_detection(position, way)
        machines = " and ".join(each.name for each in self._box.station.plan.points[self._name].machines)
        lies = not world.blades.first_wrong([Lie(self._name, self._name, position)]) or site.is_real
        motors = [point.ordered(each).name for each in Position]
        yield from self._look(BLADES, f"point {machines} lying fully {position} ({way})", motors, lies)
        if bell := self._panel.bell:
            rings = rang and not site.shows(bell)
            yield from self._look(RINGING, f"the bell ringing on the way to {way}, and then silent", [bell], rings)
        if lamps := self._panel.lamps[position]:
            meant = " and ".join(f"{name} {'on' if lit else 'off'}" for name, lit in lamps.items())
            shown = self._lying is position and all(site.shows(name) == lit for name, lit in lamps.items())
            yield from self._look(LAMPS, meant, list(lamps), shown)

    def _let_run(self, position: Position) -> Doing[bool]:
        """Waits until the point lies so, and tells whether the bell rang."""
        give_up, rang = self._desk.now + self._box.station.times.point_travel + SPARE_TIME, False
        while self._lying is not position and self._desk.now < give_up:
            if self._panel.bell and self._site.shows(self._panel.bell):
                rang = True
            yield GLANCE
        yield SETTLING
        return rang

    def _judge_detection(self, position: Position, way: str) -> None:
        closed = [each for each in Position if self._world.is_up(self._point.detected(each))]
        if self._site.is_real and not self._site.is_wired(self._point.detected(position).name):
            self._untested[DETECTION] = "its detection is not wired"
        elif closed != [position]:
            if not closed:
                found = "neither way"
            elif len(closed) == 1:
                found = closed[0]
            else:
                found = "both ways at once"
            self._wrong[DETECTION].append(f"thrown {position} ({way}), it is detected {found}")

    def _look(self, check: str, sight: str, outputs: list[str], as_known: bool) -> Iterator[int]:
        with self._trying(check):
            if not (yield from self._site.sees(f"Do you find {sight}?", outputs, as_known)):
                self._wrong[check].append(f"expected {sight}")

    def _try_bridge(self, contact: str, lamp: str) -> Iterator[int]:
        site, world = self._site, self._world
        for on, verb in ((True, "Bridge"), (False, "Take the bridge off")):
            instruction, done = f"{verb} the detection of point {self._name}", partial(self._is, contact, on)
            yield from site.work(contact, buttons.switch(world, [contact], on), instruction, done)
            yield SETTLING
            sight = f"the red lamp {'lit' if on else 'out'}"
            yield from self._look(BRIDGE, sight, [lamp], site.shows(lamp) == on)
