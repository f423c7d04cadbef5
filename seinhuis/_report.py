"""What a test on the bench has found."""

from __future__ import annotations

import os
from pathlib import Path
from unittest import SkipTest

from firmware_host.bench.reports.formats import write_reports
from firmware_host.bench.reports.record import Outcome, Record
from firmware_host.bench.reports.text import as_text


class Report:
    """The results of one of a `Bench`'s tests."""

    def __init__(self, record: Record) -> None:
        self._record = record

    @property
    def passed(self) -> bool:
        """Tells whether something has passed, and nothing has failed or had an error."""
        return self._record.passed

    @property
    def results(self) -> dict[str, str]:
        """Gives each test with "pass", "fail", "error" or "not tested", the gravest first."""
        return {each.name: each.outcome.value for each in self._record.results}

    def check(self) -> None:
        """Raises AssertionError on a failure or an error. If nothing could be tested, the test is skipped."""
        __tracebackhide__ = True
        if not self._record.is_faultless:
            raise AssertionError(str(self))
        if not self.passed:
            reasons = (each.words for each in self._record.results if each.outcome is Outcome.NOT_TESTED)
            raise SkipTest(next(reasons, "there is nothing to test"))

    def write(self, *files: str | os.PathLike[str]) -> None:
        """Writes it to files, each in the form that its name tells: .html, .xml, .vcd or .txt."""
        write_reports([*map(Path, files)], self._record)

    def __str__(self) -> str:
        return as_text(self._record)
