"""A TOML file checked against a schema, with every mistake at its line and column."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable
from functools import cached_property
from itertools import islice
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from interlocking.text.durations import parse_duration
from interlocking.text.mistakes import MOST_GATHERED, BadInput, Place, Remark, bad_input, suggest
from interlocking.text.source import Source
from interlocking.text.toml_places import KeyPath, Offsets, locate, string_offsets

_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){30}""")
"""The memory that tomllib takes grows with the square of a key's parts."""


class Table(BaseModel):
    """The base of every schema: keys in any case, and a key that nothing reads is a mistake."""

    model_config = ConfigDict(frozen=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="wrap")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any, validate: Callable[[Any], Any]) -> Any:
        if not isinstance(data, dict):
            return validate(data)
        known: dict[str, Any] = {}
        errors = []
        for key, value in islice(data.items(), len(cls.model_fields) + MOST_GATHERED):
            if key.lower() not in cls.model_fields:
                errors.append(_error("key", (key,), f'nothing reads the key "{key}"; {suggest(key, cls.model_fields)}'))
            elif key.lower() in known:
                errors.append(_error("key", (key,), f'the key "{key}" stands twice; remove one'))
            else:
                known[key.lower()] = value
        try:
            table = validate(known)
        except ValidationError as invalid:
            # A misspelt key would otherwise be reported again, as missing.
            kept = [each for each in invalid.errors()[:MOST_GATHERED] if not (errors and each["type"] == "missing")]
            errors += [_error("key" if each["type"] == "key" else "value", each["loc"], _words(each)) for each in kept]
        if errors:
            raise ValidationError.from_exception_data(cls.__name__, errors)
        return table


def _error(kind: str, path: KeyPath, text: str) -> InitErrorDetails:
    error = PydanticCustomError("key" if kind == "key" else "value", "{text}", {"text": text})
    return InitErrorDetails(type=error, loc=path, input=None)


_WANTED = {
    "bool": "true or false",
    "int": "a whole number",
    "float": "a number",
    "string": "text in quotes",
    "list": "a list in [square brackets]",
    "dict": "a table",
    "model": "a table",
}


def _words(error: ErrorDetails) -> str:
    kind, context = error["type"], error.get("ctx", {})
    key = next((part for part in reversed(error["loc"]) if isinstance(part, str)), "this")
    if kind in ("key", "value"):
        return str(context["text"])
    if kind == "value_error":
        return str(context["error"])
    if kind == "missing":
        return f'the key "{key}" is missing; add it'
    if kind in ("enum", "literal_error"):
        return f'{key} cannot be "{error["input"]}"; choose ' + str(context["expected"]).replace("'", '"')
    if wanted := _WANTED.get(kind.split("_")[0]):
        return f"{key} must be {wanted}"
    return f"{key} " + error["msg"].replace("Input should", "must")


def _duration(value: object) -> int:
    return parse_duration(str(value))


def _name(value: object) -> object:
    if isinstance(value, float):
        raise ValueError(f'put this name in quotes, as "{value}"')
    return str(value) if type(value) is int else value


def _keyword(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


def format_up_to(newest: int) -> BeforeValidator:
    def check(value: object) -> object:
        if str(value) not in map(str, range(1, newest + 1)):
            raise ValueError(f"format {value} is unknown; this Seinhuis reads up to format {newest}, so update it")
        return value

    return BeforeValidator(check)


Duration = Annotated[int, BeforeValidator(_duration)]
Name = Annotated[str, BeforeValidator(_name)]
Names = Annotated[list[Name], BeforeValidator(_listed)]
AnyCase = BeforeValidator(_keyword)

Schema = TypeVar("Schema", bound=Table)


class TomlFile:
    def __init__(self, source: Source) -> None:
        self.source = source
        if endless := _ENDLESS_KEY.search(source.text):
            raise bad_input(source.place(endless.start()), "this has too many parts between dots; shorten it")
        try:
            self._data = tomllib.loads(source.text)
        except tomllib.TOMLDecodeError as error:
            raise self._not_toml(str(error)) from None
        except (RecursionError, ValueError):
            raise bad_input(Place(source.name, 1, 1), "is nested too deeply, or has too long a number") from None

    def _not_toml(self, message: str) -> BadInput:
        match = re.search(r" \(at line (\d+), column (\d+)\)", message)
        end = self.source.place(len(self.source.text.rstrip()))
        place = Place(self.source.name, int(match[1]), int(match[2])) if match else end
        what = re.sub(r" \(at [^)]*\)$", "", message)
        advice = 'write key = "text", and close every quote and bracket'
        if "immutable namespace" in message:
            advice = "a table that was written between { and } cannot get more keys later; put this one in there"
        return bad_input(place, f"this is not valid TOML ({what}); {advice}")

    def has(self, key: str) -> bool:
        return any(each.lower() == key for each in self._data)

    def read(self, schema: type[Schema]) -> Schema:
        try:
            return schema.model_validate(self._data)
        except ValidationError as invalid:
            remarks = []
            for error in invalid.errors()[:MOST_GATHERED]:
                find = self.key_place if error["type"] == "key" else self.place
                remarks.append(Remark(find(*error["loc"]), _words(error)))
            raise BadInput(*remarks) from None

    @cached_property
    def _offsets(self) -> dict[KeyPath, Offsets]:
        exact = locate(self.source.text)
        return {_folded(path): offsets for path, offsets in exact.items()} | exact

    def _nearest(self, path: KeyPath) -> Offsets:
        while path:
            if found := self._offsets.get(path) or self._offsets.get(_folded(path)):
                return found
            path = path[:-1]
        return Offsets(0, 0)

    def place(self, *path: str | int) -> Place:
        return self.source.place(self._nearest(path).value)

    def key_place(self, *path: str | int) -> Place:
        return self.source.place(self._nearest(path).key)

    def places_within(self, *path: str | int) -> Callable[[int], Place]:
        """Gives a function from an index in the string at `path` to its place in the file."""
        offsets = string_offsets(self.source.text, self._nearest(path).value)
        return lambda index: self.source.place(offsets[min(index, len(offsets) - 1)])


def _folded(path: KeyPath) -> KeyPath:
    return tuple(part.lower() if isinstance(part, str) else part for part in path)
