"""Pins that a wiring list names by a word and a number, as in "sensor 12"."""

from __future__ import annotations

import re
from collections.abc import Mapping

from firmware_host.devices.interface import Pin, Takes


def numbered_pin(text: str, choices: Mapping[str, range], takes: Mapping[str, Takes] | None = None) -> Pin:
    """The word may be left out where there is only one."""
    match = re.fullmatch(r"([a-z]*)\s*([0-9]{1,6})(?:[.,]0)?", text.lower())
    word = match and (match[1] or (next(iter(choices)) if len(choices) == 1 else ""))
    if not match or not word or int(match[2]) not in choices.get(word, ()):
        ways = [f'"{name} {each[0]}" to "{name} {each[-1]}"' for name, each in choices.items() if each]
        raise ValueError(f"write {', or '.join(ways)}" if ways else "its settings give it none of that direction")
    return Pin(word, str(int(match[2])), (takes or {}).get(word, Takes.LEVEL))
