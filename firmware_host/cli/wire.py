"""`seinhuis wire`."""

from __future__ import annotations

import shlex
from pathlib import Path

from firmware_host.iomap.first_map import Purpose, first_map
from firmware_host.iomap.reader import MAP_FILE
from firmware_host.iomap.schema import WIRING_FILE
from firmware_host.storage.files import write_files
from interlocking.racktest.circuit_file import load_design
from interlocking.text.mistakes import Place, bad_input

_NEXT = {
    Purpose.RUNNING: "Try them with: seinhuis test {} --emulate",
    Purpose.LEARNING: "List your own devices in the first, and fill in the second with: seinhuis bench learn {}",
    Purpose.HARNESS: "Try them with: seinhuis bench loopback {} --emulate",
    Purpose.RACK: "Try them with: seinhuis bench rack {} --emulate",
}


def wire_station(station: str, out: Path, force: bool, *, blank: bool, harness: bool, rack: bool) -> None:
    if blank + harness + rack > 1:
        raise bad_input(Place("seinhuis wire"), "--blank, --harness and --rack do not go together; choose one")
    design = load_design(station)
    purpose = Purpose.RACK if rack or not design.box else Purpose.RUNNING
    purpose = Purpose.LEARNING if blank else Purpose.HARNESS if harness else purpose
    devices, wiring = first_map(design, purpose)
    advice = None if force else "choose another folder, or add --force to replace it"
    write_files({out / MAP_FILE: devices, out / WIRING_FILE: wiring}, advice)
    print(f"Wrote {out / MAP_FILE} and {out / WIRING_FILE}.")
    print(_NEXT[purpose].format(f"{shlex.quote(station)} --io {shlex.quote(str(out))}"))
