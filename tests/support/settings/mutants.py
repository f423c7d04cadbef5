"""The mutants of a station file: each setting removed or changed, under a name that outlasts edits elsewhere."""

import tomllib
from collections import Counter
from dataclasses import dataclass

from interlocking.build import read_station
from interlocking.circuits.expression import AllOf, AnyOf, Not, all_of, any_of
from interlocking.circuits.language import parse_formula, show
from interlocking.equipment.crossing.table import CrossingKind
from interlocking.equipment.line.table import Direction, Simulated
from interlocking.panels.frame.model import LeverKind, ReleasedBy, Side
from interlocking.registry import PANELS
from interlocking.station.choices import Colour, Extra, RedUntil, Signalling, Sound, Way
from interlocking.text.durations import parse_duration, show_duration
from interlocking.text.mistakes import BadInput, Findings, Place
from tests.support.settings.document import REMOVED, value_at

NOT_SETTINGS = ("format", "name", "plan", "words", "english")
LOOKS = ("label", "group", "colour")
ROW_NAMED_BY = ("over", "begin", "end", "via", "treadle")
OPPOSITES = {"left": "right", "right": "left", "normal": "reverse", "reverse": "normal"}
_CHOICES = (
    LeverKind,
    Side,
    ReleasedBy,
    Signalling,
    RedUntil,
    Colour,
    Sound,
    Extra,
    Direction,
    Way,
    Simulated,
    CrossingKind,
)
KEYWORDS = [
    [panel.name for panel in PANELS],
    *([str(member) for member in each] for each in _CHOICES),
    ["button", "switch", "field"],
]
MOST_TRIED_OF_A_KIND = 4


@dataclass(frozen=True)
class Change:
    words: str
    edits: dict
    is_last_resort: bool = False
    """It takes more than the setting away, so it is tried only if nothing else loads."""


@dataclass(frozen=True)
class Mutant:
    name: str
    table: str
    """The key at the top of the file under which its setting stands."""
    changes: tuple[Change, ...]
    """The first of these that loads is the mutant."""
    is_keyword: bool = False
    """It may state the default, so a change that leaves the circuit as it was is followed by the next."""


def mutants_of(source):
    return _Mutator(source).mutants()


