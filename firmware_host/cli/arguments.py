"""The arguments that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

from interlocking.station.files import find_line_file
from interlocking.text.mistakes import Place, bad_input

_MAP = "The IO map, which says what is wired where: its file, its folder, or a shipped name."

Station = Annotated[
    str, typer.Argument(metavar="STATION", help="A station file, its folder, or a shipped name such as kruisdorp.")
]
StationOrLine = Annotated[
    str,
    typer.Argument(
        metavar="STATION",
        help="A station or a line of boxes: its file, its folder, or a shipped name such as kruisdorp or kennemerland.",
    ),
]
Design = Annotated[
    str,
    typer.Argument(
        metavar="STATION",
        help="A station or a relay circuit: its file, its folder, or a shipped name such as kruisdorp or stick-relay.",
    ),
]
Map = Annotated[str | None, typer.Option("--io", metavar="MAP", help=_MAP)]
RealMap = Annotated[str, typer.Option("--io", metavar="MAP", help=_MAP)]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, for another program to read.")]
Emulate = Annotated[
    bool, typer.Option("--emulate", help="Use no real hardware: the computer imitates the chips of the IO map.")
]
Journal = Annotated[str, typer.Argument(metavar="STATION", help="A station that has run, or a journal's file.")]
QuickStart = Annotated[
    bool,
    typer.Option(
        "--quick-start",
        help="After a crash or a power cut, do not wait before points may move and routes be set. Only if no train"
        " is on a route.",
    ),
]
Force = Annotated[bool, typer.Option("--force", help="Replace files that are there already.")]
BoxName = Annotated[
    str | None, typer.Option("--box", metavar="NAME", help="Of a line of boxes, run only this one. Needs --broker.")
]
BrokerAddress = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS",
        help="With --box: the MQTT server that joins it to the others, as HOST[:PORT] or mqtts://HOST.",
    ),
]
Authority = Annotated[Path | None, typer.Option(metavar="FILE", help="The certificate that vouches for the broker.")]
Host = Annotated[
    str,
    typer.Option(
        metavar="ADDRESS",
        help="Who can reach the panel. By default only this computer; with 0.0.0.0 your network too, by a link "
        "with a secret token.",
    ),
]


def port_option(words: str) -> object:
    return typer.Option(metavar="N", min=0, max=65535, help=words)


def line_file_of(station: str, **for_one_box: object) -> Path | None:
    """Gives the file if `station` names a line of boxes, and then refuses the options that are for one box."""
    path = find_line_file(station)
    for name, value in for_one_box.items():
        if path and value:
            raise bad_input(Place(f"--{name}"), "this is for one box of a line; leave it out, or name that station")
    return path
