"""How people name a moment of a run: in an option, or within a question such as "signal 2 at 0:01:07"."""

from __future__ import annotations

import re
from dataclasses import dataclass

from interlocking.text.durations import moment_option
from interlocking.text.mistakes import BadInput, Place, bad_input

_QUESTION = "the question"
_UNIT = r"(?:ms|s|secs?|seconds?|seconden|m|mins?|minutes?|minuten|h|hours?|uur|am|pm)"
_CLOCK = r"-?[0-9]+(?::[0-9]+)+(?:\.[0-9]+)?"
_DURATION = rf"-?[0-9]+(?:[.,][0-9]+)?\s*{_UNIT}(?:\s*[0-9]+\s*{_UNIT}){{0,2}}"
_WORD_ENDS = r"(?=[?!.,;)]*(?:\s|$))"
_AT = r"(?:(?:at|om)\s+|@\s*)"
_FROM_ANOTHER_MOMENT = re.compile(
    rf"(?i)(?<!\S)(?:(?:after|before|since)\s+(?:{_CLOCK}|{_DURATION})|{_DURATION}\s+(?:ago|earlier|later|geleden))"
    + _WORD_ENDS
)
# Without "at", a duration may be a name, as in "section 2s". A bare number is a time only at the very end.
_TIME = re.compile(
    rf"(?i)(?<!\S)(?:{_AT}?({_CLOCK})|(?:{_AT}|(?:around|about)\s+)({_DURATION})|{_AT}([0-9.,]*[0-9])(?=\W*$))"
    + _WORD_ENDS
)
_RUN = re.compile(rf"(?i)(?<!\S)(?:in|of)\s+run\s+([0-9]{{1,9}}){_WORD_ENDS}")
_ANGLE = re.compile(r"(?i)at\s+(?:30|45|90)")
"""Where a knob stands."""


@dataclass(frozen=True)
class TimedQuestion:
    text: str
    """Without the time and the run."""
    time: int | None
    run: int | None


def split_question(text: str) -> TimedQuestion:
    """Takes the time and the run out of a question. What looks like a time and is none is refused, not ignored."""
    if vague := _FROM_ANOTHER_MOMENT.search(text):
        raise _mistake(f'"{vague[0]}" names no moment; give the time since the run\'s start, as in "at 0:01:07"')
    runs, text = {int(number) for number in _RUN.findall(text)}, _RUN.sub("", text)
    found = [each for each in _TIME.finditer(text) if not _ANGLE.fullmatch(each[0])]
    times = {moment_option(_QUESTION, each[1] or each[2] or each[3]) for each in found}
    if len(times) > 1 or len(runs) > 1:
        raise _mistake("it names more than one moment; ask about one at a time")
    for each in reversed(found):
        text = text[: each.start()].rstrip() + text[each.end() :]
    return TimedQuestion(text.strip(), next(iter(times), None), next(iter(runs), None))


def through(time: int) -> int:
    """Gives the end of the hundredth of a second that begins at a time, as events are listed to no more than that."""
    return time if time % 10 else time + 9


def _mistake(text: str) -> BadInput:
    return bad_input(Place(_QUESTION), text)
