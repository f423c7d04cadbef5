"""One box's part in a scenario of a line, played again on a mutant without the other boxes, which is far quicker."""

from interlocking.circuits.scan import Scan
from interlocking.simulation.rig import MOST_SCANS_TO_SETTLE


class Recording:
    def __init__(self, rig):
        self._inputs = rig.box.circuit.inputs
        self._scans = []
        scan = rig.scan

        def note(now, changed):
            self._scans.append((now, scan.powered, {scan.names[number]: scan.state[number] for number in changed}))

        rig.watchers.append(note)

    def goes_the_same_on(self, box, seen):
        """Tells whether the same inputs leave the relays in `seen` as they were, whenever the circuit is at rest."""
        if box.circuit.inputs.keys() != self._inputs.keys():
            return False
        scan, was_up, is_up = Scan(box.program), set(), set()

        def note(up, name, state):
            if name in seen:
                (up.add if state else up.discard)(name)

        def run(now):
            for number in (changed := scan.run(now)):
                note(is_up, scan.names[number], scan.state[number])
            return changed

        def rests_the_same(now):
            return any(not run(now) for _ in range(MOST_SCANS_TO_SETTLE)) and is_up == was_up

        last = 0
        for now, powered, changes in self._scans:
            if now > last and not rests_the_same(last):
                return False
            while (deadline := scan.next_deadline) is not None and deadline < now:
                if not rests_the_same(deadline):
                    return False
            scan.set_power(powered)
            for name, state in changes.items():
                note(was_up, name, state)
                if name in self._inputs:
                    scan.set_input(scan.index[name], state)
            run(last := now)
        return rests_the_same(last)
