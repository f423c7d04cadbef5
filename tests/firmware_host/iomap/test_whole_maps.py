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


def test_missing_rows_are_appended_without_a_pin(tmp_path):
    paths, old = (tmp_path / "io.toml", tmp_path / "wiring.csv"), first_map(design_of(box_of()))
    for path, text in zip(paths, old, strict=True):
        path.write_text(text)
    box = box_of(rest='lamps.ready = "true"')
    assert [row["name"] for row in extend_map(box, tmp_path)] == ["lamp.ready"]
    assert paths[1].read_text().startswith(f"{old[1]}lamp.ready,,,")
    assert "lamp.ready" not in {wire.name for wire in load_io_map(box, str(tmp_path)).wires}
    assert extend_map(box, tmp_path) == []
