"""Hypothesis strategies for small circuits."""

from functools import cache

from hypothesis import strategies as st

from interlocking.circuits.builder import CircuitBuilder
from interlocking.circuits.expression import Contact, all_of, any_of, noted
from interlocking.circuits.model import InputRole

INPUTS = ["a", "b", "c"]
RELAYS = ["r", "s", "t", "u", "v"]


@cache
def networks():
    return st.recursive(
        st.sampled_from(INPUTS + RELAYS).map(Contact),
        lambda inner: st.one_of(
            inner.map(lambda each: ~each),
            inner.map(lambda each: noted(each, opened="why")),
            st.lists(inner, max_size=3).map(all_of),
            st.lists(inner, max_size=3).map(any_of),
        ),
        max_leaves=6,
    )


@st.composite
def circuits(draw):
    circuit = CircuitBuilder()
    for name in INPUTS:
        circuit.input(Contact(name), InputRole.SWITCH)
    for name in RELAYS:
        circuit.relay(Contact(name), draw(networks()), delay=draw(st.sampled_from([None, None, 0, 10, 25])))
    return circuit.finish()


def stimuli():
    """Generates, for each scan, the time since the one before and the inputs that are set."""
    inputs = st.dictionaries(st.sampled_from(INPUTS), st.booleans())
    return st.lists(st.tuples(st.sampled_from([0, 5, 10, 30]), inputs), min_size=3, max_size=12)
