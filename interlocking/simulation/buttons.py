"""Single presses and turns. Each yields the times that must pass before it goes on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from interlocking.plan.model import Position
from interlocking.simulation.world import World


def switch(world: World, contacts: Iterable[str], closed: bool) -> Iterator[int]:
    for contact in contacts:
        world.set(contact, closed)
    yield world.press_time


def press(world: World, buttons: list[str]) -> Iterator[int]:
    try:
        for button in buttons:
            yield from switch(world, [button], True)
    except GeneratorExit:
        for button in buttons:
            world.set(button, False)
        raise
    yield from switch(world, buttons, False)


def turn_key(world: World, point: str, position: Position | None) -> None:
    for each in Position:
        world.set(world.box.points[point].key(each).name, each is position)
