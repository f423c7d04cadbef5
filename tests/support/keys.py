"""The keys of a station file, and the steps of a scenario, wherever they are declared."""

from typing import get_args

from interlocking.registry import EQUIPMENT, PANELS
from interlocking.scenario.reader import STEPS
from interlocking.scenario.step_words import Steps
from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from interlocking.station.reader import station_schema
from interlocking.text.toml_file import Table
from tests.support.boxes import shipped


def keys_of(kind):
    """Gives the keys of a table, and of all the tables within it."""
    if isinstance(kind, type) and issubclass(kind, Table):
        return {*kind.model_fields, *(key for each in kind.model_fields.values() for key in keys_of(each.annotation))}
    return {key for part in get_args(kind) for key in keys_of(part)}


def station_keys():
    return keys_of(station_schema(PANELS, tuple(kind.table for kind in EQUIPMENT)))


def step_names():
    own = (steps for name in shipped_names(SHIPPED, STATION_FILE) for steps in shipped(name).each(Steps))
    return {*STEPS, *(verb for steps in own for verb in steps.verbs)}
