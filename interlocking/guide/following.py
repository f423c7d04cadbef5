"""A simulated hand that does as an advice says."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from interlocking.circuits.model import InputRole
from interlocking.explain.advice import Advice, LeverMove, Touch
from interlocking.guide.interface import Guidance
from interlocking.rules.fittings import Button, Grip, Selector
from interlocking.simulation.buttons import press, switch
from interlocking.simulation.hands import Hands
from interlocking.simulation.world import World

TakeStep = Callable[[str], Iterator[int]]
"""Takes one step of a scenario."""


class Follower:
    def __init__(self, world: World, take_step: TakeStep) -> None:
        box = world.box
        self._world, self._take_step = world, take_step
        self._stay_down = {
            each.contact.name for each in box.fittings if isinstance(each, Button) and each.grip is Grip.HELD
        }
        self._stay_down |= {button.name for guidance in box.each(Guidance) for button in guidance.held_buttons(box)}
        selectors = [
            [contact.name for _, contact in each.positions if contact is not None]
            for each in box.fittings
            if isinstance(each, Selector)
        ]
        self._positions = {name: names for names in selectors for name in names}
        self.held: list[str] = []
        """The buttons that it keeps down for what comes next."""

    def follow(self, advice: Advice) -> Iterator[int]:
        world = self._world
        match advice.control:
            case Touch(contact, True) if contact in self._stay_down:
                self.held.append(contact)
                yield from switch(world, [contact], True)
                return
            case Touch(contact, True) if world.box.circuit.inputs[contact].role is InputRole.BUTTON:
                if world.contacts[contact]:
                    yield from switch(world, [contact], False)
                yield from press(world, [contact])
            case Touch(contact, closed):
                for other in self._positions.get(contact, ()):
                    world.set(other, False)
                yield from switch(world, [contact], closed)
            case LeverMove(lever, notch):
                yield from world.box.one(Hands).move_lever(world, lever, notch)
            case None if advice.step:
                yield from self._take_step(advice.step)
        self.let_go()
        yield world.press_time

    def let_go(self) -> None:
        while self.held:
            self._world.set(self.held.pop(), False)