def small_amount(time):
    """Gives a change of time that is enough for a scenario that looks a second before and after to notice."""
    return min(max(2000, time // 50), time // 4)


def without_each_term(network):
    """Gives each contact or term in series or in parallel, with what is left when it is taken out."""
    if isinstance(network, Not):
        yield from ((term, ~rest) for term, rest in without_each_term(network.inner))
    elif isinstance(network, AllOf | AnyOf):
        join = all_of if isinstance(network, AllOf) else any_of
        for index, part in enumerate(network.parts):
            before, after = network.parts[:index], network.parts[index + 1 :]
            yield part, join([*before, *after])
            yield from ((term, join([*before, rest, *after])) for term, rest in without_each_term(part))


def _numbered(names):
    """Makes names unique: the second of a name becomes "name #2"."""
    seen = Counter()
    for name in names:
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} #{seen[name]}"


def _words(value):
    if isinstance(value, dict):
        keys = [key for key in value if key in ROW_NAMED_BY] or list(value)[:1]
        return ", ".join(f"{key} {_words(value[key])}" for key in keys)
    return " ".join(map(_words, value)) if isinstance(value, list) else str(value)


def _settings(value, path, name):
    """Gives the path and name of each plain value, each entry of a list, and each table or list that is empty."""
    is_entry = isinstance(path[-1], int)
    if is_entry or not isinstance(value, dict | list) or not value:
        yield path, name
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _settings(each, (*path, key), f"{name}.{key}")
    elif isinstance(value, list):
        for index, words in enumerate(_numbered(map(_words, value))):
            yield from _settings(value[index], (*path, index), f"{name}[{words}]")


def _key_of(path):
    return next(step for step in reversed(path) if isinstance(step, str))


def _time_in(value):
    try:
        return parse_duration(value) if isinstance(value, str) else None
    except ValueError:
        return None


class _Mutator:
    def __init__(self, source):
        self._document = tomllib.loads(source.text)
        station = read_station(source, Findings())
        self._networks = {formula.expr for formula in station.formulas}
        plan = station.plan
        self._kinds = [*KEYWORDS, *map(list, (plan.signals, plan.sections, plan.points, plan.lines))]
        tables = (key for key in self._document if key not in NOT_SETTINGS)
        self._settings = dict(each for key in tables for each in _settings(self._document[key], (key,), key))

    def mutants(self):
        return [mutant for path, name in self._settings.items() for mutant in self._mutants_at(path, name)]

    def _mutants_at(self, path, name):
        value = value_at(self._document, path)
        if _key_of(path) in LOOKS:
            return [Mutant(name, path[0], tuple(self._changes(path, value)))]
        if (network := self._network_in(value)) is not None:
            formulas = self._other_formulas(network).items()
            return [Mutant(f"{name}: {how}", path[0], (Change("", {path: text}),)) for how, text in formulas]
        if time := _time_in(value):
            amount = small_amount(time)
            times = {"longer": show_duration(time + amount), "shorter": show_duration(time - amount)}.items()
            return [Mutant(f"{name}: {how}", path[0], (Change(text, {path: text}),)) for how, text in times]
        is_keyword = isinstance(path[-1], str) and any(value in each for each in KEYWORDS)
        return [Mutant(name, path[0], tuple(self._changes(path, value)), is_keyword)]

    def _network_in(self, value):
        """Gives a text's network if the station's reader took it for a formula, which spares a list of keys here."""
        try:
            network = parse_formula(value, lambda _: Place("")).expr if isinstance(value, str) else None
        except BadInput:
            return None
        return network if network in self._networks else None

    @staticmethod
    def _other_formulas(network):
        cuts = list(without_each_term(network))
        terms = _numbered(f"({show(term)})" if isinstance(term, AllOf | AnyOf) else show(term) for term, _ in cuts)
        others = {"always on": "true", "always off": "false"}
        others |= {f"without {term}": show(rest) for term, (_, rest) in zip(terms, cuts, strict=True)}
        return {how: text for how, text in others.items() if text != show(network)}

    def _changes(self, path, value):
        if isinstance(value, bool):
            yield Change("flipped", {path: not value})
        yield Change("removed", {path: REMOVED})
        if not isinstance(value, bool | dict | list):
            for other in self._other_values(value):
                yield Change(f"changed to {other}", {path: other})
            for twin in self._twins(path, value)[:MOST_TRIED_OF_A_KIND]:
                swapped = {path: value_at(self._document, twin), twin: value}
                yield Change(f"swapped with {self._settings[twin]}", swapped)
        for depth in range(len(path) - 1, 1, -1):
            yield Change(f"removed with all of {'.'.join(map(str, path[:depth]))}", {path[:depth]: REMOVED}, True)

    def _other_values(self, value):
        text = str(value)
        *thing, position = text.split() or [""]
        if position in OPPOSITES:
            yield " ".join([*thing, OPPOSITES[position]])
        for kind in (kind for kind in self._kinds if text in kind):
            at = kind.index(text)
            yield from [*kind[at + 1 :], *kind[:at]][:MOST_TRIED_OF_A_KIND]
        yield f"{text}x" if isinstance(value, str) else value + 10

    def _twins(self, path, value):
        """Finds the same key of other things of its kind. Where each value stands once, only a swap loads."""
        alike = (each for each in self._settings if (each[0], each[2:]) == (path[0], path[2:]) and each[2:])
        values = {each: value_at(self._document, each) for each in alike if self._kind_at(each) == self._kind_at(path)}
        return [each for each, other in values.items() if other != value and not isinstance(other, dict | list)]

    def _kind_at(self, path):
        thing = value_at(self._document, path[:2])
        return thing.get("kind") if isinstance(thing, dict) else None
