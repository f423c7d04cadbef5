"""The arguments that several commands of the bench take."""

import math
from pathlib import Path
from typing import Annotated

import typer

from interlocking.text.durations import duration_option

Reports = Annotated[
    list[Path] | None,
    typer.Option(
        "--report",
        metavar="FILE",
        help="Write the results to a file: .html, .txt, .xml (JUnit) or .vcd (waveforms). May be given again.",
    ),
]
Seed = Annotated[
    int | None,
    typer.Option(metavar="N", help="With --emulate: build in a fault, to see it found. Each number picks one."),
]
For = Annotated[
    str | None, typer.Option("--for", metavar="TIME", help="Stop after this, such as 10s; by default at Ctrl-C.")
]


def time_option(words: str) -> object:
    return typer.Option(metavar="TIME", help=words)


def names_argument(words: str) -> object:
    return typer.Argument(metavar="NAME", help=words, show_default=False)


def time_span(duration: str | None) -> float:
    """Gives the milliseconds of --for. Without that option there is no end."""
    return math.inf if duration is None else duration_option("--for", duration)
