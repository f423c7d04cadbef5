"""From an obstacle and a task to the one sentence that a visitor reads."""

from __future__ import annotations

from interlocking.explain.advice import Advice, Phrase, say
from interlocking.explain.remedies.model import Option, Task


def advice_of(situation: Phrase | None, task: Task, is_first: bool = False) -> Advice:
    """Gives the sentence. With `is_first`, the task comes before something that has been tried too soon."""
    words = task.words
    if is_first and task.control:
        verb, _, rest = words.nl.partition(" ")
        is_long = " then " in words.en or " until " in words.en
        words = Phrase(f"first {words.en}" if is_long else f"{words.en} first", f"{verb} eerst {rest}")
    if task.aside:
        words = say("{0} ({1})", "{0} ({1})", words, task.aside)
    if situation:
        words = say("{0}: {1}", "{0}: {1}", situation, words)
    return Advice(Phrase(*(f"{each[:1].upper()}{each[1:]}." for each in words)), task.control, task.step)


def told(option: Option) -> Advice:
    """Gives the sentence for an option that needs nothing but its task."""
    assert option.task
    return advice_of(option.obstacle.words if option.obstacle else None, option.task)
