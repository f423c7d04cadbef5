from dataclasses import replace

import pytest

from interlocking.build import build_box
from interlocking.circuits.expression import ALWAYS, NEVER, Contact
from interlocking.circuits.invariant import Invariant
from interlocking.proof.aiger import as_aiger
from interlocking.proof.properties.stretches import stretches_from
from interlocking.proof.prover import Prover
from interlocking.proof.result import Result
from interlocking.proof.witnesses import find_witnesses, seen_in_operation
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from interlocking.text.source import Source
from tests.support.boxes import LOOP, box_of, shipped
from tests.support.mutation.abc import ask_abc
from tests.support.mutation.fates import Fate, judge
from tests.support.mutation.mutants import mutants_of
from tests.support.planting import plant, replayed
from tests.support.programs import need
from tests.support.random_plans import equipped_station, random_frame, random_station
from tests.support.soaks import soaks_except

QUICK = ["kruisdorp", "ijmuiden", "emma-b", "stelknop-1"]


def never():
    return False


def verdicts(box, **options):
    return {each.name: each for each in Prover(box, never).decide(**options)}


def mutant(text):
    return next(each for each in mutants_of(shipped("kruisdorp")) if str(each) == text)


@pytest.mark.parametrize("station", soaks_except(QUICK, shipped_names(SHIPPED, STATION_FILE)))
def test_a_shipped_station_is_proved_and_every_route_and_premise_has_a_witness(station):
    prover = Prover(shipped(station), never)
    results = {each.name: each.result for each in prover.decide()}
    assert results == dict.fromkeys(results, Result.PROVED)
    witnessed = find_witnesses(prover, seen_in_operation(prover.watched, lambda: False))
    assert witnessed.routes == {route.id for route in shipped(station).table.routes}
    assert witnessed.premises == set(results)


def assert_is_proved(make, seed):
    found = verdicts(build_box(Source("random.toml", make(seed))), longest_run=0)
    assert {each.result for each in found.values()} == {Result.PROVED}, seed


@pytest.mark.parametrize("make", [random_station, equipped_station, random_frame])
def test_a_random_station_is_proved(make):
    assert_is_proved(make, seed=1)


@pytest.mark.parametrize("first_seed", range(0, 30, 15))
@pytest.mark.parametrize("make", [random_station, equipped_station, random_frame])
@pytest.mark.soak
def test_random_stations_are_proved(make, first_seed):
    for seed in range(first_seed, first_seed + 15):
        assert_is_proved(make, seed)


@pytest.mark.parametrize(
    ("fault", "name"),
    [
        ("route.2-4.ready: bridge section.1.vacant", "route-secured"),
        ("route.2-4.ready: bridge route.2-4.set", "sole-authority"),
        ("point.1.free: bridge section.1T.vacant", "points-stay-put"),
        ("signal.3.tripped: drop signal.3.ready", "stays-at-stop"),
        ("route.2-4.set: bridge signal.2.cancel", "stays-at-stop"),
        ("route.3-west.cancelled: drop route.3-west.cancelled", "route-holds"),
        ("signal.3.on_sight: bridge signal.3.sight_chosen", "honest-aspects"),
        ("point.1.thrown_reverse: bridge point.1.free", "trains-safe"),
    ],
)
def test_each_property_catches_a_fault_with_a_scenario_that_shows_it(fault, name):
    box = mutant(fault).built_into(shipped("kruisdorp"))
    verdict = verdicts(box, longest_run=8)[name]
    assert verdict.result is Result.VIOLATED
    assert f"expect safe {name}: but {verdict.sentence}" in replayed(box, verdict.scenario)


EQUIPPED = """
    lines.west = { direction = "first-come" }
    lines.east = { runs = "out", remembers = true }
    crossings.road.delays = [{ begin = 2, time = "20s" }]
    locks.7 = {}"""


@pytest.mark.parametrize(
    ("relay", "coil", "name"),
    [
        ("crossing.road.lets_go.2-4", ALWAYS, "crossings-warn"),
        ("crossing.road.near.2", NEVER, "crossings-warn"),
        ("line.west.outward", ALWAYS, "one-direction"),
        ("line.west.out.gives", Contact("line.west.in.asks"), "one-direction"),
        ("lock.7.barred", NEVER, "locks-exclude"),
        ("line.east.occupied", Contact("section.EA.occupied"), "one-train-a-block"),
    ],
)
def test_the_equipments_properties_catch_a_fault(relay, coil, name):
    box = box_of(LOOP.replace("[1T]", "[1T] crossing:road"), EQUIPPED)
    box = plant(box, {relay: coil})
    verdict = verdicts(box, longest_run=8)[name]
    assert verdict.result is Result.VIOLATED
    assert verdict.sentence in replayed(box, verdict.scenario)


