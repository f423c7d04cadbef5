"""The words on a face in their other language: English for a Dutch label, and Dutch for an English one."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

_FILE = Path(__file__).with_name("glossary.toml")
_BLANKS = {"{a}": r"(?P<a>\S+)", "{b}": r"(?P<b>.+)", "{place}": r"(?P<place>[A-Z0-9].*)"}


class FaceWords(NamedTuple):
    """Words as they stand on the face. A name has neither translation."""

    words: str
    english: str | None = None
    dutch: str | None = None


class _Translations:
    def __init__(self, entries: Mapping[str, str]) -> None:
        self._whole = entries
        self._with_blanks = [(_pattern(words), other) for words, other in entries.items() if "{" in words]

    def of(self, words: str) -> str | None:
        if words in self._whole:
            return self._whole[words]
        for pattern, other in self._with_blanks:
            if found := pattern.fullmatch(words):
                return other.format(**found.groupdict())
        return None


def _pattern(words: str) -> re.Pattern[str]:
    return re.compile("".join(_BLANKS.get(part) or re.escape(part) for part in re.split(r"(\{\w+\})", words)))


@cache
def _built_in() -> dict[str, _Translations]:
    return {language: _Translations(entries) for language, entries in tomllib.loads(_FILE.read_text("utf-8")).items()}


def in_dutch(words: str) -> str | None:
    return _built_in()["dutch"].of(words)


class Glossary:
    """The built-in words, and a station's own English, which comes first."""

    def __init__(self, own_english: Mapping[str, str]) -> None:
        self._own = own_english

    def phrase(self, words: str) -> FaceWords:
        return FaceWords(words, self._own.get(words) or _built_in()["english"].of(words), in_dutch(words))
