"""The circuit and its properties in the binary AIGER format, for any hardware model checker to confirm."""

from __future__ import annotations

from collections.abc import Sequence

from interlocking.box import Box
from interlocking.circuits.expression import Expr, any_of
from interlocking.circuits.model import Circuit
from interlocking.proof.logic import FALSE, TRUE, Gates, Logic, ScanFrames
from interlocking.proof.starts import AnyTiming
from interlocking.proof.watched import watch_box


class _Graph(Gates, AnyTiming):
    """One scan, from latches to latches. Whatever is neither a latch nor a gate is an input."""

    def __init__(self) -> None:
        super().__init__()
        self.latches: dict[int, int] = {}
        """By the number of the relay."""
        self.gates: dict[int, tuple[int, int]] = {}
        self.timers: dict[int, int] = {}

    def state(self, frames: ScanFrames, number: int) -> int | None:
        self.latches[number] = self.fresh()
        return self.latches[number]

    def time_is_up(self, frames: ScanFrames, frame: int, number: int) -> int:
        self.timers[number] = self.fresh()
        return self.timers[number]

    def define(self, gate: int, parts: frozenset[int]) -> None:
        left, *middle, right = sorted(parts)
        for part in middle:
            self.gates[(pair := self.fresh())] = left, part
            left = pair
        self.gates[gate] = left, right


def as_aiger(box: Box) -> bytes:
    """Gives a box and its properties as AIGER.

    Output n is 1 in a scan in which property n is violated. Every latch starts at 0.
    """
    watched = watch_box(box)
    failing = [(each.name, any_of(danger.relay for danger in each.dangers)) for each in watched.properties]
    return circuit_as_aiger(watched.box.circuit, failing)


def circuit_as_aiger(circuit: Circuit, named: Sequence[tuple[str, Expr]]) -> bytes:
    """Gives a circuit as AIGER. The circuit must have its probes."""
    logic, graph, names = Logic(circuit), _Graph(), ["", *circuit.names]
    frames = ScanFrames(logic, graph, graph)
    outputs = [frames.after(1, *logic.network(network)) for _, network in named]
    power = graph.fresh() if logic.latched else TRUE
    following: dict[int, int] = {}
    while new := [number for number in graph.latches if number not in following]:
        for number in new:
            following[number] = graph.all_of([frames.value(1, number), TRUE if number in logic.latched else power])

    inputs = {frames.known[1][number]: names[number] for number in logic.inputs if number in frames.known[1]}
    inputs |= {literal: f"{names[number]} time is up" for number, literal in graph.timers.items()}
    inputs |= {power: "power stays on"} if logic.latched else {}
    variable = {old: new for new, old in enumerate([*inputs, *graph.latches.values(), *graph.gates], start=1)}

    def code(literal: int) -> int:
        return {TRUE: 1, FALSE: 0}[literal] if abs(literal) == TRUE else 2 * variable[abs(literal)] + (literal < 0)

    lines = [f"aig {len(variable)} {len(inputs)} {len(graph.latches)} {len(outputs)} {len(graph.gates)}"]
    lines += [str(code(literal)) for literal in (*(following[number] for number in graph.latches), *outputs)]
    body = bytearray()
    for gate, parts in graph.gates.items():
        low, high = sorted(map(code, parts))
        body += _packed(code(gate) - high) + _packed(high - low)
    symbols = {
        "i": inputs.values(),
        "l": [names[number] for number in graph.latches],
        "o": [name for name, _ in named],
    }
    table = [f"{kind}{at} {_symbol(name)}" for kind, listed in symbols.items() for at, name in enumerate(listed)]
    return _text(lines) + body + _text(table)


def _symbol(name: str) -> str:
    return name.encode("ascii", "backslashreplace").decode()


def _text(lines: list[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _packed(number: int) -> bytes:
    """Packs a number into seven bits a byte, the lowest first."""
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _packed(number >> 7)
