"""What the command line offers, as plain data."""

from functools import cache

from typer.main import get_command

from firmware_host.cli.main import app


@cache
def commands():
    """Gives each command's arguments in order, and its options by name."""
    return dict(_described("seinhuis", get_command(app)))


def _described(name, command):
    arguments = [_shape(each) for each in command.params if each.param_type_name == "argument"]
    options = {
        word: _shape(each)
        for each in command.params
        if each.param_type_name == "option"
        for word in (*each.opts, *each.secondary_opts)
    }
    yield name, {"arguments": arguments, "options": options}
    for word, each in getattr(command, "commands", {}).items():
        yield from _described(f"{name} {word}", each)


def _shape(parameter):
    is_flag, repeats = getattr(parameter, "is_flag", False), parameter.multiple or parameter.nargs < 0
    if is_flag:
        takes = "nothing"
    elif repeats:
        takes = "values"
    else:
        takes = "a value"
    return {"takes": takes, "required": parameter.required}
