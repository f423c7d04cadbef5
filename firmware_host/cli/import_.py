"""`seinhuis import`."""

from __future__ import annotations

import shlex
import sys
from pathlib import Path

from firmware_host.cli.check import summary_of
from firmware_host.iomap.imported_map import imported_map
from firmware_host.iomap.reader import MAP_FILE
from firmware_host.iomap.schema import WIRING_FILE
from firmware_host.storage.files import is_same_file, write_files
from interlocking.box import build_box
from interlocking.importing.reader import MOST_BYTES, import_layout
from interlocking.racktest.reference import design_of
from interlocking.station.files import STATION_FILE
from interlocking.text.mistakes import BadInput, Place, bad_input, printable
from interlocking.text.source import Source, read_bytes


def import_station(file: Path, out: Path, panel: str | None, force: bool) -> int:
    out = out if out.suffix.lower() == ".toml" else out / STATION_FILE
    if is_same_file(out, file):
        raise bad_input(Place("--out"), "this is the file that is being imported; choose another name")
    converted = import_layout(str(file), read_bytes(file, MOST_BYTES), panel)
    files, notes = {out: converted.text}, list(converted.notes)
    advice = None if force else "choose another name, or add --force to replace it"
    try:
        box = build_box(Source(str(out), converted.text))
    except BadInput as mistakes:
        write_files(files, advice)
        print("\n".join([*notes, printable(f"Wrote {out}, but it needs mending by hand:")]))
        print(mistakes, file=sys.stderr)
        return 1
    if converted.layout.addresses:
        folder = out.with_name(f"{out.stem}-io")
        files[folder / MAP_FILE], files[folder / WIRING_FILE], more = imported_map(box, converted)
        notes += more
    write_files(files, advice)
    wrote = f"Wrote {', '.join(map(str, files))}. Look at it with: seinhuis run {shlex.quote(str(out))} --open"
    print("\n".join(map(printable, [*notes, summary_of(design_of(box)), wrote])))
    return 0
