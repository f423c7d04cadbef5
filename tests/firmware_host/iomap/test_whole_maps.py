"""A shipped map has a row for all that `wire` would give one, and gets new ones without moving any."""

import pytest

from firmware_host.iomap.first_map import first_map
from firmware_host.iomap.reader import SHIPPED, load_io_map
from interlocking.racktest.reference import design_of
from interlocking.station import files
from tests.extend_map import extend_map, missing_rows
from tests.support.boxes import box_of, shipped


@pytest.mark.parametrize("station", files.shipped_names(files.SHIPPED, files.STATION_FILE))
def test_a_shipped_map_has_a_row_for_all_that_wire_would_give_one(station):
    missing = [row["name"] for row in missing_rows(shipped(station), SHIPPED / station)]
    assert missing == [], f"append them with: python -m tests.extend_map {station}"


def line_of(signals):
    return box_of("line:w [A] " + " ".join(f"s{n}> [T{n}]" for n in range(signals)) + " [Z] |")


@pytest.mark.parametrize(
    ("before", "after", "last_place"),
    [(3, 4, "bus = 1"), (3, 10, "bus = 3"), (30, 33, '"switch1"'), (30, 130, '"switch2"')],
)
def test_missing_rows_are_appended_on_new_chips(tmp_path, before, after, last_place):
    paths, old = (tmp_path / "io.toml", tmp_path / "wiring.csv"), first_map(design_of(line_of(before)))
    for path, text in zip(paths, old, strict=True):
        path.write_text(text)
    box = line_of(after)
    added = extend_map(box, tmp_path)
    assert all(path.read_text().startswith(text) for path, text in zip(paths, old, strict=True))
    assert {row["device"] for row in added}.isdisjoint(old[0].split())
    assert last_place in paths[0].read_text().splitlines()[-1]
    assert f"section.T{after - 1}.clear" in load_io_map(box, str(tmp_path)).inputs
    assert extend_map(box, tmp_path) == []
