import re

import pytest

from interlocking.explain.words import instructions
from interlocking.rules.fittings import Selector
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from tests.support.boxes import shipped

STATIONS = shipped_names(SHIPPED, STATION_FILE)


def help_of(station):
    return "\n".join(each.en for each in instructions(shipped(station)))


def is_in_order(text, *parts):
    places = [text.index(part) for part in parts]
    return places == sorted(places)


@pytest.mark.parametrize("station", STATIONS)
def test_the_help_is_in_both_languages_and_about_the_panel(station):
    assert all(each.en != each.nl for each in instructions(shipped(station)))
    assert not re.search(r"\b([Cc]lick|mouse|up is reverse|(is|signal) off)\b", help_of(station))


@pytest.mark.parametrize("station", STATIONS)
def test_each_word_in_capitals_is_on_this_panel(station):
    box = shipped(station)
    legends = (legend for each in box.fittings if isinstance(each, Selector) for legend, _ in each.positions)
    on_panel = " ".join([*legends, *(f"{each.group} {each.label}" for each in box.fittings), box.source.text])
    assert set(re.findall(r"\b[A-Z]{2,}\b|\b[LR]\b", help_of(station))) <= set(re.findall(r"\w+", on_panel))


def test_emma_b_admits_a_train_in_the_order_that_works():
    steps = "window 7 (D)", "point levers", "Turn the handle", "red lever", "struck the treadle", "put back the signal"
    assert is_in_order(help_of("emma-b"), *steps, "entry window, 5 (D)", "emergency button")


def test_stop_or_door_is_told_with_the_presses_for_a_route():
    assert is_in_order(help_of("beverwijk"), "their keys", "large knob", "STOP (", "may pass", "frees by itself")


def test_only_a_frame_whose_bars_show_a_free_lever_speaks_of_them():
    assert [station for station in STATIONS if " bar " in help_of(station)] == ["emma-b", "nuth-a"]
