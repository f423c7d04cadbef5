"""Visitors work every station at random. What they are then told is one plain sentence, and gets them their wish."""

import pytest

from interlocking.build import build_box
from interlocking.explain.hindrances import hindrance
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.boxes import shipped
from tests.support.random_plans import equipped_station, random_frame
from tests.support.soaks import case
from tests.support.visitor import Visitor

LARGE = ("beverwijk", "uitgeest", "santpoort-noord")
BEYOND_THE_PANEL = (
    "nothing needs doing.",
    "nothing on this panel can change that.",
    "bring a train there.",
    "wait for one.",
    'press "clear Santpoort-RS").',
    "has sent no train: wait for the next box.",
    "has sent no train yet: wait for that train.",
    "wait until that has come to the platform.",
)
"""The endings of sentences after which a visitor who sends no train cannot go on."""


def visit(box, seed):
    """Gives the number of hindered wishes that the advice has brought about."""
    visitor, granted = Visitor(box, seed), 0
    for _ in range(2):
        visitor.events.clear()
        refusals = visitor.fiddle(12).refusals
        assert all(event.wish and event.account for event in refusals), visitor.log
        for wish in (*(event.wish for event in refusals[-1:]), visitor.some_wish()):
            was_hindered = hindrance(visitor.state, wish)
            left = visitor.follow(wish)
            assert not left or left.advice.words.en.endswith(BEYOND_THE_PANEL), (wish, visitor.log[-12:])
            if was_hindered and not left:
                visitor.make_last_move(wish)
                granted += 1
    return granted


@pytest.mark.parametrize(
    ("station", "seeds"),
    [
        each
        for name in shipped_names(SHIPPED, STATION_FILE)
        for each in (
            case(name, range(2), is_quick=name not in LARGE),
            case(name, range(2, 4 if name in LARGE else 10), is_quick=False),
        )
    ],
)
def test_the_advice_gets_a_visitor_his_wish_at_a_shipped_station(station, seeds):
    assert sum(visit(shipped(station), seed) for seed in seeds) > 0


@pytest.mark.parametrize("make", [equipped_station, random_frame])
@pytest.mark.parametrize("seeds", [case(range(2), is_quick=True), case(range(2, 14), is_quick=False)])
def test_the_advice_gets_a_visitor_his_wish_on_a_random_plan(make, seeds):
    granted = 0
    for seed in seeds:
        try:
            box = build_box(Source("random.toml", make(seed)))
        except BadInput:
            continue
        granted += visit(box, seed) if box.table.routes else 0
    assert granted > 0
