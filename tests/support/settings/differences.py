"""Where the circuit of a mutant is not that of its station."""

import copy

from interlocking.circuits.language import show
from interlocking.circuits.program import compile_coil


class Differences:
    """Finds where two circuits differ in what conducts. Words, and the kind of an input or output, do not count."""

    def __init__(self, original, mutated):
        self.original, self.mutated = original, mutated
        names = dict.fromkeys([*original.relays, *mutated.relays])
        self.relays = [name for name in names if not _is_same(original.relays.get(name), mutated.relays.get(name))]
        self.terminals = sorted({name for name, _ in _terminals(original) ^ _terminals(mutated)})
        """The inputs and outputs that only one has, or that rest or flash otherwise."""
        self.is_same_order = original.names == mutated.names

    def __bool__(self):
        return bool(self.relays or self.terminals or list(self.original.relays) != list(self.mutated.relays))

    def patched(self, program):
        """Gives the original's program with the differing coils compiled anew. It needs the same order of names."""
        program = copy.copy(program)
        program.coils, program.readers = list(program.coils), list(program.readers)
        program.delays, program.latched = dict(program.delays), set(program.latched)
        for name in self.relays:
            relay, number = self.mutated.relays[name], program.index[name]
            program.coils[number], reads = compile_coil(relay.coil, program.index)
            for read in reads:
                program.readers[read] += (number,)
            program.delays.pop(number, None)
            program.delays |= {number: relay.delay} if relay.delay else {}
            program.latched.discard(number)
            program.latched |= {number} if relay.latched else set()
        return program


def _is_same(one, other):
    if one is None or other is None or (one.delay, one.latched) != (other.delay, other.latched):
        return False
    return one.coil == other.coil or show(one.coil) == show(other.coil)


def _terminals(circuit):
    inputs = {(name, each.on_at_rest) for name, each in circuit.inputs.items()}
    return inputs | {(name, each.flasher) for name, each in circuit.outputs.items()}
