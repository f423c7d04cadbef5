"""A scenario file as a test."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from pytest_seinhuis.selection import Chosen, choose


class ScenarioFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield ScenarioTest.from_parent(self, name=self.path.stem)


class ScenarioTest(pytest.Item):
    def runtest(self) -> None:
        from firmware_host.emulation.scenarios import play_simulated
        from firmware_host.iomap.reader import load_io_map
        from interlocking.build import load_box
        from interlocking.scenario.reader import read_scenario
        from interlocking.station.files import find_line_file
        from interlocking.text.source import read_source
        from seinhuis import Bench

        chosen, source = choose(self, for_hardware=True), read_source(self.path)
        if line_file := find_line_file(chosen.station):
            self._play_on_line(line_file, chosen)
            return
        if chosen.is_real:
            with Bench(chosen.station, io=chosen.io) as bench:
                bench.play(source.text, name=source.name).check()
            return
        box = load_box(chosen.station)
        if failure := play_simulated(read_scenario(box, source), load_io_map(box, chosen.io) if chosen.io else None):
            raise AssertionError(str(failure))

    def _play_on_line(self, line_file: Path, chosen: Chosen) -> None:
        from interlocking.lines.reader import load_line_of_boxes
        from interlocking.lines.scenarios import play_on_line, read_line_scenario
        from interlocking.text.source import read_source

        if chosen.io:
            pytest.skip("this scenario is for a line of boxes, and --seinhuis-io for one box")
        line_of_boxes = load_line_of_boxes(line_file)
        if failure := play_on_line(line_of_boxes, read_line_scenario(line_of_boxes, read_source(self.path))):
            raise AssertionError(str(failure))

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        return str(excinfo.value) if excinfo.type is AssertionError else super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.path.name
