"""Boxes and scenarios from a few lines of text."""

from functools import cache

import pytest

from interlocking.build import build_box, load_box
from interlocking.panels.frame.simulation.hands import FrameHands
from interlocking.scenario.reader import read_scenario
from interlocking.scenario.runner import run_scenario
from interlocking.simulation.rig import Rig
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source

LOOP = """\
line:west [WA] 2> [1T] (1 <3 [1] 4> [7T] 7) <8 [EA] line:east
                       (1 <5 [2] 6>      7)"""

shipped = cache(load_box)


def station_text(plan, rest=""):
    """Gives the text of a station file, whose plan begins on line 3."""
    return f"name = 'Test'\nplan = '''\n{plan}\n'''\n{rest}"


def box_of(plan=LOOP, rest=""):
    return build_box(Source("test.toml", station_text(plan, rest)))


def routes_of(plan=LOOP, rest=""):
    return {route.id: route for route in box_of(plan, rest).table.routes}


def warnings_of(plan=LOOP, rest=""):
    return "\n".join(str(warning) for warning in box_of(plan, rest).warnings)


def mistakes_of(plan=LOOP, rest=""):
    with pytest.raises(BadInput) as raised:
        box_of(plan, rest)
    return str(raised.value)


def ready(box):
    rig = Rig(box)
    rig.get_ready()
    return rig


def outcome(rig, steps):
    """Plays the steps, and gives their failure if any. They are separated by semicolons or line ends."""
    return run_scenario(read_scenario(rig.box, Source("test.scenario", steps.replace(";", "\n"))), rig)


def play(box_or_rig, steps):
    rig = box_or_rig if isinstance(box_or_rig, Rig) else ready(box_or_rig)
    failure = outcome(rig, steps)
    assert failure is None, str(failure)
    return rig


def frame_of(box):
    return box.one(FrameHands)._frame
