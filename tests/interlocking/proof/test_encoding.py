"""The solver's circuit is the one that runs."""

from hypothesis import given

from interlocking.circuits.probes import with_probes
from interlocking.circuits.program import Program
from interlocking.circuits.scan import Scan
from interlocking.proof.logic import Logic, ScanFrames
from interlocking.proof.solver import Solver
from interlocking.proof.starts import AfterAnyScan, Cold, Exact
from tests.support.circuits import INPUTS, circuits, stimuli


def run(circuit, stimulus):
    """The time and the state of each scan."""
    scan, now, found = Scan(Program(circuit)), 0, []
    for after, inputs in stimulus:
        for name, closed in inputs.items():
            scan.set_input(scan.index[name], closed)
        now += after
        scan.run(now)
        found.append((now, dict(zip(scan.names, scan.state, strict=True))))
    return found


def literals(frames, states, names, first=1):
    return [
        frames.value(frame, frames.logic.number[name]) * (1 if state[name] else -1)
        for frame, (_, state) in enumerate(states, start=first)
        for name in names
    ]


@given(circuits(), stimuli())
def test_with_real_times_the_encoding_allows_just_what_the_scan_does(circuit, stimulus):
    logic, solver, states = Logic(with_probes(circuit)), Solver(lambda: False), run(circuit, stimulus)
    start = Exact([False] * len(logic.number), {})
    frames = ScanFrames(logic, solver, start)
    as_scanned = solver.all_of(literals(frames, states, circuit.relays))
    facts = literals(frames, states, INPUTS) + [
        literal if states[last - 1][0] - states[first - 1][0] >= span else -literal
        for (first, last, span), literal in start.elapsed.items()
    ]
    assert solver.possible([*facts, as_scanned])
    assert not solver.possible([*facts, -as_scanned])


@given(circuits(), stimuli())
def test_the_proofs_view_of_time_covers_every_run_from_the_start_and_from_midway(circuit, stimulus):
    probed = with_probes(circuit)
    logic, states = Logic(probed), run(probed, stimulus)
    for start, seen, first in ((Cold(), states, 1), (AfterAnyScan(), states[1:], 0)):
        solver = Solver(lambda: False)
        assert solver.possible(literals(ScanFrames(logic, solver, start), seen, probed.names, first))
