"""Appends to a shipped station's map the rows that `seinhuis wire` would give it and that it lacks, on new chips."""

import argparse
import csv
import tomllib
from itertools import count, product

from firmware_host.drivers.mcp230xx import MCP23017
from firmware_host.drivers.tca9548a import CHANNELS, TCA9548A
from firmware_host.iomap.first_map import first_map
from firmware_host.iomap.reader import MAP_FILE, SHIPPED, load_io_map
from firmware_host.iomap.schema import WIRING_FILE
from interlocking.box import load_box
from interlocking.racktest.reference import design_of
from interlocking.station import files

FURTHER_BUS = 3


def missing_rows(box, folder):
    wired = {row["name"] for row in csv.DictReader((folder / WIRING_FILE).read_text("utf-8").splitlines())}
    return [row for row in csv.DictReader(first_map(design_of(box))[1].splitlines()) if row["name"] not in wired]


def extend_map(box, folder):
    """For a map as `wire` writes it, whose last table is [devices]. Gives the rows that it has added."""
    rows, new = missing_rows(box, folder), _NewChips(tomllib.loads((folder / MAP_FILE).read_text("utf-8"))["devices"])
    for are_inputs in (True, False):
        group = [row for row in rows if (row["name"] in box.circuit.inputs) == are_inputs]
        pins = [name for pin, name in enumerate(MCP23017.pins) if not (are_inputs and pin in MCP23017.risky_inputs)]
        for start in range(0, len(group), len(pins)):
            chip = new.chip()
            for row, pin in zip(group[start:], pins, strict=False):
                row.update(device=chip, pin=pin)
    rows.sort(key=lambda row: row["name"] not in box.circuit.inputs)
    with (folder / MAP_FILE).open("a", encoding="utf-8") as devices:
        devices.writelines(new.lines)
    with (folder / WIRING_FILE).open("a", encoding="utf-8", newline="") as wiring:
        csv.writer(wiring, lineterminator="\n").writerows(row.values() for row in rows)
    return rows


class _NewChips:
    def __init__(self, devices):
        self._devices, self.lines = devices, []

    def chip(self):
        name = next(name for number in count(1) if (name := f"chip{number}") not in self._devices)
        taken = [each for each in self._devices.values() if each["driver"] == "mcp23017"]
        self._add(name, next(each for each in self._places() if each not in taken))
        return name

    def _places(self):
        """A switch beside chips that are on the bus itself would clash with them, so those go on to another bus."""
        if "switch1" not in self._devices:
            for bus, address in product((1, FURTHER_BUS), MCP23017.addresses):
                yield {"driver": "mcp23017", "address": address, "bus": bus}
            raise SystemExit("two buses are full; add the further chips by hand")
        for number, switch_address in enumerate(TCA9548A.addresses, start=1):
            if (switch := f"switch{number}") not in self._devices:
                self._add(switch, {"driver": "tca9548a", "address": switch_address, "bus": 1})
            for channel, address in product(range(CHANNELS), MCP23017.addresses):
                yield {"driver": "mcp23017", "address": address, "behind": switch, "channel": channel}

    def _add(self, name, table):
        self._devices[name] = table
        cells = {key: f'"{value}"' if isinstance(value, str) else value for key, value in table.items()}
        cells["address"] = f"{table['address']:#04x}"
        self.lines.append(f"{name} = {{ {', '.join(f'{key} = {value}' for key, value in cells.items())} }}\n")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.extend_map", description=__doc__)
    parser.add_argument("station", choices=files.shipped_names(files.SHIPPED, files.STATION_FILE))
    station = parser.parse_args().station
    if not (SHIPPED / station / MAP_FILE).exists():
        parser.error(f"it has no map yet; write one with: seinhuis wire {station} --out io_maps/{station}")
    box = load_box(station)
    for row in (rows := extend_map(box, SHIPPED / station)):
        print(row["name"], row["device"], row["pin"])
    print(f"{len(rows)} rows were added to io_maps/{station}")
    for warning in load_io_map(box, station).warnings:
        print(warning)


if __name__ == "__main__":
    main()
