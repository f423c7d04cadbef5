"""Watches a rig for anything unsafe. It knows the plan and the box's outputs, and nothing of routes or rules."""

import random
from dataclasses import dataclass

from interlocking.plan.model import Position


@dataclass
class Authority:
    """Holds the track as it was found behind a signal: each section with the positions of the points in it."""

    signal: str
    on_sight: bool
    parts: list
    entered: int = 0
    left: int = 0

    @property
    def sections(self):
        return [section for section, _ in self.parts]


class Monitor:
    def __init__(self, rig):
        self.rig = rig
        self.station = rig.box.station
        self.plan = self.station.plan
        self.trains = []
        self.signals_seen_off = 0
        self._orders = self._read_orders()
        self._authorities = []
        rig.watchers.append(self.check)

    def _read_orders(self):
        return {
            (point, position)
            for point in self.plan.points
            for position in Position
            if self.rig.scan[f"point.{point}.ordered_{position}"]
        }

    def lies(self, lie):
        contacts = self.rig.world.contacts
        detected = [position for position in Position if contacts[f"point.{lie.point}.detected_{position}"]]
        return detected == [lie.position]

    def occupied(self, section):
        return self.station.detected(section) and not self.rig.world.contacts[f"section.{section}.clear"]

    def authority(self, name):
        found = Authority(name, self.rig.scan[f"signal.{name}.on_sight"], [])
        heading = self.plan.signals[name].heading
        for _ in range(2 * len(self.plan.tracks)):
            if not self.plan.passages[heading]:
                return found
            ways = [way for way in self.plan.passages[heading] if all(self.lies(lie) for lie in way.needs)]
            assert ways, f"signal {name} is off towards {self.plan.node_ahead[heading].name}, which lies wrong"
            heading = ways[0].to
            if section := self.plan.section_of(heading):
                if found.sections[-1:] != [section]:
                    found.parts.append((section, {}))
                found.parts[-1][1].update({lie.point: lie.position for lie in ways[0].needs})
            facing = self.plan.signal_ahead.get(heading)
            if facing and (self.station.signals[name].shunt or not self.station.signals[facing.name].shunt):
                return found
        raise AssertionError(f"signal {name} is off onto track without end")

    def check(self, now, changed):
        orders = self._read_orders()
        for point, position in orders - self._orders:
            assert not any(map(self.occupied, self.plan.points[point].sections)), f"{point} moves under a vehicle"
            ahead = [part for each in self._authorities + self.trains for part in self._protected(each)]
            assert not any(points.get(point) is position.other for _, points in ahead), f"{point} moves in a route"
        self._orders = orders

        self._authorities = [self.authority(name) for name in self.plan.signals if self.rig.scan[f"signal.{name}.off"]]
        self.signals_seen_off += len(self._authorities)
        claimed = {}
        for each in self._authorities:
            for section in each.sections:
                assert claimed.setdefault(section, each.signal) == each.signal, f"two signals lead into {section}"
                if not each.on_sight:
                    assert self.station.detected(section), f"signal {each.signal} leads into undetected track"
                    assert not self.occupied(section), f"signal {each.signal} leads into occupied {section}"
                    ahead = [name for train in self.trains for name, _ in self._protected(train)[1:]]
                    assert section not in ahead, f"signal {each.signal} leads into {section}, ahead of a train"

    def _protected(self, authority):
        """Gives the track from the train's head on, as far as track circuits follow it."""
        head = max(authority.entered - 1, 0)
        if not all(self.station.detected(section) for section in authority.sections[: head + 1]):
            return []
        return authority.parts[head:]


class RandomOperation:
    """Presses anything, runs trains that obey signals, and makes track and points fail."""

    def __init__(self, rig, seed):
        self.rig = rig
        self.rng = random.Random(seed)
        self.monitor = Monitor(rig)
        self.stuck = set()
        self.trains_run = 0

    def next_step(self):
        rng, box = self.rng, self.rig.box
        plan = box.station.plan
        choices = [f"wait {rng.choice(['10ms', '1s', '2s', '5s', '40s', '130s'])}"]
        if box.table.routes:
            route = rng.choice(box.table.routes)
            choices += [f"route {route.begin} {route.end}"] * 3 + [f"route {route.begin} {route.end} on-sight"]
            choices += [f"cancel {route.begin}"] * 2
            controls = [name for name, each in box.circuit.inputs.items() if each.role == "button"]
            choices.append("press " + " ".join(rng.sample(controls, min(3, len(controls)))))
        if plan.points:
            point, position = rng.choice(list(plan.points)), rng.choice(list(Position))
            choices += [f"throw {point} {position}", f"key {point} middle"]
            choices.append(f"trail {point}" if rng.random() < 0.15 else f"repair {point}")
        return rng.choice(choices)

    def move_trains(self):
        rng, trains = self.rng, self.monitor.trains
        off = [name for name in self.monitor.plan.signals if self.rig.scan[f"signal.{name}.off"]]
        if off and rng.random() < 0.4 and (train := self.monitor.authority(rng.choice(off))).parts:
            train.entered = 1
            trains.append(train)
            self.trains_run += 1
        for train in list(trains):
            if train.entered < len(train.parts) and rng.random() < 0.4:
                train.entered += 1
            elif train.left < train.entered - (train.entered < len(train.parts)) and rng.random() < 0.6:
                train.left += 1
                if train.left == len(train.parts):
                    trains.remove(train)
        if rng.random() < 0.1:
            self.stuck = {rng.choice(list(self.monitor.plan.sections))} if rng.random() < 0.3 else set()

        under_trains = {section for train in trains for section in train.sections[train.left : train.entered]}
        for section in self.monitor.plan.sections:
            self.rig.world.set_occupied(section, section in under_trains | self.stuck)
        self.rig.wait(0)
