"""The entry point of the `seinhuis` command, and the list of its commands."""

from __future__ import annotations

import gc
import io
import sys
from typing import Annotated

import typer

from firmware_host.cli import bench
from firmware_host.cli.registration import add_commands
from interlocking.text.mistakes import BadInput

COMMANDS = (
    "new",
    "check",
    "routes",
    "test",
    "prove",
    "import_",
    "export",
    "wire",
    "run",
    "service",
    "safe",
    "why",
    "replay",
    "register",
)
BAD_INPUT = 2

app = typer.Typer(
    help="A relay interlocking for model railways and museum panels. Not certified for real trains.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
add_commands(app, "firmware_host.cli", COMMANDS)
app.add_typer(bench.app, name="bench")


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"seinhuis {version('seinhuis')}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    pass


def main() -> None:
    gc.set_threshold(100_000)  # Building a circuit makes many objects and no cycles.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="seinhuis")
    except BadInput as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
