"""A station file as plain tables and lists, which can be edited and written again."""

import copy
import json

REMOVED = object()


def value_at(document, path):
    for step in path:
        document = document[step]
    return document


def edited(document, edits):
    """Gives an edited copy. `edits` has a new value, or REMOVED, for each path of keys and indices."""
    document = copy.deepcopy(document)
    for path, value in edits.items():
        holder = value_at(document, path[:-1])
        if value is REMOVED:
            del holder[path[-1]]
        else:
            holder[path[-1]] = value
    return document


def as_toml(document):
    return "".join(f"{_inline(key)} = {_inline(value)}\n" for key, value in document.items())


def _inline(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_inline(key)} = {_inline(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return json.dumps(value, ensure_ascii=False)
