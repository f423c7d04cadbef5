"""Makes commands of modules, with help that a modeller can read."""

from __future__ import annotations

import re
from collections.abc import Iterable
from importlib import import_module
from typing import Any

import typer
from typer.core import TyperArgument, TyperCommand


def add_commands(app: typer.Typer, package: str, modules: Iterable[str]) -> None:
    """Adds each module's function `command` under the module's name, in the order that help will show.

    A name that Python keeps for itself ends in an underscore, which the command leaves out.
    """
    for name in modules:
        app.command(name.removesuffix("_"), cls=PlainCommand)(import_module(f"{package}.{name}").command)


class PlainCommand(TyperCommand):
    """A command whose help has none of Python's types and formulas in it."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [re.sub("[{}]", "", piece) for piece in super().collect_usage_pieces(ctx)]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                name, words = re.sub(r" <.*>$", "", record[0]), re.sub(r"(\d+)<=x<=", r"\1 to ", record[1])
                heading = "Arguments" if isinstance(parameter, TyperArgument) else "Options"
                sections.setdefault(heading, []).append((name, words.replace("x>=", "at least ")))
        for heading, rows in sections.items():
            with formatter.section(heading):
                formatter.write_dl(rows)
