"""The boxes of a line in step, on a clock whose periods take no real time."""

from contextlib import ExitStack, contextmanager

import pytest

from firmware_host.cli.run.line_of_boxes import SCANS_IN_A_SILENCE
from firmware_host.iomap.model import DEFAULT_PERIOD, NOTHING_WIRED
from firmware_host.link.joined_box import JoinedBox
from firmware_host.link.transports import local_transports
from firmware_host.loop.main_loop import RunningBox, run_in_step
from firmware_host.loop.railway_clock import RailwayClock
from interlocking.lines.reader import load_line_of_boxes
from tests.support.lines_of_boxes import write_line
from tests.support.live import Listener
from tests.support.soaks import soak


class Line:
    def __init__(self, folder, period):
        self.line = load_line_of_boxes(write_line(folder, 'direction = "ours"', 'direction = "theirs"'))
        self.clock = RailwayClock(DEFAULT_PERIOD, self.line.silence // SCANS_IN_A_SILENCE)
        self.clock.pace.wait_for_next = lambda: self.clock.real_now + period
        self.listener, self.boxes = Listener(), []
        for name, transport in local_transports("ab").items():
            self.boxes.append(RunningBox(self.line.boxes[name], NOTHING_WIRED, None, clock=self.clock))
            JoinedBox(self.line, name, transport, in_step=True).attach(self.boxes[-1])

    def run(self, speed, real_time):
        self.clock.speed = speed
        run_in_step(self.boxes, real_time)

    @property
    def faults(self):
        return [note for note in self.listener.notes if "is down" in note]


@contextmanager
def running_line(folder, period=DEFAULT_PERIOD):
    line = Line(folder, period)
    with ExitStack() as stack:
        for each in line.boxes:
            stack.enter_context(each.started(line.listener, None))
        line.run(1, 3000)
        yield line


@pytest.mark.parametrize("period", [DEFAULT_PERIOD, soak(1500)], ids=["on time", "held up for longer than a silence"])
def test_a_train_is_handed_over_once_while_time_is_hurried_and_paused(tmp_path, period):
    with running_line(tmp_path, period) as line:
        a, b = line.boxes
        a.world.set("line.east.knob_left", True)
        line.run(1, 3000)
        a.take_step("train at 4")
        a.take_step("demonstration on")
        while not a.world.trains.gone:
            assert line.clock.now < 600_000
            line.run(30, 100)
            stopped_at = line.clock.now
            line.run(0, 50)
            assert a.now == b.now == stopped_at
        line.run(0, 3 * line.line.silence)
        assert list(b.world.trains.present) == ["1"]
        assert line.faults == []


@pytest.mark.parametrize(("speed", "real_time"), [soak(1, 1010), (30, 40), (0, 1010)])
def test_a_dead_neighbour_is_believed_for_one_silence_at_any_speed(tmp_path, speed, real_time):
    with running_line(tmp_path) as line:
        line.boxes[1].take_step("power off")
        line.run(speed, real_time)
        assert "the link with b is down: it is not heard" in line.faults
