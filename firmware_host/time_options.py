"""Times that are given as an option of a command, or as a keyword of the API."""

import re

from interlocking.text.durations import parse_duration
from interlocking.text.mistakes import Place, bad_input


def duration_option(option: str, text: str) -> int:
    try:
        return parse_duration(str(text))
    except ValueError as error:
        raise bad_input(Place(option), str(error)) from None


def moment_option(option: str, text: str) -> int:
    """A time since the start of a run: as a duration, or as the event list shows it."""
    if clock := re.fullmatch(r"(?:([0-9]{1,6}):)?([0-9]{1,2}):([0-9]{1,2}(?:\.[0-9]{1,3})?)", text):
        return round(((int(clock[1] or 0) * 60 + int(clock[2])) * 60 + float(clock[3])) * 1000)
    return duration_option(option, text)
