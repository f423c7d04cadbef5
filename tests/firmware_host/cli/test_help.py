import os
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from typer.main import get_command

from firmware_host.cli.main import app
from tests.support.command import COMMAND, command
from tests.support.programs import need


def commands(words, each):
    yield words, each
    for name, below in getattr(each, "commands", {}).items():
        yield from commands(f"{words} {name}", below)


def test_every_command_and_option_has_help_that_is_whole_and_plain(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    every = dict(commands("", get_command(app)))
    assert " bench relays" in every
    for words, each in every.items():
        assert each.help, words
        assert [parameter.name for parameter in each.params if not parameter.help] == [], words
        usage, _, rest = command(f"{words} --help").partition("\n\n")
        assert not re.search(r"[{<]|\[\[", usage), usage
        assert not re.search(r"(?m)\.\.\.$|<\w|[<>]=", rest), rest


def test_the_version_is_shown():
    assert command("--version") == f"seinhuis {version('seinhuis')}\n"


def test_help_imports_neither_the_logic_nor_a_server():
    script = "import sys, firmware_host.cli.main; print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"interlocking.box", "pydantic", "firmware_host.web.address"}.isdisjoint(imported)


def test_each_command_is_in_the_module_of_its_name():
    for words, each in commands("firmware_host.cli", get_command(app)):
        if not hasattr(each, "commands"):
            assert each.callback.__module__.removesuffix("_") == words.replace(" ", ".")


def test_bash_completes_a_commands_name(tmp_path):
    script = """
        seinhuis --install-completion >&2; source ~/.bashrc
        COMP_WORDS=(seinhuis re); COMP_CWORD=1
        $(complete -p seinhuis | cut -d' ' -f5) seinhuis; echo "${COMPREPLY[@]}"
    """
    env = os.environ | {"HOME": str(tmp_path), "PATH": f"{Path(COMMAND).parent}:{os.environ['PATH']}"}
    assert subprocess.check_output([need("bash"), "-c", script], env=env, text=True) == "replay register\n"
