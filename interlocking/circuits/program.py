"""A circuit as generated Python: one function for each coil."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache
from types import CodeType, FunctionType

from interlocking.circuits.expression import AllOf, AnyOf, Contact, Expr, Not, Noted
from interlocking.circuits.model import Circuit

_NOTHING: dict[str, object] = {"__builtins__": {}}


def coil_source(expr: Expr, index: Mapping[str, int], reads: list[int]) -> str:
    """Gives Python for one coil, whose contacts are the indices c0, c1 and so on. No user's text is in it."""
    if isinstance(expr, Contact):
        reads.append(index[expr.name])
        return f"s[c{len(reads) - 1}]"
    if isinstance(expr, Not):
        return f"not {coil_source(expr.inner, index, reads)}"
    if isinstance(expr, Noted):
        return coil_source(expr.inner, index, reads)
    assert isinstance(expr, AllOf | AnyOf)
    word, empty = (" and ", "True") if isinstance(expr, AllOf) else (" or ", "False")
    return f"({word.join([coil_source(part, index, reads) for part in expr.parts]) or empty})"


@lru_cache(maxsize=4096)
def _code_of(source: str, contacts: int) -> CodeType:
    """Compiles a coil.

    Coils of one shape share their code, which saves a large station most of its compiling and megabytes.
    """
    parameters = "".join(f", c{each}" for each in range(contacts))
    code: CodeType = eval(compile(f"lambda s{parameters}: {source}", "<scan>", "eval"), _NOTHING).__code__
    return code


def compile_coil(expr: Expr, index: Mapping[str, int]) -> tuple[Callable[[list[bool]], bool], set[int]]:
    """Gives a function of the list of states, and the indices that it reads."""
    reads: list[int] = []
    source = coil_source(expr, index, reads)
    return FunctionType(_code_of(source, len(reads)), _NOTHING, argdefs=tuple(reads)), set(reads)


class Program:
    """A circuit as functions. Inputs are numbered first, and then the relays in the order of the scan."""

    def __init__(self, circuit: Circuit) -> None:
        self.names = circuit.names
        self.index = {name: number for number, name in enumerate(self.names)}
        self.first_relay = len(circuit.inputs)
        self.delays = {self.index[relay.name]: relay.delay for relay in circuit.relays.values() if relay.delay}
        self.latched = {self.index[relay.name] for relay in circuit.relays.values() if relay.latched}

        readers: list[list[int]] = [[] for _ in self.names]
        self.coils: list[Callable[[list[bool]], bool]] = []
        for name, number in self.index.items():
            relay = circuit.relays.get(name)
            coil, reads = compile_coil(relay.coil if relay else Contact(name), self.index)
            self.coils.append(coil)
            if relay:
                for read in reads:
                    readers[read].append(number)
        self.readers = [tuple(each) for each in readers]
        """For each input and relay, the relays that hang on one of its contacts."""
