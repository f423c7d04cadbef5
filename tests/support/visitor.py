"""A museum visitor, who works a panel at random, and then does only what its sentences say."""

import random
import re
from itertools import pairwise

from interlocking.circuits.expression import contacts_in
from interlocking.circuits.model import InputRole
from interlocking.explain.advice import LeverMove
from interlocking.explain.banners import banners
from interlocking.explain.causes import State
from interlocking.explain.events import EventKind
from interlocking.explain.hindrances import Wish, hindrance, refused_move, remedy
from interlocking.explain.observer import Observer
from interlocking.explain.remedies.controls import contacts_of
from interlocking.panels.frame.simulation.lever_hands import LeverHands
from interlocking.plan.model import Position
from interlocking.rules.fittings import Button, Grip
from interlocking.simulation.train import CannotBeDone
from tests.support.boxes import frame_of, outcome, ready

MOST_STEPS = 150
PATIENCE = 8
"""Waits of 20 s with the same sentence, after which the attendant clears the track."""


class Visitor:
    def __init__(self, box, seed=0):
        self.box, self.rig, self.random = box, ready(box), random.Random(seed)
        self.world, self.frame = self.rig.world, frame_of(box) if box.station.panel.has_levers else None
        self.events, self.log, self._held = [], [], set()
        self._observer = Observer(box, self.rig.scan.state)
        self.rig.watchers.append(self._see)
        self._stays_down = {each.contact.name for each in box.fittings if _has_grip(each, Grip.HELD)}
        self._between = {each.contact.name for each in box.fittings if _has_grip(each, Grip.BETWEEN)}
        if self.frame:
            self._stays_down |= {each.button.name for each in self.frame.windows.values()}
            self._stays_down |= {each.emergency.name for each in self.frame.levers.values()}

    @property
    def state(self):
        return State.of(self.box, self.rig.scan, self.rig.now, trains=self._trains())

    @property
    def refusals(self):
        return [event for event in self.events if event.kind is EventKind.REFUSAL]

    def _trains(self):
        return [[passage.to for passage in train.body] for train in self.world.trains.present.values()]

    def _see(self, now, changed):
        self._observer.trains = self._trains()
        self.events += self._observer.see(now, changed, self.rig.scan.timers(now), self.rig.scan.powered)

    def play(self, steps):
        self.log.append(steps)
        assert outcome(self.rig, steps) is None
        return self

    def touch(self, contact, closed=True):
        """Works a control as the page does."""
        self.log.append(f"touch {contact} {closed}")
        world, is_button = self.world, self.box.circuit.inputs[contact].role is InputRole.BUTTON
        for fitting in self.box.fittings if closed else ():
            if contact in (names := [each.name for each in contacts_of(fitting)]):
                for other in names:
                    world.set(other, False)
        world.set(contact, closed)
        self.rig.wait(self._time_to_hold() if contact.endswith(".close") else world.press_time)
        if closed and contact in self._stays_down:
            self._held.add(contact)
            return
        if is_button:
            world.set(contact, False)
        if contact not in self._between:
            self._let_go()

    def move(self, lever, notch, force=False):
        self.log.append(f"lever {lever} {notch} {force}")
        if not force and (refusal := refused_move(self.state, lever, notch, self.rig.now)):
            self.events.append(refusal)
        hands, lever = LeverHands(self.world, self.frame), self.frame.locking.levers[lever]
        self._act(hands.move(lever, notch, force))
        if hands.notch_of(lever).springs:
            self.rig.wait(self._time_to_hold())
            self._act(hands.move(lever, notch.split()[0]))
        self._let_go()

    def _time_to_hold(self):
        times = self.box.station.times
        return times.before_remote_barriers + times.lowering + 1000

    def _act(self, action):
        for pause in action:
            self.rig.wait(pause)

    def _let_go(self):
        while self._held:
            self.world.set(self._held.pop(), False)
        self.rig.wait(self.world.press_time)

    def obey(self, advice):
        self.log.append(f"> {advice.words.en}")
        if isinstance(advice.control, LeverMove):
            self.move(advice.control.lever, advice.control.notch)
        elif advice.control:
            self.touch(advice.control.contact, advice.control.closed)
            self.rig.wait(5000 * advice.control.contact.endswith("bell_button"))
        else:
            self.rig.wait(20_000 if not advice.step.startswith("repair") else 4000)
            if advice.step:
                self.play(advice.step)

    def follow(self, wish):
        """Does as it is told until nothing hinders the wish. Gives the last hindrance, if one is left."""
        waits, last, clearings = 0, None, 0
        for _ in range(MOST_STEPS):
            if not (found := hindrance(self.state, wish)):
                return None
            check_sentence(self.box, found.advice)
            check_blame(self.box, found.blame)
            waits, last = waits + 1 if found.advice == last else 0, found.advice
            if waits == PATIENCE:
                if clearings == 3 or found.advice.control:
                    break
                self._clear_the_track()
                waits, clearings = 0, clearings + 1
            self.obey(found.advice)
        return found

    def make_last_move(self, wish):
        """Does what nothing hinders any more, and checks that it comes about."""
        box, scan, before = self.box, self.rig.scan, len(self.refusals)
        if wish.kind == "lever" and not self.frame.locking.levers[wish.name].buttons:
            if self.frame.notch_of(self.frame.locking.levers[wish.name], scan.__getitem__).name != wish.way:
                self.move(wish.name, wish.way)
            assert scan[f"lever.{wish.name}.in_step"], self.log[-12:]
        elif wish.kind == "window":
            self.play(f"work {wish.name}")
        elif wish.kind == "signal":
            assert scan[f"signal.{wish.name}.off"], self.log[-12:]
        elif wish.kind == "section":
            assert not scan[f"section.{wish.name}.locked"], self.log[-12:]
        elif wish.kind == "route" and not wish.way and box.station.signals[box.table.named(wish.name).begin].worked:
            self._set(box.table.named(wish.name))
        assert self.refusals[before:] == [], self.log[-12:]

    def _set(self, route):
        """Makes the presses for a route, or its lever's last move. A train that waits may take it at once."""
        granted = self.box.routes[route].granted
        others = self.box.table.between(route.begin, route.end)
        for _ in range(5):
            if any(self.state[self.box.routes[each].set] for each in others):
                return
            count = len(self.events)
            self.obey(remedy(self.state, granted))
            if any(event.text == f"route {each.id} is set" for event in self.events[count:] for each in others):
                return
        raise AssertionError(self.log[-12:])

    def _clear_the_track(self):
        steps = [f"remove {name}" for name in self.world.trains.present]
        steps += [f"vacate {name}" for name in sorted(self.world.occupied_by_hand)]
        self.play(";".join([*steps, "wait 5s"]))

    def fiddle(self, moves):
        """Works the panel at random, among trains and faults."""
        for _ in range(moves):
            try:
                self.random.choice(self._pranks())()
            except CannotBeDone:
                continue
            self.rig.wait(self.random.choice([0, 0, 300, 3000, 12_000]))
            for banner in banners(self.state):
                check_sentence(self.box, banner.advice)
        return self

    def _pranks(self):
        box, pick = self.box, self.random.choice
        route, section = pick(box.table.routes), pick(list(box.sections))
        by_hand = (InputRole.BUTTON, InputRole.SWITCH, InputRole.FIELD, InputRole.COLLAR)
        controls = {contact.name for each in box.fittings for contact in contacts_of(each)}
        inputs = [
            name
            for name, each in box.circuit.inputs.items()
            if name in controls or (each.role in by_hand[::3] and not name.endswith((".pulled", ".full", ".marker")))
        ]
        contact = pick(inputs)
        steps = [f"route {route.begin} {route.end}"] * 5 + [f"cancel {route.begin}", f"train at {route.begin}"]
        steps += [f"train at {route.begin}; route {route.begin} {route.end}"]
        steps += [f"train from {line}" for line in self.random.sample(box.plan.lines, min(1, len(box.plan.lines)))]
        rare = [f"occupy {section}", f"occupy {section}; wait 2s; vacate {section}", "power off; wait 1s; power on"]
        rare += [f"darken {route.begin}", *(f"trail {name}" for name in list(route.points)[:1])]
        pranks = [lambda step=step: self.play(step) for step in (*steps, pick(rare))]
        is_button = box.circuit.inputs[contact].role is InputRole.BUTTON
        pranks += [lambda: self.touch(contact, is_button or not self.world.contacts[contact])] * 5
        levers = [each for each in self.frame.locking.levers.values() if not each.buttons] if self.frame else []
        if levers:
            notch = pick(self.frame.notches(lever := pick(levers)))
            pranks += [lambda: self.move(lever.name, str(notch.name), force=self.random.random() < 0.1)] * 8
        return pranks

    def some_wish(self):
        box, pick = self.box, self.random.choice
        route = pick(box.table.routes)
        wishes = (
            [Wish("signal", route.begin), Wish("route", route.id), Wish("section", route.sections[0])]
            if route.sections
            else []
        )
        wishes += [Wish("point", name, pick(list(Position)).value) for name in list(route.points)[:1]]
        return pick([*wishes, Wish("route", route.id)])


def _has_grip(fitting, grip):
    return isinstance(fitting, Button) and fitting.grip is grip


def check_sentence(box, advice):
    own = [name for name in (*(relay.name for relay in box.station.relays), *box.station.inputs) if "_" in name]
    route_ids = [route.id for route in box.table.routes if route.by_lever]
    for words in advice.words:
        assert re.fullmatch(r"[^a-z][^;:]*(: [^:]*)?\.", words), words
        assert not re.search(r"\. [A-Z]|[a-z]\.[^ ]*[a-z_]|[{}]|None", words), words
        assert not [name for name in own if name in words], words
        assert not [name for name in route_ids if re.search(rf"(route|rijweg) {re.escape(name)}\b", words)], words
    assert advice.words.en != advice.words.nl
    if advice.control and not isinstance(advice.control, LeverMove):
        assert advice.control.contact in box.circuit.inputs


def check_blame(box, blame):
    assert blame[0] in box.circuit
    for relay, contact in pairwise(blame):
        assert contact in {each.name for each in contacts_in(box.circuit.relays[relay].coil)}
