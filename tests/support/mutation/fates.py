"""What becomes of a mutant."""

from __future__ import annotations

from dataclasses import replace
from enum import StrEnum

from firmware_host.proof.limits import time_limit
from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.circuits.language import Formula
from interlocking.circuits.model import Circuit, Relay
from interlocking.proof.aiger import as_aiger, circuit_as_aiger
from interlocking.proof.prover import Prover
from interlocking.proof.result import Result
from interlocking.station.model import OwnProperty
from tests.support.mutation.abc import ask_abc
from tests.support.mutation.mutants import HOLDS, PERMITS, Mutant, is_among
from tests.support.mutation.side_by_side import DIFFERS, PERMITS_MORE, side_by_side

LIMIT = 120_000
LONGEST_RUN = 14
ABC_SECONDS = 20


class Fate(StrEnum):
    REFUTED = "refuted"
    REFUTED_BY_ABC = "refuted by ABC alone"
    HARMLESS = "harmless"
    """No signal, point order or lock ever differs."""
    RESTRICTIVE = "only more restrictive"
    """Every property is still proved, and the fault holds a relay on its safe side or first shows by withholding."""
    STILL_SAFE = "different, and still proved"
    UNDECIDED = "undecided"


def judge(box: Box, mutant: Mutant) -> Fate:
    faulty = mutant.built_into(box)
    prover = Prover(faulty, time_limit(LIMIT))
    results = {verdict.result for verdict in prover.decide(LONGEST_RUN, stop_at_violation=True)}
    if Result.VIOLATED in results:
        return Fate.REFUTED
    # A fault can break a helper invariant and yet be safe. ABC finds invariants of its own.
    if (
        Result.UNDECIDED in results
        and (second_opinion := ask_abc(as_aiger(faulty), ABC_SECONDS)) is not Result.UNDECIDED
    ):
        if second_opinion is Result.VIOLATED:
            return Fate.REFUTED_BY_ABC
        results = {Result.PROVED}
    if results == {Result.PROVED} and is_among(mutant.relay, HOLDS if mutant.bridged else PERMITS):
        return Fate.RESTRICTIVE
    if _changes_nothing(box, mutant):
        return Fate.HARMLESS
    both = side_by_side(box.circuit, faulty.circuit)
    if _never_up(both, DIFFERS):
        return Fate.HARMLESS
    if Result.UNDECIDED in results:
        return Fate.UNDECIDED
    return Fate.RESTRICTIVE if _never_up(both, PERMITS_MORE) else Fate.STILL_SAFE


def _never_up(circuit: Circuit, relay: Contact) -> bool:
    return ask_abc(circuit_as_aiger(circuit, [(relay.name, relay)]), ABC_SECONDS, simplify=True) is Result.PROVED


def _changes_nothing(box: Box, mutant: Mutant) -> bool:
    """Tries to prove that copies of the faulty coil and the sound one, wired in just before the relay, agree."""
    twin, sound, relays = Contact("faulty twin"), Contact("sound twin"), {}
    for name, relay in box.circuit.relays.items():
        if name == mutant.relay:
            relays[twin.name] = Relay(twin.name, mutant.coil, relay.meaning)
            relays[sound.name] = Relay(sound.name, relay.coil, relay.meaning)
        relays[name] = relay
    agree = OwnProperty("agree", None, None, Formula("differing", twin & ~sound | sound & ~twin, ()))
    both = replace(box, circuit=replace(box.circuit, relays=relays), station=replace(box.station, properties=(agree,)))
    return Prover(both, time_limit(LIMIT)).decide(longest_run=4)[-1].result is Result.PROVED
