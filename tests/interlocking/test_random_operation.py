"""Random operation, watched by a monitor that walks the plan by itself."""

import pytest

from interlocking.build import build_box
from interlocking.circuits.expression import ALWAYS, Contact
from interlocking.text.source import Source
from tests.support.boxes import box_of, play, ready, shipped
from tests.support.monitor import RandomOperation
from tests.support.planting import plant
from tests.support.random_plans import random_station
from tests.support.soaks import soak


def operate(box, seed, steps):
    operation = RandomOperation(ready(box), seed)
    for _ in range(steps):
        play(operation.rig, operation.next_step())
        operation.move_trains()
    return operation.trains_run


def test_nothing_unsafe_happens_on_a_few_random_plans():
    trains = sum(operate(build_box(Source("random.toml", random_station(seed))), seed, 300) for seed in range(3))
    assert trains > 15, "the soak wants five trains a plan too"


@pytest.mark.parametrize("first_seed", range(0, 120, 20))
@pytest.mark.soak
def test_nothing_unsafe_happens_on_random_plans(first_seed):
    seeds = range(first_seed, first_seed + 20)
    trains = sum(operate(build_box(Source("random.toml", random_station(seed))), seed, 300) for seed in seeds)
    assert trains > 100


@pytest.mark.parametrize("station", ["kruisdorp", soak("uitgeest")])
def test_nothing_unsafe_happens_on_the_shipped_stations(station):
    assert operate(shipped(station), 1, 2000) > 50


@pytest.mark.parametrize(
    ("relay", "coil", "complaint"),
    [
        ("point.1.free", ALWAYS, "moves"),
        ("section.1.vacant", ALWAYS, "leads into"),
        ("point.1.proved_normal", Contact("point.1.ordered_normal"), "lies wrong"),
    ],
)
def test_the_monitor_notices_a_bridged_relay(relay, coil, complaint):
    box = box_of()
    box = plant(box, {relay: coil})
    with pytest.raises(AssertionError, match=complaint):
        sum(operate(box, seed, 1000) for seed in range(10))
