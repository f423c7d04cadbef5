"""The order by which the page tells that a hand has met a lever's lock."""

import pytest

from firmware_host.iomap.model import NOTHING_WIRED
from firmware_host.loop.orders import CONTACT, STRAIN
from tests.support.boxes import shipped
from tests.support.live import Hand, eventually, live
from tests.support.soaks import soak

NONSENSE = [("13", "sideways"), ("13", ""), ("13", "full"), ("", "left"), (13, "left"), ("13", None), ([], {}), ("13",)]


@pytest.mark.parametrize(("station", "refusals"), [("emma-b", 1), soak("kruisdorp", 0)])
def test_a_lever_that_meets_its_lock_is_told_and_all_else_is_ignored(station, refusals):
    box, hand = shipped(station), Hand()
    last = next(name for name, each in box.circuit.inputs.items() if each.role == "collar")
    with live(box, NOTHING_WIRED, hand) as (running, _):
        eventually(lambda: running.now > box.ready_after + running.world.press_time)
        hand.orders += [[STRAIN, *fields] for fields in (*NONSENSE, ("13", "left"), ("W1/2B", "reverse"))]
        hand.orders.append([CONTACT, last, True])
        eventually(lambda: running.scan[last])
    assert [note.startswith("Handle 13 cannot go left") for note in hand.notes] == [True] * refusals
