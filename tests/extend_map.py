"""Appends to a shipped station's map the rows that `seinhuis wire` would give it and that it lacks, without a pin."""

import argparse
import csv

from firmware_host.iomap.first_map import first_map
from firmware_host.iomap.reader import MAP_FILE, SHIPPED
from firmware_host.iomap.schema import WIRING_FILE
from interlocking.build import load_box
from interlocking.racktest.reference import design_of
from interlocking.station import files


def missing_rows(box, folder):
    wired = {row["name"] for row in csv.DictReader((folder / WIRING_FILE).read_text("utf-8").splitlines())}
    return [row for row in csv.DictReader(first_map(design_of(box))[1].splitlines()) if row["name"] not in wired]


def extend_map(box, folder):
    """Gives the rows that it has added. A further chip would count as failed in a panel that lacks it."""
    rows = [row | {"device": "", "pin": ""} for row in missing_rows(box, folder)]
    with (folder / WIRING_FILE).open("a", encoding="utf-8", newline="") as wiring:
        csv.writer(wiring, lineterminator="\n").writerows(row.values() for row in rows)
    return rows


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.extend_map", description=__doc__)
    parser.add_argument("station", choices=files.shipped_names(files.SHIPPED, files.STATION_FILE))
    station = parser.parse_args().station
    if not (SHIPPED / station / MAP_FILE).exists():
        parser.error(f"it has no map yet; write one with: seinhuis wire {station} --out io_maps/{station}")
    print(f"{len(extend_map(load_box(station), SHIPPED / station))} rows were added to io_maps/{station}")


if __name__ == "__main__":
    main()
