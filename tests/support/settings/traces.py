"""What each relay did in the scenarios as they are shipped, which tells where a mutant would first act otherwise."""

from collections import defaultdict
from functools import reduce
from operator import and_, or_

from interlocking.circuits.expression import AllOf, Contact, Not, Noted


class Trace:
    """Records all scans of all scenarios, one after another. A set of scans is an integer with a bit for each."""

    def __init__(self, circuit):
        self._place = {name: place for place, name in enumerate(circuit.names)}
        self._moves = defaultdict(list)
        self._up = {}
        self._scans = 1

    def record(self, rig, play):
        """Gives what `play` gives, and the scans that it took on that rig."""
        first, names = self._scans, rig.scan.names

        def note(_, changed):
            for number in changed:
                self._moves[names[number]].append(self._scans)
            self._scans += 1

        rig.watchers.append(note)
        try:
            return play(), (1 << self._scans) - (1 << first)
        finally:
            for moves in self._moves.values():
                if len(moves) % 2:
                    moves.append(self._scans)
            self._scans += 1

    def deviations(self, differences):
        """Gives, for each relay, input and output that differs, the scans in which that might have mattered."""
        found = {name: self._terminal_deviates(name, differences) for name in differences.terminals}
        for name in differences.relays:
            found[name] = self._relay_deviates(
                differences.original.relays.get(name), differences.mutated.relays.get(name)
            )
        return found

    def _terminal_deviates(self, name, differences):
        new = differences.mutated.inputs.get(name)
        return -1 if new and new.on_at_rest else self._when_up(name)

    def _relay_deviates(self, old, new):
        if new is None:
            return self._when_up(old.name)
        if old is None:
            return self._conducts(new.coil, self._when_up)

        def as_scanned(name):
            """Gives when a contact is seen up. A coil sees itself and later relays as the scan before left them."""
            return self._when_up(name) << (self._place.get(name, 0) >= self._place[old.name])

        scans = 0
        for when_up in (as_scanned, self._when_up):
            was_fed, is_fed = self._conducts(old.coil, when_up), self._conducts(new.coil, when_up)
            scans |= was_fed ^ is_fed if (old.delay, old.latched) == (new.delay, new.latched) else was_fed | is_fed
        return scans

    def _when_up(self, name):
        if name not in self._up:
            moves = self._moves.get(name, [])
            self._up[name] = sum((1 << down) - (1 << up) for up, down in zip(moves[::2], moves[1::2], strict=True))
        return self._up[name]

    def _conducts(self, network, when_up):
        if isinstance(network, Contact):
            return when_up(network.name)
        if isinstance(network, Not):
            return ~self._conducts(network.inner, when_up)
        if isinstance(network, Noted):
            return self._conducts(network.inner, when_up)
        parts = (self._conducts(part, when_up) for part in network.parts)
        return reduce(and_, parts, -1) if isinstance(network, AllOf) else reduce(or_, parts, 0)
