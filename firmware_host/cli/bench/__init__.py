"""`seinhuis bench` and its commands, each in the module of its name."""

import typer

from firmware_host.cli.registration import add_commands

COMMANDS = ("scan", "watch", "set", "lamps", "guide", "learn", "loopback", "relays", "points", "rack")

app = typer.Typer(
    help="Check wiring, relays, points and relay racks. No interlocking guards the outputs, so run no trains.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
add_commands(app, "firmware_host.cli.bench", COMMANDS)
