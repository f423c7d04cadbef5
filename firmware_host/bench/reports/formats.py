"""Writing a record to files, each in the format that its name ends in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from firmware_host.bench.reports.html import as_page
from firmware_host.bench.reports.junit import as_junit
from firmware_host.bench.reports.record import Record
from firmware_host.bench.reports.text import as_text
from firmware_host.bench.reports.vcd import as_vcd
from firmware_host.storage.files import check_writable, write_files
from firmware_host.storage.users_files import check_replaceable
from interlocking.text.mistakes import Place, bad_input

FORMATS: dict[str, Callable[[Record], str]] = {
    ".txt": partial(as_text, whole=True),
    ".html": as_page,
    ".xml": as_junit,
    ".vcd": as_vcd,
}


def format_of(path: Path) -> Callable[[Record], str]:
    if path.suffix.lower() not in FORMATS:
        raise bad_input(Place(str(path)), f"a report's name tells its form; end it in one of {', '.join(FORMATS)}")
    return FORMATS[path.suffix.lower()]


def check_reports(paths: Sequence[Path]) -> None:
    for path in paths:
        format_of(path)
        check_replaceable(path)
        check_writable(path)


def write_reports(paths: Sequence[Path], record: Record) -> None:
    check_reports(paths)
    write_files({path: format_of(path)(record) for path in paths}, None)
