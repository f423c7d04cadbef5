"""The `seinhuis` command.

Each command is the function `command` in the module of its name, and is listed in `main.COMMANDS`. Help and completion
import all of those modules, and a Pi starts slowly, so they import the logic only inside their functions.
"""
