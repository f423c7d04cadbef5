"""Steps for simulated trains."""

from __future__ import annotations

from collections.abc import Callable, Collection, Generator, Iterator
from dataclasses import replace

from interlocking.box import Box
from interlocking.explain.events import EventKind
from interlocking.guide.demonstration import Demonstration
from interlocking.plan.model import NodeKind
from interlocking.scenario.model import Action, Desk, Unmet
from interlocking.scenario.step_words import StepWords
from interlocking.scenario.steps.track import at_once
from interlocking.simulation.train import FASTEST, LONGEST, SHORTEST, SLOWEST, CannotBeDone, Train, TrainKind
from interlocking.simulation.world import DEMONSTRATION, TRAFFIC, World


def train(line: StepWords) -> Action:
    plan = line.box.station.plan
    if line.keyword(("from", "at"), "a place for a train") == "from":
        origin, kind = line.name("line", plan.lines), _kind(line)
        return at_once(lambda world: world.traffic.send(origin, kind))
    signal, kind = plan.signals[line.signal()], _kind(line)
    return at_once(lambda world: world.trains.put_before(signal, kind))


def _kind(line: StepWords) -> TrainKind:
    kind = TrainKind()
    while not line.done:
        match line.keyword(("length", "speed", "through"), "something that a train has"):
            case "length":
                kind = replace(kind, length=line.number("m", SHORTEST, LONGEST))
            case "speed":
                kind = replace(kind, speed=line.number("km/h", SLOWEST, FASTEST))
            case _:
                kind = replace(kind, calls_at_platforms=False)
    return kind


def reverse(line: StepWords) -> Action:
    name = line.train()
    return at_once(lambda world: world.trains.reverse(_present(world, name)))


def wave(line: StepWords) -> Action:
    name = line.train()
    return at_once(lambda world: world.trains.wave_on(_present(world, name)))


def remove(line: StepWords) -> Action:
    name = line.train()

    def change(world: World) -> None:
        if outside := next((train for train in world.traffic.queued if train.name == name), None):
            world.traffic.withdraw(outside)
            world.tell(EventKind.NOTE, f"train {name} is withdrawn from line {outside.line}")
        else:
            world.trains.remove(_present(world, name))

    return at_once(change)


def _present(world: World, name: str) -> Train:
    if name not in world.trains.present:
        raise CannotBeDone(f"there is no train {name} on the track")
    return world.trains.present[name]


def neighbour(line: StepWords, verbs: tuple[str, ...] = ("takes", "yields", "rests")) -> Action:
    station = line.box.station
    name = line.name("line with a neighbour", station.lines_with_neighbours)
    verb = line.keyword(verbs, "something that it does")

    def change(world: World) -> None:

        if station.plan.ways_in[name].back in world.trains.boundaries:
            raise CannotBeDone(f"line {name} is joined to a real neighbour")
        world.far_ends[name].obey(verb)

    return at_once(change)


def traffic(line: StepWords) -> Action:
    return _switch_actor(line, TRAFFIC, lambda desk: desk.world.traffic.arrivals(desk.world.now))


def demonstration(read_step: Callable[[Box, str], Action], line: StepWords) -> Action:
    def begin(desk: Desk) -> Generator[int, None, None]:
        return Demonstration(desk.world, lambda step: read_step(desk.box, step)(desk)).work_the_panel()

    return _switch_actor(line, DEMONSTRATION, begin)


def _switch_actor(line: StepWords, name: str, make: Callable[[Desk], Generator[int, None, None]]) -> Action:
    on = line.on_or_off()

    def action(desk: Desk) -> Iterator[int]:
        actors = desk.world.actors
        if on:
            actors.setdefault(name, (desk.world.now, make(desk)))
        elif name in actors:
            actors.pop(name)[1].close()  # Which lets go of whatever it holds.
        yield 0

    return action


def expect_train(line: StepWords) -> Action:
    name, wanted = line.train(), line.keyword(("at", "in", "moving", "standing", "gone"), "a state of a train")
    place = ""
    if wanted == "at":
        place = line.signal()
    elif wanted == "in":
        place = line.section()

    def action(desk: Desk) -> Iterator[int]:
        yield 0
        trains = desk.world.trains
        if not (found := trains.present.get(name)):
            if wanted != "gone" or name not in trains.gone:
                raise Unmet(f"but train {name} has {'gone' if name in trains.gone else 'not come in'}")
            return
        ahead = line.box.station.plan.signal_ahead.get(found.heading)
        is_so = {
            "at": not found.speed and ahead is not None and ahead.name == place,
            "in": place in found.sections,
            "moving": found.speed > 0,
            "standing": not found.speed,
        }
        if not is_so.get(wanted):
            raise Unmet(f"but train {name} {found.doing}, in {', '.join(sorted(found.sections)) or 'no section'}")

    return action


def expect_order(line: StepWords) -> Action:
    """Expects what the latest written order is for, or mentions.

    Any further words must be among those that it says of that.
    """
    plan = line.box.station.plan
    known: dict[str, Collection[str]] = {
        "signal": plan.signals,
        "section": plan.sections,
        "crossing": plan.marked(NodeKind.CROSSING),
    }
    is_wanted = not line.takes("without")
    kinds = ["point", *known, "none"] if is_wanted else ["point", *known]
    kind, name = line.keyword(kinds, "something that an order mentions"), ""
    if kind == "point":
        name = line.point()[0]
    elif kind in known:
        name = line.name(kind, known[kind])
    words = line.rest("words") if name and not line.done else ""

    def action(desk: Desk) -> Iterator[int]:
        yield 0
        if not (order := desk.world.trains.orders.latest):
            if kind != "none":
                raise Unmet("but no order has been written")
        elif kind == "none" or order.mentions(kind, name, words) != is_wanted:
            raise Unmet(f"but the latest is this {order}")

    return action


def expect_accident(line: StepWords) -> Action:
    wanted = line.keyword(("none", "collision", "derailment"), "a kind of accident")

    def action(desk: Desk) -> Iterator[int]:
        yield 0
        accidents = desk.world.trains.accidents
        if not any(text.startswith(wanted) for text in accidents or ["none"]):
            raise Unmet(f"but there was a {accidents[0]}" if accidents else "but there was none")

    return action
