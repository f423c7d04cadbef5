"""What a scan means, said as plainly as possible. The generated scan is tested against this."""

from collections.abc import Mapping

from interlocking.circuits.expression import conducts
from interlocking.circuits.model import Circuit


class Interpreter:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.state = dict.fromkeys(circuit.names, False)
        self._fed_since: dict[str, int] = {}

    def scan(self, now: int, inputs: Mapping[str, bool]) -> None:
        self.state.update(inputs)
        for relay in self.circuit.relays.values():
            if conducts(relay.coil, self.state.__getitem__):
                since = self._fed_since.setdefault(relay.name, now)
                self.state[relay.name] = now - since >= (relay.delay or 0)
            else:
                self._fed_since.pop(relay.name, None)
                self.state[relay.name] = False