def test_a_condition_on_another_signal_is_met_in_the_same_scan():
    rest = 'signals.2.clear_when = "signal.4.off"'
    rest += '\nproperties.sole-authority = { when = "signal.2.off", always = "signal.4.off" }'
    assert verdicts(box_of(rest=rest))["own-sole-authority"].result is Result.PROVED


def test_a_stations_own_properties_are_proved_or_refuted_with_real_delays():
    box = box_of(
        rest="""
        relays.late = { coil = "signal.2.off", delay = "90s" }
        properties.apart = { when = "route.2-4.set", never = "route.8-3.set" }
        properties.brief = { never = "late" }"""
    )
    found = verdicts(box)
    assert found["apart"].result is Result.PROVED
    assert "scan after 90s" in found["brief"].scenario
    assert "does not hold" in replayed(box, found["brief"].scenario)


def test_a_search_that_finds_nothing_proves_nothing():
    chain = "\n".join(f'relays.r{n} = "r{n + 1} or r{n}"' for n in range(12))
    box = box_of(rest=f'inputs.r12 = "switch"\n{chain}\nproperties.far.never = "r0"')
    assert verdicts(box, longest_run=6)["far"].result is Result.UNDECIDED
    assert verdicts(box)["far"].result is Result.VIOLATED


def test_with_the_time_up_everything_is_undecided():
    assert {each.result for each in Prover(shipped("kruisdorp"), lambda: True).decide()} == {Result.UNDECIDED}


def test_a_false_helper_invariant_is_dropped_and_hides_nothing():
    prover = Prover(box_of(rest='properties.dark.never = "signal.2.off"'), never)
    lie = Invariant(Contact("signal.2.off"), ~Contact("signal.2.off"))
    prover.watched = replace(prover.watched, invariants={**prover.watched.invariants, "lie": [lie]})
    *built_in, own = (each.result for each in prover.decide())
    assert set(built_in) == {Result.PROVED}
    assert own is Result.VIOLATED


def test_a_latched_relay_is_followed_through_a_power_cut():
    rest = """
        inputs.go = "button"
        relays.kept = { coil = "go or kept", latched = true }
        relays.plain = "go or plain"
        properties.same = { when = "kept", always = "plain" }"""
    assert verdicts(box_of(rest=rest))["same"].result is not Result.PROVED


@pytest.mark.soak
def test_abc_agrees_on_kruisdorp_and_on_an_unsafe_variant():
    need("berkeley-abc")
    sound = shipped("kruisdorp")
    assert ask_abc(as_aiger(sound), 200) is Result.PROVED
    assert ask_abc(as_aiger(mutant("point.1.free: bridge section.1T.vacant").built_into(sound)), 200) is Result.VIOLATED


@pytest.mark.parametrize(
    ("fault", "fate"),
    [
        ("route.8-3.ready: bridge route.8-3.set", Fate.REFUTED),
        ("route.2-4.releasing: bridge signal.2.active", Fate.HARMLESS),
        ("signal.2.proceed: drop signal.2.off", Fate.RESTRICTIVE),
        ("point.7.thrown_reverse: bridge point.7.key_reverse", Fate.STILL_SAFE),
    ],
)
def test_the_mutation_run_tells_the_fates_apart(fault, fate):
    need("berkeley-abc")
    assert judge(shipped("kruisdorp"), mutant(fault)) is fate


def test_the_ways_behind_a_fixed_signal_are_not_counted():
    loops = [f"(p{number} q{number})" for number in range(10)]
    plan = "\n".join([f"line:w [A] 2> [B] 4> [C] {' '.join(loops)} |", *loops])
    box = box_of(plan, "signals.4.fixed = true")
    assert list(stretches_from(box.station, box.station.plan.signals["4"])) == []
    assert {each.result for each in verdicts(box).values()} == {Result.PROVED}


def test_a_fixed_signal_may_not_be_off_even_over_clear_track():
    box = box_of("line:w [A] 2> [B] 4> [C] |", "signals.4.fixed = true")
    box = plant(box, {"signal.4.off": "section.C.vacant"})
    verdict = verdicts(box, longest_run=1)["route-secured"]
    assert verdict.result is Result.VIOLATED
    assert "signal 4 is off though it leads nowhere" in replayed(box, verdict.scenario)
