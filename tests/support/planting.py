"""Faults that are planted in a box's circuit, and what the proof makes of them."""

from dataclasses import replace

from interlocking.circuits.language import parse_formula
from interlocking.proof.prover import Prover
from interlocking.proof.result import Result
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_scenario
from interlocking.text.mistakes import Place
from interlocking.text.source import Source
from tests.support.boxes import ready


def plant(box, coils):
    """Gives a copy of the box in which these relays have other coils: networks, or texts in the relay language."""
    relays = {}
    for name, coil in coils.items():
        network = parse_formula(coil, lambda _: Place("")).expr if isinstance(coil, str) else coil
        relays[name] = replace(box.circuit.relays[name], coil=network)
    return replace(box, circuit=box.circuit.with_relays(relays))


def released_behind_any_dip(box, route="2-4", first="1T"):
    """A route to track 1 frees as in release 10885ff: once that was occupied as its first section dropped out."""
    entered, passed, lock = (f"route.{route}.{each}.1" for each in ("entered", "passed", "lock"))
    moved_on = f"section.1.occupied and not section.{first}.vacant or {passed} and section.{first}.clear"
    gone = f"section.{first}.vacant and ({passed} or route.{route}.released)"
    coils = {
        passed: f"{entered} and not route.{route}.active and ({moved_on})",
        lock: f"route.{route}.active or {lock} and {entered} and not ({gone})",
    }
    return plant(box, coils)


def forgetting_its_trains(box):
    """No route outlasts a power cut, as in release 10885ff."""
    return plant(box, {relays.stranded.name: "false" for relays in box.routes.values()})


def replayed(box, steps):
    """Gives what fails when a scenario that says `expect safe` is played."""
    scenario = read_scenario(box, Source("violation", steps))
    return str(run_scenario(scenario, ready(scenario.box)))


def refuted_with(box, name, coils=None):
    """Gives the sentence of the property's violation, once its scenario has been seen to show that."""
    box = plant(box, coils or {})
    prover = Prover(box, lambda: False)
    verdict = next(each for each in prover.decide(longest_run=16) if each.name == name)
    assert verdict.result is Result.VIOLATED
    assert f"expect safe {name}: but {verdict.sentence}" in replayed(box, verdict.scenario)
    return verdict.sentence
