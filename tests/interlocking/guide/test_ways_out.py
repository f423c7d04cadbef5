import random

import pytest

from interlocking.explain.advice import Touch
from interlocking.guide import Guide, way_out
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from tests.support.boxes import play, shipped
from tests.support.guided_visitor import Visitor, arrives, broken_seals, journeys, look, page_rig
from tests.support.vandal import vandalise

STATIONS = shipped_names(SHIPPED, STATION_FILE)
PAST_SIGNAL_D = "train from van-D; work 7; route D Q1; wait 30s; expect train 1 in RA"


def test_a_box_at_rest_and_a_route_for_a_waiting_train_need_nothing():
    assert way_out(*look(page_rig(shipped("uitgeest")))) is None
    assert way_out(*look(play(page_rig(shipped("kruisdorp")), "train from west; route 2 4"))) is None


def test_a_signal_that_was_put_back_before_the_treadle_takes_the_emergency_button():
    rig = play(page_rig(shipped("emma-b")), f"{PAST_SIGNAL_D}; lever DE normal; wait 2min")
    visitor = Visitor(rig)
    visitor.get_out()
    assert Touch("block.D.emergency") in [each.control for each in visitor.heard]
    play(rig, "expect window 7 free; expect lever 4 normal")
    arrives(rig, "from van-D", "track 2")


def test_while_the_train_is_short_of_the_treadle_pulling_it_again_saves_the_seal():
    rig = play(page_rig(shipped("emma-b")), f"{PAST_SIGNAL_D}; lever DE normal")
    arrives(rig, "train 1", "track 1")
    play(rig, "expect window 7 free")
    assert not broken_seals(rig)


def test_after_a_power_cut_it_names_the_button_and_counts_down():
    rig = play(page_rig(shipped("uitgeest")), "power off; wait 1s; power on; wait 1s")
    assert way_out(*look(rig)).control == Touch("button.WISSELS_VRIJMAKEN")
    play(rig, "press button.WISSELS_VRIJMAKEN; wait 1min")
    assert "(120 s to go)" in way_out(*look(rig)).words.en


def test_a_box_that_has_not_had_its_first_scan_is_waited_for():
    rig = play(page_rig(shipped("stelknop-2")), "press lever.206.close; power off")
    rig.scan.set_power(True)
    assert way_out(*look(rig)) is None
    advice = Guide(rig.box, "from oost", "track 7", has_trains=True).advice(*look(rig))
    assert advice.words.en == "Wait until the box has started."


def test_a_route_that_may_be_meant_for_a_real_train_is_left_alone():
    rig = play(page_rig(shipped("kruisdorp")), "route 2 4")
    assert way_out(*look(rig)).control == Touch("signal.2.cancel_button")
    assert way_out(*look(rig), has_trains=False) is None


@pytest.mark.soak
@pytest.mark.parametrize("station", STATIONS)
def test_it_leads_out_of_whatever_was_done(station):
    for seed in range(2):
        rig = page_rig(shipped(station))
        vandalise(rig, random.Random(seed))
        for train in (*rig.world.traffic.queued, *rig.world.trains.present.values()):
            play(rig, f"remove {train.name}")
        Visitor(rig).get_out()
        play(rig, "wait 5s")
        Visitor(rig).get_out()
        worked = (route for route in rig.box.routes if not rig.box.station.signals[route.begin].block)
        assert [route.id for route in worked if rig.scan[rig.box.routes[route].held.name]] == []
        assert not look(rig)[1].faults
        assert journeys(rig)
