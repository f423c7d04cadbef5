"""`seinhuis new` copies the tutorial station."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Annotated

import typer

from interlocking.station.files import SCENARIO_FOLDER, SHIPPED, STATION_FILE, scenarios_in

TUTORIAL = SHIPPED / "kruisdorp"


def command(
    target: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="A new folder, or a file name ending in .toml.")
    ] = Path("my-station"),
) -> None:
    """Start a station of your own from a copy of Kruisdorp."""
    from firmware_host.storage.files import write_files

    copies = {target: TUTORIAL / STATION_FILE}
    if target.suffix.lower() != ".toml":
        copies = {target / STATION_FILE: TUTORIAL / STATION_FILE}
        copies |= {target / SCENARIO_FOLDER / path.name: path for path in scenarios_in(TUTORIAL / SCENARIO_FOLDER)}
    write_files({path: original.read_text("utf-8") for path, original in copies.items()}, "choose another name")
    print(f"Wrote {next(iter(copies))}. Edit it, then run: seinhuis check {shlex.quote(str(target))}")
