import random
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from interlocking.circuits.faults import Defect, Fault
from interlocking.racktest.circuit_file import load_design
from interlocking.racktest.composer import Composer, Restless
from interlocking.racktest.fault_simulator import FaultSimulator
from interlocking.racktest.generator import generate
from interlocking.racktest.reference import Design, Reference
from interlocking.racktest.steps import TimeAllowance, choose
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.circuits import INPUTS, circuits


def design_of(folder, text):
    (path := folder / "circuit.toml").write_text(f'name = "Test"\n{text}')
    return load_design(str(path))


def made_for(design, *sensed):
    reference = Reference(design, tuple(design.circuit.inputs), sensed)
    return reference, generate(reference, TimeAllowance(), lambda: False, lambda *_: None)


def test_it_says_which_faults_cannot_be_seen(tmp_path):
    design = design_of(tmp_path, 'inputs = ["a", "b"]\n[relays]\nr = "a and b"\ns = "r and a"\nt = "b"')
    _, test = made_for(design, "s")
    assert ([each.words(design.circuit) for each in test.unseen], test.undecided) == (
        [
            "contact of a in the circuit of r is bridged",
            "contact of a in the circuit of s is bridged",
            "contact of b in the circuit of t is bridged",
            "contact of b in the circuit of t is stuck open",
        ],
        (),
    )


def test_a_timer_that_starts_too_soon_is_found(tmp_path):
    text = 'inputs = ["a", "b"]\n[relays]\nt = { coil = "a and b", delay = "60s" }\nr = "t and b"'
    reference, test = made_for(design_of(tmp_path, text), "r")
    lanes = FaultSimulator(reference, TimeAllowance(), [Fault("t", Defect.BRIDGED, 1)])
    assert lanes.exposed_by(step for case in test.cases for step in case.steps)


def test_cases_can_be_left_out():
    reference, test = made_for(load_design("point-control"), "motor_normal", "motor_reverse", "proved_reverse")
    chosen = choose(test.cases, lambda case: case is test.cases[-1], TimeAllowance())
    assert [case.name for case in chosen] == [test.cases[0].name, test.cases[-1].name]
    assert chosen[-1].steps[0].at < test.cases[-1].steps[0].at
    no_fault = FaultSimulator(reference, TimeAllowance(), [Fault("nothing", Defect.OPEN, 0)])
    assert not no_fault.exposed_by(step for case in chosen for step in case.steps)


@settings(max_examples=60)
@given(circuits())
def test_random_play_never_shows_a_fault_that_was_called_unseen(circuit):
    relays = {name: replace(relay, delay=relay.delay and relay.delay * 500) for name, relay in circuit.relays.items()}
    try:
        reference, test = made_for(Design("", Source("", ""), replace(circuit, relays=relays)), "u", "v")
        composer, chance = Composer(reference, TimeAllowance()), random.Random(1)
        composer.wait_out(look=False)  # No test can watch a rack come on, since it may have been on for longer.
        for _ in range(60):
            composer.change(chance.choice(INPUTS), chance.random() < 0.5)
            composer.pass_until(composer.now + chance.choice([0, 0, 3000, 20_000]))
            composer.look()
    except (BadInput, Restless):
        assume(False)
    assert not FaultSimulator(reference, TimeAllowance(), test.unseen).exposed_by(composer.steps)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('inputs = ["a"]\n[relays]\nr = "a and bb"', ':4:12: there is no contact "bb"'),
        ('inputs = ["r"]\n[relays]\nr = "r"', '"r" stands twice'),
        ('inputs = ["a.b"]\n[relays]\nr = "true"', "cannot be a name"),
        ('inputs = ["a"]\noutputs = ["a"]\n[relays]\nr = "a"', 'there is no relay "a"'),
        ('inputs = []\n[relays]\nr = "true"', "needs inputs"),
        ('format = 2\ninputs = ["a"]\n[relays]\nr = "a"', "format 2 is unknown"),
        ('inputs = ["a"]\n[relays]\nr = "not r"', "relay r never comes to rest"),
    ],
)
def test_a_mistake_in_a_circuit_is_named(tmp_path, text, message):
    with pytest.raises(BadInput, match=message):
        made_for(design_of(tmp_path, text), "r")
