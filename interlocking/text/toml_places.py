"""Where each key and value of a valid TOML text stands, which tomllib does not tell."""

import re
import tomllib
from dataclasses import dataclass

KeyPath = tuple[str | int, ...]

_BLANK = re.compile(r"(?:\s+|#[^\n]*)*")
_ONE_LINE_STRING = r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'"""
_STRING = re.compile(r'''"""(?:[^\\]|\\.)*?"{3,5}|''' + r"""'''.*?'{3,5}|""" + _ONE_LINE_STRING, re.DOTALL)
_KEY_PART = re.compile(rf"[ \t]*({_ONE_LINE_STRING}|[\w-]+)[ \t]*(\.?)")
_SCALAR = re.compile(r"[^,\]}\n#]+")
_STRING_PIECE = re.compile(r"(?P<joined>\\[ \t]*\n\s*)|\\u.{4}|\\U.{8}|\\.|.", re.DOTALL)


@dataclass(frozen=True)
class Offsets:
    key: int
    value: int


def locate(text: str) -> dict[KeyPath, Offsets]:
    return _Locator(text).document()


def string_offsets(text: str, start: int) -> list[int]:
    """Gives the offset in `text` of each character of the string that opens at `start`, and of its end."""
    match = _STRING.match(text, start)
    if not match:
        return [start]
    quotes = 3 if text[start : start + 3] in ('"""', "'''") else 1
    first, end = start + quotes, match.end() - quotes
    if quotes == 3 and text[first] == "\n":
        first += 1
    if text[start] == "'":
        return list(range(first, end + 1))
    return [piece.start() for piece in _STRING_PIECE.finditer(text, first, end) if not piece["joined"]] + [end]


class _Locator:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0
        self.found: dict[KeyPath, Offsets] = {}
        self.array_lengths: dict[KeyPath, int] = {}

    def document(self) -> dict[KeyPath, Offsets]:
        table: KeyPath = ()
        while character := self._peek():
            if character == "[":
                table = self._header()
            else:
                self._pair(table)
        return self.found

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str]:
        match = pattern.match(self.text, self.at)
        assert match, "tomllib has accepted this text"
        self.at = match.end()
        return match

    def _peek(self) -> str:
        self._take(_BLANK)
        return self.text[self.at : self.at + 1]

    def _key(self, path: KeyPath) -> KeyPath:
        while True:
            match = self._take(_KEY_PART)
            name = next(iter(tomllib.loads(f"{match[1]}=0"))) if match[1][0] in "\"'" else match[1]
            path = (*path, name)
            self.found.setdefault(path, Offsets(match.start(1), match.start(1)))
            if not match[2]:
                return path
            if path in self.array_lengths:
                path = (*path, self.array_lengths[path] - 1)

    def _header(self) -> KeyPath:
        start = self.at
        brackets = 2 if self.text.startswith("[[", start) else 1
        self.at += brackets
        path = self._key(())
        self.at += brackets
        if brackets == 2:
            index = self.array_lengths.get(path, 0)
            self.array_lengths[path] = index + 1
            path = (*path, index)
            self.found[path] = Offsets(start, start)
        return path

    def _pair(self, table: KeyPath) -> None:
        path = self._key(table)
        self.at += len("=")
        self._value(path)

    def _value(self, path: KeyPath) -> None:
        opening = self._peek()
        self.found[path] = Offsets(self.found[path].key if path in self.found else self.at, self.at)
        if opening not in "[{":
            self._take(_STRING if opening in "\"'" else _SCALAR)
            return
        self.at += 1
        index = 0
        while (character := self._peek()) not in "]}":
            if character == ",":
                self.at += 1
            elif opening == "{":
                self._pair(path)
            else:
                self._value((*path, index))
                index += 1
        self.at += 1
