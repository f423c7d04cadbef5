"""A visitor who knows nothing, and does only what an advice says, in the ways that the page allows."""

from collections import deque
from dataclasses import replace

from firmware_host.iomap.model import NOTHING_WIRED
from firmware_host.loop.orders import Rights
from interlocking.circuits.model import InputRole
from interlocking.explain.advice import LeverMove, Touch
from interlocking.explain.causes import State
from interlocking.guide import Guide, starts, way_out
from interlocking.guide.interface import Guidance
from interlocking.rules.fittings import Button, Grip, Selector
from interlocking.simulation.hands import Hands
from interlocking.simulation.picture import picture_of
from tests.support.boxes import frame_of, ready

HELD_FOR, LONGEST_JOURNEY, MOST_MOVES = 20_000, 45 * 60_000, 400
RIGHTS = Rights.on(NOTHING_WIRED)


def page_rig(box):
    rig = ready(box)
    rig.world.has_visitors = True
    return rig


def look(rig, sees_trains=True):
    """Gives what the web process has. Without seeing the trains, it is as if they were real ones."""
    picture = picture_of(rig.world)
    unseen = replace(picture, trains=[], waiting=[], routes_taken=[])
    return State.of(rig.box, rig.scan, rig.now, rig.world.lamps.failed), picture if sees_trains else unseen


def journeys(rig, has_trains=True):
    return [(start.id, goal.id) for start in starts(*look(rig), has_trains) for goal in start.goals]


def broken_seals(rig):
    return [name for name in rig.scan.names if name.startswith("seal.") and name.endswith(".broken") and rig.scan[name]]


class GivesUp(AssertionError):
    pass


class Visitor:
    def __init__(self, rig, wait=None):
        box = rig.box
        self.rig, self._wait = rig, wait or rig.wait
        self._stay_down = {
            each.contact.name for each in box.fittings if isinstance(each, Button) and each.grip is Grip.HELD
        }
        self._stay_down |= {each.name for guidance in box.each(Guidance) for each in guidance.held_buttons(box)}
        self._between = {
            each.contact.name for each in box.fittings if isinstance(each, Button) and each.grip is Grip.BETWEEN
        }
        self._held = {}
        self._finger = None
        """The control that a finger stays on, with the contact that opens when it leaves."""
        self.heard = []
        self.accidents = []

    def travel(self, start, goal, has_trains=True, meanwhile=lambda: None):
        guide = Guide(self.rig.box, start, goal, has_trains)
        self.follow(lambda: meanwhile() or guide.advice(*look(self.rig)))
        return guide

    def get_out(self):
        self.follow(lambda: way_out(*look(self.rig)))

    def follow(self, advise):
        give_up, moves = self.rig.now + LONGEST_JOURNEY, 0
        while advice := advise():
            if advice not in self.heard[-1:]:
                self.heard.append(advice)
            if advice.is_done:
                break
            moves += self.do(advice)
            if self.rig.now > give_up or moves > MOST_MOVES:
                raise GivesUp("\n".join(dict.fromkeys(each.words.en for each in self.heard[-6:])))
        self._lift_finger()

    def do(self, advice):
        """Does one thing, and gives whether that was more than waiting."""
        is_new = not (self._finger and self._finger[0] == advice.control)
        if is_new:
            self._lift_finger()
            holds = " hold " in f" {advice.words.en.lower()}"
            if isinstance(advice.control, Touch):
                self._touch(advice.control, holds)
            elif isinstance(advice.control, LeverMove):
                self._move(advice.control, holds)
            elif advice.step:
                for time in RIGHTS.check_step(self.rig.box, advice.step).action(self.rig):
                    self._wait(time)
        acted = is_new and bool(advice.control or advice.step)
        self._wait(600 if acted else 2_000)
        self._let_go([name for name, since in self._held.items() if self.rig.now >= since + HELD_FOR])
        return acted

    def _touch(self, touch, holds):
        world, name = self.rig.world, RIGHTS.check_contact(self.rig.box, touch.contact)
        if self.rig.box.circuit.inputs[name].role is not InputRole.BUTTON:
            for other in self._other_positions(name):
                world.set(other, False)
            world.set(name, touch.closed)
        elif not touch.closed:
            self._let_go([name])
        elif name in self._stay_down:
            world.set(name, True)
            self._held[name] = self.rig.now
        else:
            world.set(name, True)
            self._wait(world.press_time)
            if holds:
                self._finger = touch, name
            else:
                self._let_go([name] if name in self._between else [name, *self._held])

    def _other_positions(self, name):
        groups = [
            [each.name for _, each in fitting.positions if each is not None]
            for fitting in self.rig.box.fittings
            if isinstance(fitting, Selector)
        ]
        groups += [[signal.dot_up.name, signal.dot_down.name] for signal in self.rig.box.signals.values()]
        return [other for group in groups if name in group for other in group if other in self.rig.world.contacts]

    def _move(self, move, holds):
        world, frame = self.rig.world, frame_of(self.rig.box)
        lever = frame.locking.levers[move.lever]
        (notch,) = (each for each in frame.notches(lever) if each.name == move.notch)
        for time in self.rig.box.one(Hands).move_lever(world, move.lever, move.notch):
            self._wait(time)
        if notch.springs:
            self._finger = move if holds else None, notch.contacts[-1].name
        if not frame.notch_of(lever, world.contacts.__getitem__).angle:
            self._let_go(list(self._held))

    def _lift_finger(self):
        if self._finger:
            self._let_go([self._finger[1]])
            self._finger = None
            self._wait(self.rig.world.press_time)

    def _let_go(self, names):
        for name in names:
            self._held.pop(name, None)
            self.rig.world.set(name, False)


def arrives(rig, start, goal, **how):
    """Makes a journey, checks by the simulated train itself that it got there, and gives the visitor."""
    visitor, told, accidents = Visitor(rig), deque(), len(rig.world.trains.accidents)
    rig.world.events = told
    guide = visitor.travel(start, goal, **how)
    kind, _, name = goal.partition(" ")
    if kind == "line":
        assert f"train {guide.train} has left for {name}" in [event.text for event in told], (start, goal)
    else:
        assert name in rig.world.trains.present[guide.train].sections, (start, goal)
    visitor.accidents = rig.world.trains.accidents[accidents:]
    return visitor
