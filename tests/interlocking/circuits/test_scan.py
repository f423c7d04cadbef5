import random

from hypothesis import given
from hypothesis import strategies as st

from interlocking.circuits.builder import CircuitBuilder
from interlocking.circuits.expression import Contact, conducts
from interlocking.circuits.interpreter import Interpreter
from interlocking.circuits.language import parse_formula, show
from interlocking.circuits.model import InputRole
from interlocking.circuits.program import Program
from interlocking.circuits.scan import Scan
from interlocking.text.mistakes import Place
from tests.support.boxes import shipped
from tests.support.circuits import INPUTS, RELAYS, circuits, networks, stimuli


def compare(circuit, steps):
    scan, oracle, now = Scan(Program(circuit)), Interpreter(circuit), 0
    for elapsed, inputs in steps:
        now += elapsed
        before = dict(oracle.state)
        for name, value in inputs.items():
            scan.set_input(scan.index[name], value)
        changed = scan.run(now)
        oracle.scan(now, inputs)
        assert dict(zip(scan.names, scan.state, strict=True)) == oracle.state
        assert {scan.names[number] for number in changed} == {name for name in before if before[name] != scan[name]}


@given(circuits(), stimuli())
def test_the_scan_agrees_with_the_interpreter_on_any_circuit(circuit, steps):
    compare(circuit, steps)


def test_the_scan_agrees_with_the_interpreter_on_kruisdorp():
    circuit, rng = shipped("kruisdorp").circuit, random.Random(1)
    usually_on = {name for name in circuit.inputs if name.endswith(("clear", "readable", "detected_normal"))}
    steps = [
        (
            rng.choice([10, 2000, 50_000]),
            {name: (name in usually_on) != (rng.random() < 0.06) for name in circuit.inputs},
        )
        for _ in range(500)
    ]
    compare(circuit, steps)


def test_a_later_relay_is_seen_a_scan_late_and_a_timer_starts_afresh():
    circuit, feed, late, timer = CircuitBuilder(), Contact("feed"), Contact("late"), Contact("timer")
    circuit.input(feed, InputRole.SWITCH)
    circuit.relay(late, timer)
    circuit.relay(timer, feed, delay=100)
    scan, seen = Scan(Program(circuit.finish())), []
    for now, fed in [(0, True), (99, False), (100, True), (199, True), (200, True), (200, True), (201, False)]:
        scan.set_input(0, fed)
        scan.run(now)
        seen.append(f"{scan['timer']:d}{scan['late']:d}")
    assert seen == ["00", "00", "00", "00", "10", "11", "01"]


def parse(text):
    return parse_formula(text, lambda _: Place("")).expr


def test_not_binds_before_and_and_and_before_or():
    a, b, c = map(Contact, "abc")
    assert parse("NOT a and b Or c") == (~a & b) | c


@given(networks(), st.sets(st.sampled_from(INPUTS + RELAYS)))
def test_a_network_that_is_shown_reads_back_the_same(network, up):
    assert conducts(parse(show(network)), up.__contains__) == conducts(network, up.__contains__)
